package org.backstop.frr.plan;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.backstop.core.edge.Stretches;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * The primary tree of a group: shortest paths from its source, as PIM-SSM builds them, to the receivers in reach. After
 * a failure it is {@linkplain #mended mended} instead, so that what still stands stays.
 */
public final class MulticastTree {

    private final Stream stream;
    private final Map<Switch, Arc> parents = new LinkedHashMap<>();
    private final ImmutableListMultimap<Switch, Arc> children;
    private final ImmutableListMultimap<Switch, Endpoint> receivers;
    private final Supplier<Stretches> stretches = Suppliers.memoize(this::cut);

    private MulticastTree(Stream stream, ShortestPaths paths) {
        this(stream, paths, paths::via);
    }

    private MulticastTree(Stream stream, ShortestPaths paths, Function<Switch, Optional<Arc>> feed) {
        this.stream = stream;
        this.receivers = Multimaps.index(
                Iterables.filter(stream.receivers(), receiver -> paths.reaches(receiver.attachment())),
                Endpoint::attachment);
        for (Switch leaf : receivers.keySet()) {
            Optional<Arc> arc = feed.apply(leaf);
            while (arc.isPresent() && parents.putIfAbsent(arc.get().dst(), arc.get()) == null) {
                arc = feed.apply(arc.get().src());
            }
        }
        this.children = Multimaps.index(parents.values(), Arc::src);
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

    /**
     * The tree for a network that has at most lost links, and for a group from the same switch whose receivers may
     * differ. A new receiver joins along its shortest path, and what a failure has cut off is reattached over the
     * cheapest new links. If that breaks the delay budget, the tree is planned afresh.
     */
    MulticastTree mended(Network network, Stream wanted) {
        ShortestPaths paths = ShortestPaths.from(network, root(), Arc::metric);
        Map<Switch, Arc> feeds = new HashMap<>();
        keepBelow(root(), network, feeds);
        for (Switch at : downwards()) {
            if (!at.equals(root()) && !feeds.containsKey(at) && !receiversAt(at).isEmpty() && paths.reaches(at)) {
                List<Arc> graft = graft(at, network, feeds);
                graft.forEach(arc -> feeds.put(arc.dst(), arc));
                graft.forEach(arc -> keepBelow(arc.dst(), network, feeds));
            }
        }
        MulticastTree tree = new MulticastTree(
                wanted, paths, at -> Optional.ofNullable(feeds.get(at)).or(() -> paths.via(at)));
        return tree.isLate() ? of(network, wanted) : tree;
    }

    /**
     * New links to a switch that was cut off. With the tree they close the cheapest ring through the break, because all
     * switches on that ring get new tags.
     */
    private List<Arc> graft(Switch lost, Network network, Map<Switch, Arc> feeds) {
        Set<Switch> fed = Sets.union(Set.of(root()), feeds.keySet());
        Switch stump = lost;
        while (!fed.contains(stump)) {
            stump = parents.get(stump).src();
        }
        Set<Cable> standing = feeds.values().stream().map(Arc::cable).collect(toSet());
        ShortestPaths rings = ShortestPaths.from(
                network,
                stump,
                arc -> fed.contains(arc.dst()) && !standing.contains(arc.cable())
                        ? Double.POSITIVE_INFINITY
                        : arc.metric());
        // One-way links may not lead back up the tree.
        ShortestPaths paths = rings.reaches(lost) ? rings : ShortestPaths.from(network, fed, Arc::metric);
        return paths.path(lost).stream().filter(arc -> !fed.contains(arc.dst())).collect(toList());
    }

    /** Adds the arcs below a switch that still stand, as far as they lead to switches that have no feed yet. */
    private void keepBelow(Switch top, Network network, Map<Switch, Arc> feeds) {
        Deque<Arc> pending = new ArrayDeque<>(arcsFrom(top));
        while (!pending.isEmpty()) {
            Arc arc = pending.pop();
            if (network.findCable(arc.cable().key()).isPresent() && feeds.putIfAbsent(arc.dst(), arc) == null) {
                pending.addAll(arcsFrom(arc.dst()));
            }
        }
    }

    /** Its switches, each after its parent. */
    private List<Switch> downwards() {
        List<Switch> order = Lists.newArrayList(root());
        for (int i = 0; i < order.size(); i++) {
            arcsFrom(order.get(i)).forEach(arc -> order.add(arc.dst()));
        }
        return order;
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

    /** The switches that need a copy from a flood: where the tree leaves what is cut off, below the flood's switch. */
    public List<Switch> beyond(ProtectionTree flood) {
        List<Switch> found = new ArrayList<>();
        Deque<Arc> pending = new ArrayDeque<>(arcsFrom(flood.protects()));
        while (!pending.isEmpty()) {
            Switch at = pending.pop().dst();
            if (flood.cutOff().contains(at)) {
                pending.addAll(arcsFrom(at));
            } else {
                found.add(at);
            }
        }
        return found;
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
        return Digest.of(Lists.transform(downwards(), this::stretchAt));
    }

    /** The name of the {@linkplain Stretches stretch} that a switch of the tree is on. */
    public String stretchAt(Switch at) {
        return stretches.get().at(at);
    }

    private Stretches cut() {
        return new Stretches(
                stream.name() + " " + stream.source().location(), root(), this::arcsFrom, this::receiversAt);
    }
}
