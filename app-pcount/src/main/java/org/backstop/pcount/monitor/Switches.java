package org.backstop.pcount.monitor;

import java.util.Optional;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/** What the monitor needs of the switches, beside the installer. */
public interface Switches {
    boolean isConnected(DeviceId device);

    /** The rule with its counters as last polled; empty unless the switch has confirmed it. */
    Optional<FlowEntry> counters(FlowRule rule);

    /** The rules of all apps that the switch has or is about to have. */
    Iterable<? extends FlowRule> rules(DeviceId device);

    /** Hands the switch's table 0 a frame of {@link org.backstop.pcount.compile.Marking#PROBE_TYPE}. */
    void inject(DeviceId device, MacAddress destination);
}
