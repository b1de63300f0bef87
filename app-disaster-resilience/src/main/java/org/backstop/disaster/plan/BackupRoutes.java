package org.backstop.disaster.plan;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;

/** The routes between one pair: the primary path, which is configuration 0, and the next hops in each other one. */
public final class BackupRoutes {
    private final Endpoint receiver;
    private final List<Arc> primary;
    private final List<Map<Switch, Arc>> nextHops = new ArrayList<>();
    private final Map<Switch, Integer> fallbacks = new HashMap<>();
    private final Supplier<String> key = Suppliers.memoize(this::fingerprint);

    BackupRoutes(Endpoint receiver, List<Arc> primary, int configurations) {
        this.receiver = receiver;
        this.primary = ImmutableList.copyOf(primary);
        IntStream.rangeClosed(0, configurations).forEach(i -> nextHops.add(new LinkedHashMap<>()));
        addRoute(0, primary);
    }

    void addRoute(int configuration, List<Arc> path) {
        path.forEach(arc -> nextHops.get(configuration).put(arc.src(), arc));
    }

    void addFallback(int configuration, List<Arc> path) {
        addRoute(configuration, path);
        fallbacks.put(path.get(0).src(), configuration);
    }

    private String fingerprint() {
        return Routes.fingerprint(receiver, arcs())
                + Lists.transform(nextHops, Map::size)
                + Lists.transform(primary, arc -> fallbacks.get(arc.src()));
    }

    /** Changes with any of the routes. */
    public String key() {
        return key.get();
    }

    public Endpoint receiver() {
        return receiver;
    }

    public List<Arc> primary() {
        return primary;
    }

    /** By configuration, from 0. */
    public List<Map<Switch, Arc>> nextHops() {
        return Lists.transform(nextHops, Collections::unmodifiableMap);
    }

    /** The configuration that a switch on the primary path turns to when its next link is down. */
    public Optional<Integer> fallback(Switch at) {
        return Optional.ofNullable(fallbacks.get(at));
    }

    Iterable<Arc> arcs() {
        return Iterables.concat(Lists.transform(nextHops, Map::values));
    }

    /** The route in a configuration from a switch that has one. */
    List<Arc> route(int configuration, Switch from) {
        Map<Switch, Arc> next = nextHops.get(configuration);
        List<Arc> path = new ArrayList<>();
        for (Arc arc = next.get(from); arc != null; arc = next.get(arc.dst())) {
            path.add(arc);
        }
        return path;
    }

    /** The way of a packet without the controller; empty if it meets a second failure, or one with no fallback. */
    Optional<List<Arc>> bySwitches(Failure failure) {
        int cut = Iterables.indexOf(primary, failure::contains);
        if (cut < 0) {
            return Optional.of(primary);
        }
        Switch at = primary.get(cut).src();
        return fallback(at)
                .map(configuration -> route(configuration, at))
                .filter(rest -> !Routes.isCut(rest, failure))
                .map(rest -> ImmutableList.copyOf(Iterables.concat(primary.subList(0, cut), rest)));
    }
}
