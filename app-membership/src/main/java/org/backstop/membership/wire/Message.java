package org.backstop.membership.wire;

import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** A frame that matters to membership: a {@link Report}, a {@link Query} or a {@link Datagram}. */
public abstract class Message {
    private final int vlan;
    private final MacAddress sourceMac;
    private final IpAddress source;

    Message(int vlan, MacAddress sourceMac, IpAddress source) {
        this.vlan = vlan;
        this.sourceMac = sourceMac;
        this.source = source;
    }

    /** 0 for an untagged or priority-tagged frame. */
    public final int vlan() {
        return vlan;
    }

    public final MacAddress sourceMac() {
        return sourceMac;
    }

    public final IpAddress source() {
        return source;
    }
}
