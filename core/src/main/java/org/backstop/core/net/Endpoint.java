package org.backstop.core.net;

import static com.google.common.base.Preconditions.checkNotNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

/** A host, or an edge port at which no host is known. */
public final class Endpoint {
    private final Switch attachment;
    private final ConnectPoint location;
    private final MacAddress mac;
    private final int vlan;
    private final List<IpAddress> addresses;
    private final List<ConnectPoint> locations;

    Endpoint(
            Switch attachment,
            List<ConnectPoint> locations,
            MacAddress mac,
            int vlan,
            Collection<? extends IpAddress> addresses) {
        this.attachment = checkNotNull(attachment);
        this.locations = ImmutableList.copyOf(locations);
        this.location = locations.get(0);
        this.mac = mac;
        this.vlan = vlan;
        this.addresses = ImmutableSortedSet.<IpAddress>copyOf(addresses).asList();
    }

    /** The addresses are null where they are not known. */
    public static Endpoint of(Switch attachment, PortNumber port, MacAddress mac, Ip4Address ip) {
        return new Endpoint(
                attachment,
                List.of(new ConnectPoint(attachment.id(), port)),
                mac,
                0,
                ip == null ? List.of() : List.of(ip));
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

    /** The lowest of its IPv4 addresses. */
    public Optional<Ip4Address> ip() {
        return addresses.stream().filter(IpAddress::isIp4).findFirst().map(IpAddress::getIp4Address);
    }

    /** All its IPv4 and IPv6 addresses, in ascending order. */
    public List<IpAddress> addresses() {
        return addresses;
    }

    /** The VLAN on which ONOS knows it; 0 for none. One Ethernet address on two VLANs is two hosts. */
    public int vlan() {
        return vlan;
    }

    /** All ports that it is cabled to, {@link #location()} first. */
    public List<ConnectPoint> locations() {
        return locations;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Endpoint)) {
            return false;
        }
        Endpoint that = (Endpoint) other;
        return locations.equals(that.locations)
                && Objects.equals(mac, that.mac)
                && vlan == that.vlan
                && addresses.equals(that.addresses);
    }

    @Override
    public int hashCode() {
        return attachment.hashCode() * 31 + Long.hashCode(port().toLong());
    }

    @Override
    public String toString() {
        return attachment + (addresses.isEmpty() ? "/" + port().toLong() : " (" + addresses.get(0) + ")");
    }
}
