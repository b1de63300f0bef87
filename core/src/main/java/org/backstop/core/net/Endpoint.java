package org.backstop.core.net;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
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
    /** The switch of each location. */
    private final List<Switch> attachments;

    Endpoint(
            List<Switch> attachments,
            List<ConnectPoint> locations,
            MacAddress mac,
            int vlan,
            Collection<? extends IpAddress> addresses) {
        this.attachments = ImmutableList.copyOf(attachments);
        this.attachment = attachments.get(0);
        this.locations = ImmutableList.copyOf(locations);
        this.location = locations.get(0);
        this.mac = mac;
        this.vlan = vlan;
        this.addresses = ImmutableSortedSet.<IpAddress>copyOf(addresses).asList();
    }

    /** The addresses are null where they are not known. */
    public static Endpoint of(Switch attachment, PortNumber port, MacAddress mac, Ip4Address ip) {
        return new Endpoint(
                List.of(attachment),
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

    /** The host as it is at each of its {@link #locations()} alone. */
    public List<Endpoint> ports() {
        if (locations.size() == 1) {
            return List.of(this);
        }
        return IntStream.range(0, locations.size())
                .mapToObj(i ->
                        new Endpoint(attachments.subList(i, i + 1), locations.subList(i, i + 1), mac, vlan, addresses))
                .collect(ImmutableList.toImmutableList());
    }

    /** The same host with one of its locations first, so that schemes with one copy use that one. */
    public Endpoint preferring(ConnectPoint first) {
        int index = locations.indexOf(first);
        List<Switch> switches = new ArrayList<>(attachments);
        List<ConnectPoint> ports = new ArrayList<>(locations);
        Collections.swap(switches, 0, index);
        Collections.swap(ports, 0, index);
        return new Endpoint(switches, ports, mac, vlan, addresses);
    }

    /** Whether the other is this host too, perhaps at another of its ports. */
    public boolean isSameHost(Endpoint other) {
        return mac == null ? location.equals(other.location) : mac.equals(other.mac) && vlan == other.vlan;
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
