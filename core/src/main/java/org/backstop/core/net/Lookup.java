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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/** Finds the switch or cable that a user named, or says why there is none. */
public final class Lookup {
    private static final Pattern DASH = Pattern.compile(" ?[-\\u2013] ?");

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

    /**
     * The cable with that key, or all between two ends written as {@code A - B}, in either order. An end is a switch
     * or, to choose among parallel links, {@code SWITCH/PORT}.
     */
    public List<Cable> cablesNamed(String text) {
        Optional<Cable> keyed = network.findCable(text.strip());
        if (keyed.isPresent()) {
            return List.of(keyed.get());
        }
        // Names may have dashes of their own, so each is tried; those with spaces round them give the better error.
        BadInputException cause = null;
        for (Matcher dash = DASH.matcher(text); dash.find(); ) {
            try {
                return cablesBetween(
                        text.substring(0, dash.start()).strip(),
                        text.substring(dash.end()).strip());
            } catch (BadInputException e) {
                cause = dash.group().length() > 1 ? e : cause;
            }
        }
        throw new BadInputException("there is no link " + Names.quote(text) + ": "
                + (cause == null ? "give its key, or two switches as 'A - B'" : cause.getMessage()));
    }

    private List<Cable> cablesBetween(String one, String other) {
        Predicate<ConnectPoint> a = end(one);
        Predicate<ConnectPoint> b = end(other);
        List<Cable> found = network.arcs().stream()
                .filter(arc -> (a.test(arc.from()) && b.test(arc.to())) || (b.test(arc.from()) && a.test(arc.to())))
                .map(Arc::cable)
                .distinct()
                .collect(toList());
        if (found.isEmpty()) {
            throw new BadInputException("nothing joins " + Names.quote(one) + " and " + Names.quote(other));
        }
        return found;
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
