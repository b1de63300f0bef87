package org.backstop.membership.learn;

import java.util.Objects;
import org.backstop.membership.wire.Datagram;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;

/** One host's packets to one group, as they enter the network. Each sender with receivers is one stream. */
public final class Sender {
    private final ConnectPoint port;
    private final int vlan;
    private final MacAddress mac;
    private final IpAddress source;
    private final IpAddress group;
    private final int hash;

    public Sender(ConnectPoint port, Datagram first) {
        this.port = port;
        this.vlan = first.vlan();
        this.mac = first.sourceMac();
        this.source = first.source();
        this.group = first.group();
        this.hash = Objects.hash(port, vlan, mac, source, group);
    }

    public ConnectPoint port() {
        return port;
    }

    /** 0 if it sends untagged. */
    public int vlan() {
        return vlan;
    }

    public MacAddress mac() {
        return mac;
    }

    public IpAddress source() {
        return source;
    }

    public IpAddress group() {
        return group;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Sender)) {
            return false;
        }
        Sender that = (Sender) other;
        return group.equals(that.group)
                && source.equals(that.source)
                && port.equals(that.port)
                && mac.equals(that.mac)
                && vlan == that.vlan;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** As players write a source-specific group. */
    @Override
    public String toString() {
        return source + "@" + group + (vlan == 0 ? "" : "@vlan" + vlan);
    }
}
