package org.backstop.pcount.impl;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.monitor.Switches;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.PacketService;

/** The switches, through ONOS's services. */
final class OnosSwitches implements Switches {
    private static final int SHORTEST_FRAME = 60;
    private static final MacAddress SENDER = MacAddress.valueOf("02:b5:ff:00:00:01");
    private static final TrafficTreatment TO_TABLES =
            DefaultTrafficTreatment.builder().setOutput(PortNumber.TABLE).build();
    private static final Set<FlowEntry.FlowEntryState> WANTED =
            Set.of(FlowEntry.FlowEntryState.ADDED, FlowEntry.FlowEntryState.PENDING_ADD);

    private final DeviceService devices;
    private final FlowRuleService flows;
    private final PacketService packets;

    OnosSwitches(DeviceService devices, FlowRuleService flows, PacketService packets) {
        this.devices = devices;
        this.flows = flows;
        this.packets = packets;
    }

    @Override
    public boolean isConnected(DeviceId device) {
        return devices.isAvailable(device);
    }

    @Override
    public Optional<FlowEntry> counters(FlowRule rule) {
        return Optional.ofNullable(flows.getFlowEntry(rule))
                .filter(entry -> entry.state() == FlowEntry.FlowEntryState.ADDED);
    }

    @Override
    public Iterable<FlowEntry> rules(DeviceId device) {
        return Iterables.filter(flows.getFlowEntries(device), entry -> WANTED.contains(entry.state()));
    }

    @Override
    public void inject(DeviceId device, MacAddress destination) {
        byte[] frame = new byte[SHORTEST_FRAME];
        ByteBuffer.wrap(frame).put(destination.toBytes()).put(SENDER.toBytes()).putShort(Marking.PROBE_TYPE);
        packets.emit(new DefaultOutboundPacket(device, TO_TABLES, ByteBuffer.wrap(frame)));
    }
}
