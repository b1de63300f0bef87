package org.backstop.membership.wire;

import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** A packet that a sender has sent to a group. */
public final class Datagram extends Message {
    private final IpAddress group;

    public Datagram(int vlan, MacAddress sourceMac, IpAddress source, IpAddress group) {
        super(vlan, sourceMac, source);
        this.group = group;
    }

    public IpAddress group() {
        return group;
    }
}
