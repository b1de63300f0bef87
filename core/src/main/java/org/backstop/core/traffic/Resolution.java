package org.backstop.core.traffic;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onlab.packet.MacAddress;

/**
 * Declared traffic bound to a network. A host that is not there yet makes a stream <em>wait</em>; a name that is wrong
 * whatever hosts appear is a <em>mistake</em>. A group that misses only some receivers is served meanwhile.
 */
public final class Resolution {
    private final Network network;
    private final Lookup lookup;
    private final Claims claims = new Claims();
    private final List<Stream> streams = new ArrayList<>();
    private final Map<String, List<String>> waiting = new LinkedHashMap<>();
    private final Map<String, String> mistakes = new LinkedHashMap<>();
    private final Map<String, String> overridden = new LinkedHashMap<>();

    private final Function<StreamSpec, List<MacAddress>> senders;

    /** By name, the bindings that owe nothing to any other stream, and that a successor can take as they are. */
    private final Map<String, Binding> independent = new HashMap<>();

    /** The names of the bindings that were taken over, although they have rivals now. */
    private final Set<String> outdated = new HashSet<>();

    private Resolution(
            Traffic traffic,
            Network network,
            Function<StreamSpec, List<MacAddress>> senders,
            Map<String, Binding> known) {
        this.senders = senders;
        Map<String, Binding> bindings = new HashMap<>();
        this.network = network.whole();
        this.lookup = new Lookup(this.network);
        Hosts hosts = new Hosts(this.network, lookup);
        Set<String> names = traffic.specs().stream().map(StreamSpec::name).collect(toSet());
        Map<String, String> twins = Twins.names(traffic.specs());
        for (StreamSpec spec : traffic.specs()) {
            try {
                Binding binding = known.get(spec.name());
                if (binding == null || !binding.spec.equals(spec) || twins.containsKey(spec.name())) {
                    List<Switch> path =
                            spec.path().stream().map(lookup::switchNamed).collect(toList());
                    binding = new Binding(spec, hosts, path, senders.apply(spec))
                            .paired(Optional.ofNullable(twins.get(spec.name())));
                }
                admit(spec, binding, names);
                bindings.put(spec.name(), binding);
            } catch (BadInputException e) {
                refuse(spec, e.getMessage());
            }
        }
        bindings.keySet().removeAll(overridden.keySet());
        independent.putAll(Maps.filterKeys(bindings, name -> !twins.containsKey(name)));
        for (Stream stream : streams) {
            String name = stream.spec().name();
            boolean reused = bindings.get(name) == known.get(name);
            if (claims.hasRivals(stream)) {
                independent.remove(name);
                if (reused) {
                    outdated.add(name);
                }
            }
            if (!reused && !claims.settle(stream)) {
                refuse(stream.spec(), "narrower streams take all its packets; remove it");
            }
        }
        streams.removeIf(stream -> mistakes.containsKey(stream.spec().name()));
    }

    public static Resolution of(Traffic traffic, Network network) {
        return of(traffic, network, spec -> List.of());
    }

    /** The last argument gives the Ethernet sources that a stream's frames were seen to have. */
    public static Resolution of(Traffic traffic, Network network, Function<StreamSpec, List<MacAddress>> senders) {
        return new Resolution(traffic, network, senders, Map.of());
    }

    /** The same as for other traffic on this network and with these senders, but it binds only what has changed. */
    public Resolution next(Traffic traffic) {
        Resolution next = new Resolution(traffic, network, senders, independent);
        return next.outdated.isEmpty()
                ? next
                : new Resolution(
                        traffic, network, senders, Maps.filterKeys(independent, name -> !next.outdated.contains(name)));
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

    /** By name, why a stream that an app has handed in gives way to an earlier one. That is no mistake. */
    public Map<String, String> overridden() {
        return Collections.unmodifiableMap(overridden);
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

    private void refuse(StreamSpec spec, String cause) {
        mistakes.put(
                spec.name(),
                cause.startsWith(spec + ": ") ? cause : spec.mistake(cause).getMessage());
    }

    private void admit(StreamSpec spec, Binding binding, Set<String> names) {
        for (Stream stream : binding.streams) {
            Optional<Stream> winner = spec.isDeclared() ? Optional.empty() : claims.overriding(stream);
            if (winner.isPresent()) {
                overridden.put(spec.name(), winner.get() + " takes its packets");
                return;
            }
            checkPath(stream);
            claims.check(stream);
            if (!stream.name().equals(spec.name()) && names.contains(stream.name())) {
                throw new BadInputException((stream.isReturn() ? "its replies go" : "what its second port sends goes")
                        + " by the name " + Names.quote(stream.name()) + ", which another stream has");
            }
        }
        binding.streams.forEach(claims::add);
        streams.addAll(binding.streams);
        if (!binding.missing.isEmpty()) {
            waiting.put(spec.name(), binding.missing);
        }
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
