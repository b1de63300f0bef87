package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.text.Names;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** The hosts of a file that draws them as nodes, as emulators do. A host forwards nothing. */
final class DrawnHosts {
    private final Map<String, Element> hosts = new LinkedHashMap<>();
    private final SetMultimap<String, DeviceId> switches = LinkedHashMultimap.create();
    private final Set<String> cabledTwice = new LinkedHashSet<>();

    /** Its {@code ip} and {@code mac} are among the element's children, if the file gives them. */
    void add(String name, Element values) {
        Limits.check(name.length(), Limits.NAME_LENGTH, "characters in a name");
        if (hosts.putIfAbsent(name, values) != null) {
            throw values.mistake("two hosts are named " + Names.quote(name) + "; give each its own name");
        }
        Limits.check(hosts.size(), Limits.SWITCHES, "hosts");
    }

    boolean has(String name) {
        return hosts.containsKey(name);
    }

    void attach(String name, DeviceId at) {
        if (!switches.put(name, at)) {
            cabledTwice.add(name);
        }
    }

    boolean anyAttached() {
        return !switches.isEmpty();
    }

    /** Puts each host on the next free port of each of its switches, and returns their addresses by folded name. */
    Map<String, Ip4Address> place(NetworkBuilder builder, Consumer<String> assume) {
        Set<Object> taken = new HashSet<>();
        hosts.values().forEach(host -> {
            ip(host).ifPresent(taken::add);
            mac(host).ifPresent(taken::add);
        });
        Map<String, Ip4Address> addresses = new HashMap<>();
        int n = 0;
        for (String name : Sets.intersection(hosts.keySet(), switches.keySet())) {
            Element host = hosts.get(name);
            do {
                n++;
            } while ((ip(host).isEmpty() && taken.contains(ip(n))) || (mac(host).isEmpty() && taken.contains(mac(n))));
            List<ConnectPoint> ports =
                    switches.get(name).stream().map(builder::nextPort).collect(toList());
            Ip4Address ip = ip(host).orElse(ip(n));
            builder.addHost(ports, mac(host).orElse(mac(n)), 0, List.of(ip));
            addresses.put(Names.fold(name), ip);
        }
        if (anyAttached()) {
            assume.accept("These nodes were read as hosts, which forward nothing: " + Sentences.some(switches.keySet())
                    + ".");
        }
        Set<String> multihomed =
                Sets.filter(switches.keySet(), name -> switches.get(name).size() > 1);
        if (!multihomed.isEmpty()) {
            assume.accept(
                    "Hosts on several switches are served at their first link: " + Sentences.some(multihomed) + ".");
        }
        if (!cabledTwice.isEmpty()) {
            assume.accept("Several links between a host and one switch were read as one: " + Sentences.some(cabledTwice)
                    + ".");
        }
        Set<String> loose = Sets.difference(hosts.keySet(), switches.keySet());
        if (!loose.isEmpty()) {
            assume.accept("Hosts without a link to a switch were left out: " + Sentences.some(loose) + ".");
        }
        return addresses;
    }

    private static Optional<Ip4Address> ip(Element host) {
        return host.value("ip")
                .map(ip -> ip.parse(ip.text().replaceFirst("/[0-9]+$", ""), "an IPv4 address", Ip4Address::valueOf));
    }

    /** Some generators leave out leading zeros. */
    private static Optional<MacAddress> mac(Element host) {
        return host.value("mac")
                .map(mac -> mac.parse(
                        mac.text().replaceAll("\\b(\\p{XDigit})\\b", "0$1"), "a MAC address", MacAddress::valueOf));
    }

    private static Ip4Address ip(int n) {
        return Ip4Address.valueOf((10 << 24) + n);
    }

    private static MacAddress mac(int n) {
        return MacAddress.valueOf((2L << 40) + n);
    }
}
