package org.backstop.core.net;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/** Finds the switch or cable that a user named, or says why there is none. */
public final class Lookup {
    private final Network network;
    private final Map<String, List<Switch>> byName = new HashMap<>();

    public Lookup(Network network) {
        this.network = network;
        for (Switch candidate : network.switches()) {
            for (String name : ImmutableSet.of(
                    Names.fold(candidate.name()), Names.fold(candidate.id().toString()))) {
                byName.computeIfAbsent(name, key -> new ArrayList<>()).add(candidate);
            }
        }
    }

    /** Whether any switch has that name or device id. */
    public boolean knows(String name) {
        return byName.containsKey(Names.fold(name));
    }

    /** The one switch with that name or device id. Letter case matters only between names that differ in it alone. */
    public Switch switchNamed(String name) {
        List<Switch> found = byName.getOrDefault(Names.fold(name), List.of());
        if (found.isEmpty()) {
            throw new BadInputException("no switch is named " + Names.quote(name)
                    + Names.suggest(name, Lists.transform(network.switches(), Switch::name)));
        }
        List<Switch> exact =
                found.stream().filter(s -> s.name().equals(name.strip())).collect(toList());
        if (found.size() > 1 && exact.size() != 1) {
            throw new BadInputException(found.size() + " switches are named " + Names.quote(name) + "; use an id: "
                    + found.stream().limit(5).map(s -> s.id().toString()).collect(joining(", ")));
        }
        return found.size() == 1 ? found.get(0) : exact.get(0);
    }

    /** The port written as {@code SWITCH/NUMBER}; empty if the text has another form or is itself a switch's name. */
    public Optional<ConnectPoint> port(String text) {
        int slash = text.lastIndexOf('/');
        if (knows(text) || slash < 1 || !text.substring(slash + 1).matches("[0-9]{1,9}")) {
            return Optional.empty();
        }
        PortNumber number = PortNumber.portNumber(Long.parseLong(text.substring(slash + 1)));
        return Optional.of(
                new ConnectPoint(switchNamed(text.substring(0, slash)).id(), number));
    }

    /** The arc between two ends, each a switch or, to choose among parallel links, {@code SWITCH/PORT}. */
    public Arc arcBetween(String from, String to) {
        Predicate<ConnectPoint> tail = end(from);
        Predicate<ConnectPoint> head = end(to);
        List<Arc> found = network.arcs().stream()
                .filter(a -> tail.test(a.from()) && head.test(a.to()))
                .collect(toList());
        if (found.isEmpty()) {
            throw new BadInputException("no link leads from " + Names.quote(from) + " to " + Names.quote(to));
        }
        if (found.size() > 1) {
            throw new BadInputException(found.size() + " links lead from " + Names.quote(from) + " to "
                    + Names.quote(to) + "; name the port, as in "
                    + Names.quote(from + "/" + found.get(0).srcPort().toLong()));
        }
        return found.get(0);
    }

    private Predicate<ConnectPoint> end(String text) {
        Optional<ConnectPoint> port = port(text);
        if (port.isPresent()) {
            return port.get()::equals;
        }
        DeviceId id = switchNamed(text).id();
        return point -> point.deviceId().equals(id);
    }
}
