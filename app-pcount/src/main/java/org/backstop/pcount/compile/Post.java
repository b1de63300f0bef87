package org.backstop.pcount.compile;

import java.util.List;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;

/** One end of an arc at which colours are counted: the rules whose counters to read there. */
public final class Post {
    private final DeviceId device;
    private final List<List<FlowRule>> counters;
    private final FlowRule pulse;
    private final MacAddress pulseAddress;

    Post(List<List<FlowRule>> counters, FlowRule pulse, MacAddress pulseAddress) {
        this.device = pulse.deviceId();
        this.counters = counters;
        this.pulse = pulse;
        this.pulseAddress = pulseAddress;
    }

    public DeviceId device() {
        return device;
    }

    /** The rules that between them count all packets of a colour. */
    public List<FlowRule> counters(int colour) {
        return counters.get(colour);
    }

    /** The rule that counts pulses. Once it shows one, the counters read with it are younger than that pulse. */
    public FlowRule pulse() {
        return pulse;
    }

    /** The Ethernet destination of those pulses. */
    public MacAddress pulseAddress() {
        return pulseAddress;
    }
}
