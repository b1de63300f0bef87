package org.backstop.core.net;

import static com.google.common.base.Preconditions.checkNotNull;

import java.util.Objects;
import java.util.Optional;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

/** A host, or an edge port at which no host is known. */
public final class Endpoint {
    private final Switch attachment;
    private final ConnectPoint location;
    private final MacAddress mac;
    private final Ip4Address ip;

    private Endpoint(Switch attachment, PortNumber port, MacAddress mac, Ip4Address ip) {
        this.attachment = checkNotNull(attachment);
        this.location = new ConnectPoint(attachment.id(), port);
        this.mac = mac;
        this.ip = ip;
    }

    /** The addresses are null where they are not known. */
    public static Endpoint of(Switch attachment, PortNumber port, MacAddress mac, Ip4Address ip) {
        return new Endpoint(attachment, port, mac, ip);
    }

    /** The switch that it hangs on. */
    public Switch attachment() {
        return attachment;
    }

    public ConnectPoint location() {
        return location;
    }

    public PortNumber port() {
        return location.port();
    }

    public Optional<MacAddress> mac() {
        return Optional.ofNullable(mac);
    }

    public Optional<Ip4Address> ip() {
        return Optional.ofNullable(ip);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Endpoint)) {
            return false;
        }
        Endpoint that = (Endpoint) other;
        return location.equals(that.location) && Objects.equals(mac, that.mac) && Objects.equals(ip, that.ip);
    }

    @Override
    public int hashCode() {
        return attachment.hashCode() * 31 + Long.hashCode(port().toLong());
    }

    @Override
    public String toString() {
        return attachment + (ip == null ? "/" + port().toLong() : " (" + ip + ")");
    }
}
