package org.backstop.frr.plan;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/** The primary tree of a group: shortest paths from its source, as PIM-SSM builds them, to the receivers in reach. */
public final class MulticastTree {
    private final Stream stream;
    private final Map<Switch, Arc> parents = new LinkedHashMap<>();
    private final ImmutableListMultimap<Switch, Arc> children;
    private final ImmutableListMultimap<Switch, Endpoint> receivers;
    private final String key;

    private MulticastTree(Stream stream, ShortestPaths paths) {
        this.stream = stream;
        this.receivers = Multimaps.index(
                Iterables.filter(stream.receivers(), receiver -> paths.reaches(receiver.attachment())),
                Endpoint::attachment);
        for (Switch leaf : receivers.keySet()) {
            Optional<Arc> arc = paths.via(leaf);
            while (arc.isPresent() && parents.putIfAbsent(arc.get().dst(), arc.get()) == null) {
                arc = paths.via(arc.get().src());
            }
        }
        this.children = Multimaps.index(parents.values(), Arc::src);
        this.key = Digest.of(Iterables.concat(
                List.of(stream.name(), stream.destinationMac(), stream.source().location()),
                Iterables.transform(parents.values(), Arc::key),
                Iterables.transform(receivers.values(), Endpoint::location)));
    }

    /**
     * The cheapest paths; or the quickest, if the cheapest would exceed the group's delay budget and these do better.
     */
    public static MulticastTree of(Network network, Stream stream) {
        Switch root = stream.source().attachment();
        MulticastTree cheapest = new MulticastTree(stream, ShortestPaths.from(network, root, Arc::metric));
        if (!cheapest.isLate()) {
            return cheapest;
        }
        MulticastTree quickest = new MulticastTree(
                stream, ShortestPaths.from(network, root, arc -> arc.traits().latencyMs()));
        return quickest.delayMs() < cheapest.delayMs() ? quickest : cheapest;
    }

    public Stream stream() {
        return stream;
    }

    public Switch root() {
        return stream.source().attachment();
    }

    public Collection<Arc> arcs() {
        return Collections.unmodifiableCollection(parents.values());
    }

    /** The arc that feeds a switch; empty at the root and off the tree. */
    public Optional<Arc> arcInto(Switch at) {
        return Optional.ofNullable(parents.get(at));
    }

    public List<Arc> arcsFrom(Switch at) {
        return children.get(at);
    }

    public boolean isChild(Switch child, Switch parent) {
        return arcInto(child).filter(arc -> arc.src().equals(parent)).isPresent();
    }

    public List<Endpoint> receiversAt(Switch at) {
        return receivers.get(at);
    }

    /** The receivers at a switch and below it. */
    List<Endpoint> receiversFrom(Switch top) {
        List<Endpoint> found = new ArrayList<>();
        Deque<Switch> pending = new ArrayDeque<>(List.of(top));
        while (!pending.isEmpty()) {
            Switch at = pending.pop();
            found.addAll(receiversAt(at));
            arcsFrom(at).forEach(arc -> pending.push(arc.dst()));
        }
        return found;
    }

    double cost() {
        return parents.values().stream().mapToDouble(Arc::metric).sum();
    }

    /** The latency to the furthest receiver. */
    double delayMs() {
        double most = 0;
        for (Switch leaf : receivers.keySet()) {
            double delay = 0;
            for (Arc arc = parents.get(leaf); arc != null; arc = parents.get(arc.src())) {
                delay += arc.traits().latencyMs();
            }
            most = Math.max(most, delay);
        }
        return most;
    }

    boolean isLate() {
        return stream.spec().maxDelayMs().filter(budget -> delayMs() > budget).isPresent();
    }

    /** Differs whenever the tree or its receivers do. */
    public String key() {
        return key;
    }
}
