package org.backstop.core.net;

import static com.google.common.base.Preconditions.checkNotNull;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.backstop.core.text.BadInputException;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/** Collects switches, links and hosts in any order and makes a {@link Network} of them. */
public final class NetworkBuilder {
    /** Where the host of a {@linkplain #addSwitchWithHost generated switch} hangs. */
    public static final PortNumber HOST_PORT = PortNumber.portNumber(1);

    private static final Comparator<ConnectPoint> PORT_ORDER = Comparator.<ConnectPoint, String>comparing(
                    point -> point.deviceId().toString())
            .thenComparingLong(point -> point.port().toLong());

    private final Map<DeviceId, Switch> switches = new HashMap<>();
    private final Map<ConnectPoint, Map.Entry<ConnectPoint, LinkTraits>> arcs = new TreeMap<>(PORT_ORDER);
    private final Map<ConnectPoint, ConnectPoint> peers = new HashMap<>();
    private final Map<DeviceId, Long> lastPort = new HashMap<>();
    private final List<Endpoint> hosts = new ArrayList<>();

    NetworkBuilder() {}

    /** Adds a switch or replaces what is known of it. The position may be null. */
    public NetworkBuilder putSwitch(DeviceId id, String name, Position position, boolean conntrack) {
        switches.put(id, new Switch(-1, id, checkNotNull(name), position, conntrack));
        return this;
    }

    /**
     * Adds the n-th switch of a network that comes from a file: an Open vSwitch with datapath id n, and on its port 1 a
     * host with the addresses 10.0.0.0 + n and 02:00:00:00:00:00 + n. The position may be null.
     */
    public DeviceId addSwitchWithHost(String name, Position position) {
        int n = switches.size() + 1;
        DeviceId id = DeviceId.deviceId(String.format("of:%016x", n));
        putSwitch(id, name, position, true);
        addHost(
                new ConnectPoint(id, HOST_PORT),
                MacAddress.valueOf((2L << 40) + n),
                Ip4Address.valueOf((10 << 24) + n));
        return id;
    }

    /** Adds a host on a switch that was added before. Either address may be null. */
    public NetworkBuilder addHost(ConnectPoint location, MacAddress mac, Ip4Address ip) {
        return addHost(List.of(location), mac, 0, ip == null ? List.of() : List.of(ip));
    }

    /** Adds a host with one port or more, on a VLAN or on 0 for none. Its Ethernet address may be null. */
    public NetworkBuilder addHost(
            List<ConnectPoint> locations, MacAddress mac, int vlan, Collection<? extends IpAddress> addresses) {
        hosts.add(new Endpoint(Lists.transform(locations, this::claim), locations, mac, vlan, addresses));
        return this;
    }

    /** Adds a host of another snapshot. */
    public NetworkBuilder addHost(Endpoint host) {
        return addHost(host.locations(), host.mac().orElse(null), host.vlan(), host.addresses());
    }

    /** Joins two switches in both directions, on the next free port of each. A self-loop is ignored. */
    public NetworkBuilder addCable(DeviceId a, DeviceId b, LinkTraits traits) {
        if (a.equals(b)) {
            return this;
        }
        ConnectPoint from = nextPort(a);
        ConnectPoint to = nextPort(b);
        return putArc(from, to, traits).putArc(to, from, traits);
    }

    /** The port above the highest in use on that switch. */
    public ConnectPoint nextPort(DeviceId id) {
        return new ConnectPoint(id, PortNumber.portNumber(lastPort.getOrDefault(id, 0L) + 1));
    }

    /** Adds one direction between ports of switches that were added before, or replaces its traits. */
    public NetworkBuilder putArc(ConnectPoint from, ConnectPoint to, LinkTraits traits) {
        if (from.deviceId().equals(to.deviceId())) {
            return this;
        }
        claim(from);
        claim(to);
        if (!peers.getOrDefault(from, to).equals(to)
                || !peers.getOrDefault(to, from).equals(from)) {
            throw new BadInputException("link " + from + " - " + to + " uses a port that another link uses");
        }
        peers.put(from, to);
        peers.put(to, from);
        arcs.put(from, Map.entry(to, traits));
        return this;
    }

    private Switch claim(ConnectPoint port) {
        Switch owner = switches.get(port.deviceId());
        if (owner == null) {
            throw new BadInputException("port " + port + " is on a switch that is not in the network");
        }
        lastPort.merge(port.deviceId(), port.port().toLong(), Math::max);
        return owner;
    }

    public Network build() {
        Map<DeviceId, Switch> indexed = new LinkedHashMap<>();
        for (Switch s : new TreeSet<>(switches.values())) {
            indexed.put(
                    s.id(),
                    new Switch(indexed.size(), s.id(), s.name(), s.position().orElse(null), s.hasConntrack()));
        }
        Map<String, Cable> cables = new LinkedHashMap<>();
        int index = 0;
        for (Map.Entry<ConnectPoint, Map.Entry<ConnectPoint, LinkTraits>> entry : arcs.entrySet()) {
            ConnectPoint from = entry.getKey();
            ConnectPoint to = entry.getValue().getKey();
            Cable cable = cables.computeIfAbsent(Cable.key(from, to), key -> new Cable(cables.size(), key));
            Switch src = indexed.get(from.deviceId());
            Switch dst = indexed.get(to.deviceId());
            cable.attach(new Arc(index++, src, from, dst, to, entry.getValue().getValue(), cable));
        }
        List<Endpoint> placed = hosts.stream()
                .map(h -> new Endpoint(
                        Lists.transform(h.locations(), port -> indexed.get(port.deviceId())),
                        h.locations(),
                        h.mac().orElse(null),
                        h.vlan(),
                        h.addresses()))
                .sorted(Comparator.comparing(Endpoint::location, PORT_ORDER)
                        .thenComparing(Endpoint::toString)
                        .thenComparing(Endpoint::vlan)
                        .thenComparing(h -> h.mac().toString()))
                .collect(toList());
        return new Network(null, new ArrayList<>(indexed.values()), new ArrayList<>(cables.values()), placed);
    }
}
