package org.backstop.core.traffic;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onosproject.net.ConnectPoint;

/**
 * Declared traffic bound to a network. A host that is not there yet makes a stream <em>wait</em>; a name that is wrong
 * whatever hosts appear is a <em>mistake</em>. A group that misses only some receivers is served meanwhile.
 */
public final class Resolution {
    private final Network network;
    private final Lookup lookup;
    private final Map<Object, List<Endpoint>> hosts = new HashMap<>();
    private final Map<List<Object>, List<Stream>> byEntry = new HashMap<>();
    private final List<Stream> streams = new ArrayList<>();
    private final Map<String, List<String>> waiting = new LinkedHashMap<>();
    private final Map<String, String> mistakes = new LinkedHashMap<>();

    private Resolution(Traffic traffic, Network network) {
        this.network = network.whole();
        this.lookup = new Lookup(this.network);
        for (Endpoint host : network.hosts()) {
            List<Object> keys = Lists.newArrayList(host.attachment(), host.location());
            host.ip().ifPresent(keys::add);
            host.mac().ifPresent(keys::add);
            keys.forEach(
                    key -> hosts.computeIfAbsent(key, k -> new ArrayList<>()).add(host));
        }
        for (StreamSpec spec : traffic.specs()) {
            try {
                bind(spec);
            } catch (BadInputException e) {
                mistakes.put(spec.name(), spec.mistake(e.getMessage()).getMessage());
            }
        }
    }

    public static Resolution of(Traffic traffic, Network network) {
        return new Resolution(traffic, network);
    }

    /** The streams that can be served, in the order of their declaration. */
    public List<Stream> streams() {
        return Collections.unmodifiableList(streams);
    }

    /** By stream name, the end points that it still waits for. */
    public Map<String, List<String>> waiting() {
        return Collections.unmodifiableMap(waiting);
    }

    /** By stream name, the error that keeps it from being served. */
    public Map<String, String> mistakes() {
        return Collections.unmodifiableMap(mistakes);
    }

    /** All streams, or the first error. For networks from files, where no host will come later. */
    public List<Stream> orThrow() {
        if (!mistakes.isEmpty()) {
            throw new BadInputException(mistakes.values().iterator().next());
        }
        if (!waiting.isEmpty()) {
            Map.Entry<String, List<String>> first =
                    waiting.entrySet().iterator().next();
            throw new BadInputException("stream " + Names.quote(first.getKey()) + ": "
                    + first.getValue().get(0));
        }
        return streams();
    }

    private void bind(StreamSpec spec) {
        List<String> missing = new ArrayList<>();
        Optional<Endpoint> source = find(spec, spec.source(), missing);
        Map<ConnectPoint, Endpoint> receivers = new LinkedHashMap<>();
        for (String name : spec.receivers()) {
            find(spec, name, missing).ifPresent(receiver -> receivers.putIfAbsent(receiver.location(), receiver));
        }
        List<Switch> path = spec.path().stream().map(lookup::switchNamed).collect(toList());
        if (source.isPresent() && !receivers.isEmpty()) {
            if (receivers.containsKey(source.get().location())) {
                throw new BadInputException(Names.quote(spec.source()) + " is both its source and a receiver");
            }
            Stream stream = new Stream(spec, source.get(), new ArrayList<>(receivers.values()), path);
            checkPath(stream);
            admit(stream);
        }
        if (!missing.isEmpty()) {
            waiting.put(spec.name(), missing);
        }
    }

    private void admit(Stream stream) {
        List<Stream> rivals = byEntry.computeIfAbsent(
                List.of(stream.source().location(), stream.destination()), key -> new ArrayList<>());
        for (Stream rival : rivals) {
            if (rival.overlaps(stream)) {
                throw new BadInputException("it matches the same packets as " + rival + "; remove one of them");
            }
        }
        rivals.add(stream);
        streams.add(stream);
    }

    private Optional<Endpoint> find(StreamSpec spec, String name, List<String> missing) {
        Object key = keyOf(name);
        if (key instanceof ConnectPoint && network.cableAt((ConnectPoint) key).isPresent()) {
            throw new BadInputException(Names.quote(name) + " is a port between switches; name an edge port");
        }
        List<Endpoint> found = hosts.getOrDefault(key, List.of());
        if (spec.kind() == StreamKind.GROUP && key instanceof ConnectPoint && found.size() != 1) {
            ConnectPoint port = (ConnectPoint) key;
            return Optional.of(Endpoint.of(network.findSwitch(port.deviceId()).orElseThrow(), port.port(), null, null));
        }
        if (found.size() > 1) {
            throw new BadInputException(
                    Names.quote(name) + " could be any of " + found.size() + " hosts; name one by its address");
        }
        Optional<Endpoint> host = found.stream()
                .filter(h -> spec.kind() == StreamKind.GROUP
                        || (h.ip().isPresent() && h.mac().isPresent()))
                .findFirst();
        if (host.isEmpty()) {
            missing.add(
                    (found.isEmpty() ? "no host is known at " : "no IPv4 address is known for ") + Names.quote(name));
        }
        return host;
    }

    /** What the name stands for: an address, a port, a switch, or just itself if its device has yet to connect. */
    private Object keyOf(String name) {
        if (!lookup.knows(name)) {
            Optional<?> address = Addresses.ipv4(name).map(Object.class::cast).or(() -> Addresses.hostId(name));
            if (address.isPresent()) {
                return address.get();
            }
            if (name.matches("[a-z]+:[^/\\s]+(/[0-9]+)?") && !lookup.knows(name.replaceAll("/[0-9]+$", ""))) {
                return name;
            }
        }
        return lookup.port(name).map(Object.class::cast).orElseGet(() -> lookup.switchNamed(name));
    }

    private void checkPath(Stream stream) {
        List<Switch> path = stream.path();
        if (path.isEmpty()) {
            return;
        }
        Switch first = stream.source().attachment();
        Switch last = stream.receivers().get(0).attachment();
        if (!path.get(0).equals(first) || !Iterables.getLast(path).equals(last)) {
            throw new BadInputException(
                    "its path must lead from " + Names.quote(first.name()) + " to " + Names.quote(last.name()));
        }
        for (int i = 1; i < path.size(); i++) {
            if (path.indexOf(path.get(i)) < i) {
                throw new BadInputException(
                        "its path visits " + Names.quote(path.get(i).name()) + " twice");
            }
            if (network.arcsBetween(path.get(i - 1), path.get(i)).isEmpty()) {
                throw new BadInputException("its path needs a link from "
                        + Names.quote(path.get(i - 1).name()) + " to "
                        + Names.quote(path.get(i).name()) + ", and there is none");
            }
        }
    }
}
