package org.backstop.frr.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * The multicast protection tree of a switch (section 3.3 of the paper): it joins the switch's neighbours without it.
 * For a cut vertex it is a forest, with one tree in each part. It is flooded from any of them, so it has two-way links
 * only. A risk that cuts the switch off gets a tree of its own, round all that is lost with it.
 */
public final class ProtectionTree {
    private final Set<Switch> cutOff;
    private final String cutOffKey;
    private final Set<Switch> neighbours;
    private final List<Cable> cables;
    private final ImmutableListMultimap<Switch, Arc> outgoing;
    private final boolean approximate;
    private final String key;

    private ProtectionTree(Set<Switch> cutOff, Set<Switch> neighbours, Collection<Cable> cables, boolean approximate) {
        this.cutOff = ImmutableSet.copyOf(cutOff);
        this.cutOffKey = Digest.of(Iterables.transform(cutOff, Switch::id));
        this.neighbours = ImmutableSet.copyOf(neighbours);
        this.cables = ImmutableList.sortedCopyOf(Comparator.comparing(Cable::key), cables);
        this.outgoing = Multimaps.index(Iterables.concat(Lists.transform(this.cables, Cable::arcs)), Arc::src);
        this.approximate = approximate;
        this.key = Digest.of(Iterables.concat(
                List.of(cutOffKey),
                Iterables.transform(neighbours, Switch::id),
                Lists.transform(this.cables, Cable::key)));
    }

    static ProtectionTree of(Network network, Switch protects, Variant variant) {
        return round(
                network,
                Set.of(protects),
                arc -> arc.src().index() != protects.index()
                        && arc.dst().index() != protects.index()
                        && arc.reverse().isPresent(),
                variant);
    }

    /** Joins the neighbours of some switches over usable links. It stands in for the first of them. */
    static ProtectionTree round(Network network, Set<Switch> cutOff, Predicate<Arc> usable, Variant variant) {
        double[] weights = new double[network.arcSlots()];
        for (Arc arc : network.arcs()) {
            weights[arc.index()] =
                    usable.test(arc) ? (arc.metric() + arc.reverse().get().metric()) / 2 : Double.POSITIVE_INFINITY;
        }
        ToDoubleFunction<Arc> weight = arc -> weights[arc.index()];
        Set<Switch> neighbours = new TreeSet<>();
        cutOff.forEach(at -> neighbours.addAll(network.neighbours(at)));
        neighbours.removeAll(cutOff);
        List<Switch> waiting = new ArrayList<>(neighbours);
        List<Cable> cables = new ArrayList<>();
        boolean approximate = false;
        while (waiting.size() > 1) {
            ShortestPaths paths = ShortestPaths.from(network, waiting.get(0), weight);
            List<Switch> part = waiting.stream().filter(paths::reaches).collect(toList());
            cables.addAll(variant.algorithmFor(part.size()).connect(network, part, weight));
            approximate |= variant.approximates(part.size());
            waiting.removeIf(paths::reaches);
        }
        return new ProtectionTree(cutOff, neighbours, cables, approximate);
    }

    /** The switch that it stands in for. */
    public Switch protects() {
        return cutOff.iterator().next();
    }

    /** That switch, and those that a risk cuts off with it. */
    public Set<Switch> cutOff() {
        return cutOff;
    }

    /** The same for all trees that stand in for that switch, with the same switches cut off. */
    public String cutOffKey() {
        return cutOffKey;
    }

    public Set<Switch> neighbours() {
        return neighbours;
    }

    public List<Cable> cables() {
        return cables;
    }

    /** The ends of its cables. */
    public Set<Switch> switches() {
        return outgoing.keySet();
    }

    /** The arcs on which a switch floods; none if it is not on the tree. */
    public List<Arc> arcsFrom(Switch at) {
        return outgoing.get(at);
    }

    /** The way of a flooded copy from one switch to another, if it gets there. */
    public Optional<List<Arc>> path(Switch from, Switch to) {
        Map<Switch, Arc> towards = new HashMap<>();
        Deque<Switch> pending = new ArrayDeque<>(List.of(to));
        while (!pending.isEmpty()) {
            for (Arc arc : arcsFrom(pending.pop())) {
                if (!arc.dst().equals(to)
                        && towards.putIfAbsent(arc.dst(), arc.reverse().orElseThrow()) == null) {
                    pending.push(arc.dst());
                }
            }
        }
        List<Arc> path = new ArrayList<>();
        for (Arc arc = towards.get(from); arc != null; arc = towards.get(arc.dst())) {
            path.add(arc);
        }
        return path.isEmpty() && !from.equals(to) ? Optional.empty() : Optional.of(path);
    }

    /** Whether a minimum tree was asked for, but the switch has too many neighbours. */
    public boolean isApproximate() {
        return approximate;
    }

    /** Differs whenever the tree does. */
    public String key() {
        return key;
    }
}
