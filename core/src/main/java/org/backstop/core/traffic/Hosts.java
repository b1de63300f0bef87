package org.backstop.core.traffic;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;

/** Finds the host that an end point's name stands for. */
final class Hosts {
    private static final int MOST_CANDIDATES = 5;

    private final Network network;
    private final Lookup lookup;
    private final Map<Object, List<Endpoint>> byKey = new HashMap<>();

    Hosts(Network network, Lookup lookup) {
        this.network = network;
        this.lookup = lookup;
        for (Endpoint host : network.hosts()) {
            // A port stands for the host at that port alone.
            host.ports().forEach(port -> byKey.computeIfAbsent(port.location(), same -> new ArrayList<>())
                    .add(port));
            Set<Object> keys = new HashSet<>(host.addresses());
            host.ports().forEach(port -> keys.add(port.attachment()));
            host.mac().ifPresent(keys::add);
            keys.forEach(
                    key -> byKey.computeIfAbsent(key, same -> new ArrayList<>()).add(host));
        }
    }

    /** An end point, with what its name says about the packets. */
    static final class Named {
        final String name;
        final Endpoint host;
        private final Object key;

        private Named(String name, Object key, Endpoint host) {
            this.name = name;
            this.key = key;
            this.host = host;
        }

        /** Whether the name is a place, so that whoever sends there is meant. */
        boolean isPlace() {
            return key instanceof ConnectPoint || key instanceof Switch;
        }

        /** The address by which it was named; or else all that it has of that version, link-local ones aside. */
        List<IpAddress> addresses(IpAddress.Version version) {
            if (isAddress(version)) {
                return List.of((IpAddress) key);
            }
            return host.addresses().stream()
                    .filter(address -> address.version() == version && !(address.isIp6() && address.isLinkLocal()))
                    .collect(toList());
        }

        boolean isAddress(IpAddress.Version version) {
            return key instanceof IpAddress && ((IpAddress) key).version() == version;
        }
    }

    /**
     * The host of that name; empty if it is not known yet.
     *
     * @param portWillDo whether a port without one host of its own is an end point
     * @param preferences choose among several hosts, in this order; one that none fits is passed over
     */
    Optional<Named> find(String name, boolean portWillDo, List<Predicate<Endpoint>> preferences) {
        Object key = keyOf(name);
        if (key instanceof ConnectPoint && network.cableAt((ConnectPoint) key).isPresent()) {
            throw new BadInputException(Names.quote(name) + " is a port between switches; name an edge port");
        }
        List<Endpoint> found = new ArrayList<>(byKey.getOrDefault(key, List.of()));
        if (key instanceof MacAddress) {
            Addresses.hostVlan(name).ifPresent(vlan -> found.removeIf(host -> host.vlan() != vlan));
        }
        for (Predicate<Endpoint> preferred : preferences) {
            if (found.stream().anyMatch(preferred)) {
                found.removeIf(preferred.negate());
            }
        }
        if (portWillDo && key instanceof ConnectPoint && found.size() != 1) {
            ConnectPoint port = (ConnectPoint) key;
            Switch at = network.findSwitch(port.deviceId()).orElseThrow();
            return Optional.of(new Named(name, key, Endpoint.of(at, port.port(), null, null)));
        }
        if (found.size() > 1) {
            throw new BadInputException(Names.quote(name) + " could be any of " + found.size() + " hosts; name one: "
                    + found.stream().limit(MOST_CANDIDATES).map(Hosts::describe).collect(joining(", "))
                    + (found.size() > MOST_CANDIDATES ? ", ..." : ""));
        }
        return found.stream().findFirst().map(host -> new Named(name, key, host));
    }

    private static String describe(Endpoint host) {
        String place = host.attachment() + "/" + host.port().toLong();
        String id = host.mac()
                .map(mac -> Addresses.text(mac) + "/" + (host.vlan() == 0 ? "None" : host.vlan()))
                .orElse(place);
        return id + " ("
                + host.addresses().stream().limit(1).map(ip -> ip + " ").collect(joining()) + "at " + place + ")";
    }

    /** The host's VLAN, if nothing else may tell it from another host that has one of its addresses. */
    Optional<Integer> distinctVlan(Endpoint host) {
        boolean twinned = Streams.concat(host.mac().stream(), host.addresses().stream())
                .flatMap(key -> byKey.get(key).stream())
                .anyMatch(other -> other.vlan() != host.vlan());
        return twinned ? Optional.of(host.vlan()) : Optional.empty();
    }

    /** What the name stands for: an address, a port, a switch, or just itself if its device has yet to connect. */
    private Object keyOf(String name) {
        if (!lookup.knows(name)) {
            Optional<?> address = Addresses.ip(name).map(Object.class::cast).or(() -> Addresses.hostId(name));
            if (address.isPresent()) {
                return address.get();
            }
            if (name.matches("[a-z]+:[^/\\s]+(/[0-9]+)?") && !lookup.knows(name.replaceAll("/[0-9]+$", ""))) {
                return name;
            }
        }
        return lookup.port(name).map(Object.class::cast).orElseGet(() -> lookup.switchNamed(name));
    }
}
