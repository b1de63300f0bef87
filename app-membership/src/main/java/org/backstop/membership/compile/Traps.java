package org.backstop.membership.compile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.membership.learn.Ranges;
import org.backstop.membership.learn.Sender;
import org.backstop.membership.wire.Wire;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv6;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.VlanId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * The app's own rules, all in table 0. From the highest priority down:
 *
 * <ol>
 *   <li>Reports from a muted port are dropped, and all others go to the controller. These lie above the streams,
 *       because an IGMPv2 report is addressed to its group, and a host that hears one keeps back its own.
 *   <li>The streams, which core writes.
 *   <li>A known sender is dropped and counted. Its rule stays under its stream, ready for when the last receiver goes.
 *   <li>Unknown senders on a muted port are dropped, and all others go to the controller.
 * </ol>
 */
public final class Traps {
    private static final TrafficTreatment DROP = DefaultTrafficTreatment.emptyTreatment();
    private static final EthType SERVICE_TAG = EthType.EtherType.QINQ.ethType();
    private static final List<Integer> MLD_TYPES =
            List.of(Wire.MLD_QUERY, Wire.MLD_V1_REPORT, Wire.MLD_DONE, Wire.MLD_V2_REPORT);

    private final Ranges ranges;
    private final Set<Sender> senders;
    private final Set<ConnectPoint> mutedReports;
    private final Set<ConnectPoint> mutedSenders;

    public Traps(Ranges ranges, Set<Sender> senders, Set<ConnectPoint> mutedReports, Set<ConnectPoint> mutedSenders) {
        this.ranges = ranges;
        this.senders = senders;
        this.mutedReports = mutedReports;
        this.mutedSenders = mutedSenders;
    }

    public Ranges ranges() {
        return ranges;
    }

    /** The rules for those switches. */
    public Program compile(Layout layout, Collection<DeviceId> switches) {
        ProgramBuilder program = new ProgramBuilder(layout);
        List<TrafficSelector> reports = reports();
        List<TrafficSelector> groups = new ArrayList<>();
        ranges.prefixes().forEach(prefix -> groups.add(to(prefix).build()));
        int top = layout.priority(Layout.PRIORITIES - 1);
        for (DeviceId at : switches) {
            reports.forEach(match -> sendUp(program, at, top - Layout.SLOTS, match));
            groups.forEach(match -> sendUp(program, at, below(layout, 3), match));
        }
        mutedReports.forEach(port -> reports.forEach(match -> drop(program, port, top, match)));
        mutedSenders.forEach(port -> groups.forEach(match -> drop(program, port, below(layout, 2), match)));
        senders.forEach(sender -> drop(program, sender.port(), below(layout, 1), from(sender)));
        return program.build().on(switches::contains);
    }

    /**
     * ONOS 2.7 closes a switch's control connection when it cannot parse a packet from it, and one wrong IGMP checksum
     * is enough. It does not look past two service tags, so packets go up in those, with their VLAN in the outer one.
     * Open vSwitch has room for two tags in all, which is why each VLAN needs rules of its own.
     */
    private void sendUp(ProgramBuilder program, DeviceId at, int priority, TrafficSelector match) {
        List<VlanId> vlans = new ArrayList<>(List.of(VlanId.NONE));
        ranges.vlans().forEach(vlan -> vlans.add(VlanId.vlanId(vlan.shortValue())));
        for (VlanId vlan : vlans) {
            TrafficTreatment.Builder wrap = DefaultTrafficTreatment.builder();
            if (!vlan.equals(VlanId.NONE)) {
                wrap.popVlan();
            }
            wrap.pushVlan(SERVICE_TAG).pushVlan(SERVICE_TAG);
            if (vlan.toShort() > 0) {
                wrap.setVlanId(vlan);
            }
            TrafficSelector tagged =
                    DefaultTrafficSelector.builder(match).matchVlanId(vlan).build();
            add(program, at, priority, tagged, wrap.punt().build());
        }
    }

    /** Below every scheme's share of the priorities. */
    private static int below(Layout layout, int steps) {
        return Math.max(0, layout.priority(0) - Layout.SLOTS - steps);
    }

    private List<TrafficSelector> reports() {
        List<TrafficSelector> matches = new ArrayList<>();
        if (ranges.has(IpAddress.Version.INET)) {
            matches.add(DefaultTrafficSelector.builder()
                    .matchEthType(Ethernet.TYPE_IPV4)
                    .matchIPProtocol((byte) Wire.IGMP)
                    .build());
        }
        if (ranges.has(IpAddress.Version.INET6)) {
            MLD_TYPES.forEach(type -> matches.add(DefaultTrafficSelector.builder()
                    .matchEthType(Ethernet.TYPE_IPV6)
                    .matchIPProtocol(IPv6.PROTOCOL_ICMP6)
                    .matchIcmpv6Type(type.byteValue())
                    .build()));
        }
        return matches;
    }

    private static TrafficSelector.Builder to(IpPrefix groups) {
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        return groups.isIp4()
                ? match.matchEthType(Ethernet.TYPE_IPV4).matchIPDst(groups)
                : match.matchEthType(Ethernet.TYPE_IPV6).matchIPv6Dst(groups);
    }

    private static TrafficSelector from(Sender sender) {
        TrafficSelector.Builder match = to(sender.group().toIpPrefix()).matchEthSrc(sender.mac());
        IpPrefix source = sender.source().toIpPrefix();
        if (sender.vlan() != 0) {
            match.matchVlanId(VlanId.vlanId((short) sender.vlan()));
        }
        return (source.isIp4() ? match.matchIPSrc(source) : match.matchIPv6Src(source)).build();
    }

    private static void drop(ProgramBuilder program, ConnectPoint port, int priority, TrafficSelector match) {
        TrafficSelector there =
                DefaultTrafficSelector.builder(match).matchInPort(port.port()).build();
        add(program, port.deviceId(), priority, there, DROP);
    }

    /** No packet under way depends on these, so none has to wait before it is removed. */
    private static void add(
            ProgramBuilder program, DeviceId at, int priority, TrafficSelector match, TrafficTreatment actions) {
        program.rule(Rule.ENTRY, at, 0, priority, match, actions);
    }
}
