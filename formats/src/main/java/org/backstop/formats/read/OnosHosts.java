package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.backstop.core.net.NetworkBuilder;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.HostId;

/** The hosts in ONOS's JSON as the apps see them: one for each Ethernet address and VLAN, with all that it has. */
final class OnosHosts {
    private final Map<HostId, List<Element>> entries = new LinkedHashMap<>();
    private final Set<DeviceId> withHost = new HashSet<>();
    private final Set<Object> taken = new HashSet<>();

    OnosHosts(OnosDump dump) {
        for (Element host : Iterables.concat(dump.configuredHosts, dump.seenHosts)) {
            entries.computeIfAbsent(id(host), key -> new ArrayList<>()).add(host);
            Limits.check(entries.size(), Limits.LINKS, "hosts");
        }
    }

    private static HostId id(Element host) {
        String mac = host.required("a host", "mac", "id").replaceFirst("/.*", "");
        String vlan = host.textOf("vlan")
                .or(() -> host.textOf("id").filter(id -> id.contains("/")).map(id -> id.replaceFirst(".*/", "")))
                .orElse("None");
        return HostId.hostId(
                host.parse(mac, "a MAC address", MacAddress::valueOf),
                vlan.matches("(?i)none|-1")
                        ? VlanId.NONE
                        : host.parse(vlan, "a VLAN", text -> VlanId.vlanId(Short.parseShort(text))));
    }

    /** The function gives the port that a location names, if that is an edge port of a switch in the network. */
    void place(NetworkBuilder builder, Function<Element, Optional<ConnectPoint>> edgePort, Consumer<String> assume) {
        int leftOut = 0;
        int multihomed = 0;
        for (HostId id : entries.keySet()) {
            // ONOS makes two hosts of one that sends both untagged and priority-tagged frames.
            if (id.vlanId().toShort() == 0 && entries.containsKey(HostId.hostId(id.mac()))) {
                continue;
            }
            Element host = OnosDump.overlay(entries.get(id));
            List<ConnectPoint> ports = values(host, "location", "locations").stream()
                    .flatMap(location -> edgePort.apply(location).stream())
                    .distinct()
                    .collect(toList());
            if (ports.isEmpty() || OnosDump.isFalse(host, "allowed")) {
                leftOut++;
                continue;
            }
            List<IpAddress> addresses = values(host, "ip", "ips", "ipaddresses").stream()
                    .map(address -> address.<IpAddress>parse(address.text(), "an IP address", IpAddress::valueOf))
                    .collect(toList());
            builder.addHost(ports, id.mac(), Math.max(0, id.vlanId().toShort()), addresses);
            ports.forEach(port -> withHost.add(port.deviceId()));
            taken.add(id.mac());
            taken.addAll(addresses);
            multihomed += ports.size() > 1 ? 1 : 0;
        }
        if (leftOut > 0) {
            assume.accept("Hosts that are forbidden or on no edge port were left out: " + leftOut + ".");
        }
        if (multihomed > 0) {
            assume.accept("Hosts on several ports are served at the first that is listed, where ONOS takes the one "
                    + "that it saw last: " + multihomed + ".");
        }
    }

    /** The entries of the first list that the host has, or else its single value. */
    private static List<Element> values(Element host, String single, String... lists) {
        return host.child(lists).map(Element::children).orElseGet(() -> host.child(single).stream()
                .filter(value -> !value.text().isEmpty() || !value.children().isEmpty())
                .collect(toList()));
    }

    /** Gives a host to each switch without one, so that traffic can start and end there. */
    void addMissing(NetworkBuilder builder, Set<DeviceId> switches, Consumer<String> assume) {
        Set<DeviceId> bare = Sets.difference(switches, withHost);
        int n = 0;
        for (DeviceId id : bare) {
            MacAddress mac;
            Ip4Address ip;
            do {
                mac = MacAddress.valueOf((2L << 40) + ++n);
                ip = Ip4Address.valueOf((10 << 24) + n);
            } while (taken.contains(mac) || taken.contains(ip));
            builder.addHost(builder.nextPort(id), mac, ip);
        }
        if (!bare.isEmpty()) {
            assume.accept("Switches without a host were given one, on their next free port: " + bare.size() + ".");
        }
    }
}
