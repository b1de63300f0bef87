package org.backstop.core.impl.watch;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.backstop.core.impl.install.NiciraBinding;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.onlab.packet.IpAddress;
import org.onosproject.cluster.ClusterService;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Annotations;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Host;
import org.onosproject.net.HostId;
import org.onosproject.net.Link;
import org.onosproject.net.Port;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkService;

/**
 * Makes a snapshot of what ONOS sees, filled up with what it saw before. ONOS forgets a link or host as soon as a port
 * goes down or a control connection is lost; to Backstop they are still there, and link health says how they are.
 */
public final class Surveyor {
    private static final double NANOS_PER_MILLI = 1e6;

    private final DeviceService devices;
    private final LinkService links;
    private final HostService hosts;
    private final ClusterService cluster;

    public Surveyor(DeviceService devices, LinkService links, HostService hosts, ClusterService cluster) {
        this.cluster = cluster;
        this.devices = devices;
        this.links = links;
        this.hosts = hosts;
    }

    /**
     * Takes a snapshot.
     *
     * @param known the previous snapshot
     * @param inUse the hosts to keep even if ONOS no longer has them
     * @param forget the switches and cables not to keep
     */
    public Network survey(Network known, Set<Endpoint> inUse, Failure forget) {
        NetworkBuilder builder = Network.builder();
        Set<DeviceId> ids = addSwitches(builder, known, forget);
        Set<ConnectPoint> cabled = addLinks(builder, ids, known, forget);
        addHosts(builder, port -> ids.contains(port.deviceId()) && !cabled.contains(port), known, inUse);
        return builder.build();
    }

    private void addHosts(NetworkBuilder builder, Predicate<ConnectPoint> isEdge, Network known, Set<Endpoint> inUse) {
        Map<List<Object>, Endpoint> remembered = new LinkedHashMap<>();
        Set<List<Object>> used = new HashSet<>();
        inUse.forEach(host -> used.add(List.of(host.vlan(), host.mac())));
        known.hosts().stream()
                .filter(host -> used.contains(List.of(host.vlan(), host.mac())))
                .forEach(host -> remembered.put(List.of(host.vlan(), host.mac()), host));
        Set<List<Object>> taken = new HashSet<>();
        for (Host host : hosts.getHosts()) {
            int vlan = Math.max(0, host.vlan().toShort());
            List<ConnectPoint> locations =
                    ImmutableList.<ConnectPoint>builder().add(host.location()).addAll(host.locations()).build().stream()
                            .map(Surveyor::plain)
                            .filter(at -> at != null && isEdge.test(at))
                            .distinct()
                            .collect(toList());
            // ONOS makes two hosts of one that sends both untagged and priority-tagged frames.
            boolean twin = host.vlan().toShort() == 0 && hosts.getHost(HostId.hostId(host.mac())) != null;
            if (locations.isEmpty() || twin) {
                continue;
            }
            Endpoint before = remembered.remove(List.of(vlan, Optional.of(host.mac())));
            Set<IpAddress> addresses = new HashSet<>(host.ipAddresses());
            // A host that has just been found again may not have shown its IPv4 or its IPv6 addresses yet.
            for (IpAddress old : before == null ? List.<IpAddress>of() : before.addresses()) {
                if (host.ipAddresses().stream().noneMatch(ip -> ip.version() == old.version() && !ip.isLinkLocal())) {
                    addresses.add(old);
                }
            }
            builder.addHost(withPortsThatAreDown(locations, before, isEdge), host.mac(), vlan, addresses);
            Iterables.concat(locations, addresses).forEach(key -> taken.add(List.of(vlan, key)));
        }
        for (Endpoint host : remembered.values()) {
            boolean replaced = Iterables.any(
                    Iterables.<Object>concat(host.locations(), host.addresses()),
                    key -> taken.contains(List.of(host.vlan(), key)));
            if (!replaced && host.locations().stream().allMatch(isEdge)) {
                builder.addHost(host);
            }
        }
    }

    /**
     * ONOS forgets a location when its port goes down, and puts the latest first. A host with two ports keeps both,
     * in a fixed order, unless it turns up somewhere new.
     */
    private List<ConnectPoint> withPortsThatAreDown(
            List<ConnectPoint> found, Endpoint before, Predicate<ConnectPoint> isEdge) {
        Set<ConnectPoint> all = new TreeSet<>(
                Comparator.comparing((ConnectPoint at) -> at.deviceId().toString())
                        .thenComparingLong(at -> at.port().toLong()));
        all.addAll(found);
        if (before != null && before.locations().containsAll(found)) {
            Sensors sensors = Sensors.of(devices, links);
            before.locations().stream()
                    .filter(at -> isEdge.test(at) && !(devices.isAvailable(at.deviceId()) && sensors.isEnabled(at)))
                    .forEach(all::add);
        }
        return List.copyOf(all);
    }

    private Set<DeviceId> addSwitches(NetworkBuilder builder, Network known, Failure forget) {
        Set<DeviceId> ids = new HashSet<>();
        for (Switch old : known.switches()) {
            if (!forget.contains(old)) {
                builder.putSwitch(old.id(), old.name(), old.position().orElse(null), old.hasConntrack());
                ids.add(old.id());
            }
        }
        // ONOS 2.7 cannot serialise a conntrack action with a nested load, and so cannot pass it to another node.
        boolean alone = cluster.getNodes().size() == 1;
        for (Device device : devices.getAvailableDevices(Device.Type.SWITCH)) {
            String name = Objects.toString(
                    device.annotations().value(AnnotationKeys.NAME), device.id().toString());
            builder.putSwitch(
                    device.id(), name, position(device.annotations()), alone && NiciraBinding.supports(device));
            ids.add(device.id());
        }
        return ids;
    }

    private Set<ConnectPoint> addLinks(NetworkBuilder builder, Set<DeviceId> ids, Network known, Failure forget) {
        Map<ConnectPoint, ConnectPoint> peers = new HashMap<>();
        BiPredicate<ConnectPoint, ConnectPoint> claim = (from, to) -> {
            boolean free = ids.contains(from.deviceId())
                    && ids.contains(to.deviceId())
                    && peers.getOrDefault(from, to).equals(to)
                    && peers.getOrDefault(to, from).equals(from);
            if (free) {
                peers.put(from, to);
                peers.put(to, from);
            }
            return free;
        };
        Set<ConnectPoint> seen = new HashSet<>();
        for (Link link : links.getActiveLinks()) {
            ConnectPoint from = plain(link.src());
            ConnectPoint to = plain(link.dst());
            if (link.type() == Link.Type.DIRECT && from != null && to != null && claim.test(from, to)) {
                builder.putArc(from, to, traits(link, known));
                seen.add(from);
            }
        }
        for (Arc old : known.arcs()) {
            if (!seen.contains(old.from()) && !forget.contains(old) && claim.test(old.from(), old.to())) {
                builder.putArc(old.from(), old.to(), old.traits());
            }
        }
        return peers.keySet();
    }

    /** Without the port's name or the time of a host's location; null unless it is a real port of a device. */
    private static ConnectPoint plain(ConnectPoint point) {
        boolean real = point != null
                && point.elementId() instanceof DeviceId
                && !point.port().isLogical();
        return real
                ? new ConnectPoint(
                        point.deviceId(), PortNumber.portNumber(point.port().toLong()))
                : null;
    }

    private LinkTraits traits(Link link, Network known) {
        Annotations notes = link.annotations();
        Port port = devices.getPort(link.src());
        double remembered = known.cableAt(link.src())
                .map(cable -> cable.arcs().get(0).traits().mbps())
                .orElse(Double.POSITIVE_INFINITY);
        double speed = port != null && port.portSpeed() > 0 ? port.portSpeed() : remembered;
        return LinkTraits.DEFAULT
                .withMetric(number(notes, AnnotationKeys.METRIC)
                        .filter(value -> value > 0)
                        .orElse(1.0))
                .withLatencyMs(number(notes, AnnotationKeys.LATENCY)
                                .filter(value -> value > 0)
                                .orElse(0.0)
                        / NANOS_PER_MILLI)
                .withMbps(number(notes, AnnotationKeys.BANDWIDTH)
                        .filter(value -> value > 0)
                        .orElse(speed));
    }

    private static Position position(Annotations notes) {
        Optional<Double> latitude = number(notes, AnnotationKeys.LATITUDE).filter(value -> Math.abs(value) <= 90);
        Optional<Double> longitude = number(notes, AnnotationKeys.LONGITUDE).filter(value -> Math.abs(value) <= 360);
        Optional<Double> x = number(notes, AnnotationKeys.GRID_X);
        Optional<Double> y = number(notes, AnnotationKeys.GRID_Y);
        if (latitude.isPresent()
                && longitude.isPresent()
                && !"grid".equalsIgnoreCase(notes.value(AnnotationKeys.LOC_TYPE))) {
            return Position.geographic(latitude.get(), longitude.get());
        }
        return x.isPresent() && y.isPresent() ? Position.grid(x.get(), y.get()) : null;
    }

    private static Optional<Double> number(Annotations notes, String key) {
        return Optional.ofNullable(notes.value(key)).map(Doubles::tryParse).filter(Double::isFinite);
    }
}
