package org.backstop.frr.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * Plans all that can follow when one arc is dead, after Lakshminarayanan's failure-carrying packets.
 *
 * <p>The packet heads for the arc's end for as long as it may be within reach: because no more links have been found
 * dead than are tolerated, or because a risk that explains them leaves a path. Only then is that switch given up, and
 * the packet flooded to the switches around it. So every switch of a group's tree gets the packet from its parent or
 * from one flood, never from both. A dead link that no such failure explains gets no fallback.
 */
final class TunnelPlanner {
    private final Network network;
    private final Arc protects;
    private final int tolerated;
    private final ProtectionTree switchTree;
    private final Failure switchFailure;
    private final Variant variant;

    TunnelPlanner(Network network, Arc protects, int tolerated, ProtectionTree switchTree, Variant variant) {
        this.network = network;
        this.protects = protects;
        this.tolerated = tolerated;
        this.switchTree = switchTree;
        this.switchFailure = Failure.of(network, protects.dst());
        this.variant = variant;
    }

    /** Starts on the preferred path, if there is one and it is clear of the arc's risks. */
    Detour plan(List<Arc> preferred, Risks risks) {
        Set<Failure> suspects = new LinkedHashSet<>(List.of(switchFailure));
        risks.with(protects.cable()).stream()
                .filter(risk -> !risk.contains(protects.src()))
                .forEach(suspects::add);
        Evidence evidence = new Evidence(protects.cable(), List.copyOf(suspects));
        List<Arc> path = towardsEnd(protects.src(), evidence, preferred);
        Tunnel first = path.isEmpty()
                ? giveUp(protects.src(), evidence, false)
                : Tunnel.arriving(path, fallbacks(path, evidence, true));
        return new Detour(protects, first, switchTree, evidence.suspects);
    }

    /** The flag says whether that switch can take its copy early. */
    private Tunnel from(Switch at, Evidence evidence, boolean early) {
        List<Arc> path = towardsEnd(at, evidence, List.of());
        return path.isEmpty() ? giveUp(at, evidence, early) : Tunnel.arriving(path, fallbacks(path, evidence, false));
    }

    /** Serving early takes a rule in every tree, so only an arc's first tunnel does. */
    private List<Tunnel> fallbacks(List<Arc> path, Evidence before, boolean first) {
        List<Tunnel> fallbacks = new ArrayList<>();
        Evidence evidence = before;
        for (Arc arc : path) {
            fallbacks.add(
                    evidence.hasCrossed(arc)
                            ? Tunnel.NONE
                            : from(
                                    arc.src(),
                                    evidence.meeting(arc),
                                    first && arc.dst().equals(protects.dst())));
            evidence = evidence.crossing(arc);
        }
        return fallbacks;
    }

    /** Clear of as many of the suspects as leave a path together; empty if the end must be given up. */
    private List<Arc> towardsEnd(Switch at, Evidence evidence, List<Arc> preferred) {
        Set<Cable> avoided = evidence.dead;
        List<Arc> path = preferred.isEmpty() && avoided.size() <= tolerated ? shortest(at, avoided) : preferred;
        for (Failure suspect : evidence.suspects) {
            if (!suspect.contains(protects.dst())) {
                Set<Cable> more = Sets.union(avoided, suspect.cables());
                List<Arc> clear =
                        path.isEmpty() || path.stream().anyMatch(suspect::contains) ? shortest(at, more) : path;
                if (!clear.isEmpty()) {
                    path = clear;
                    avoided = more;
                }
            }
        }
        return path;
    }

    /** One-way links come last: beyond one, a flood may find no way back to the other neighbours. */
    private List<Arc> shortest(Switch at, Set<Cable> avoided) {
        BitSet barred = new BitSet();
        avoided.forEach(cable -> barred.set(cable.index()));
        ShortestPaths paths = over(
                at, arc -> !barred.get(arc.cable().index()) && arc.reverse().isPresent());
        if (!paths.reaches(protects.dst()) && Protection.hasOneWayLinks(network)) {
            paths = over(at, arc -> !barred.get(arc.cable().index()));
        }
        return paths.reaches(protects.dst()) ? paths.path(protects.dst()) : List.of();
    }

    private ShortestPaths over(Switch at, Predicate<Arc> usable) {
        return ShortestPaths.from(network, at, arc -> usable.test(arc) ? arc.metric() : Double.POSITIVE_INFINITY);
    }

    private Tunnel giveUp(Switch at, Evidence evidence, boolean early) {
        if (evidence.suspects.isEmpty()) {
            return Tunnel.NONE;
        }
        if (evidence.suspects.equals(List.of(switchFailure))) {
            return flood(at, switchTree, evidence, early);
        }
        // Who must be flooded depends on what is cut off, so suspects that differ in that are told apart first.
        ShortestPaths safe = over(at, evidence::isSafe);
        Optional<Arc> telling = network.arcs().stream()
                .filter(arc -> safe.reaches(arc.src()) && !safe.reaches(arc.dst()) && evidence.isTelling(arc))
                .min(Comparator.comparingDouble(arc -> safe.distance(arc.src())));
        if (telling.isPresent()) {
            Arc probed = telling.get();
            List<Arc> path = ImmutableList.copyOf(Iterables.concat(safe.path(probed.src()), List.of(probed)));
            return Tunnel.probing(
                    path, fallbacks(path, evidence, false), giveUp(probed.dst(), evidence.crossing(probed), false));
        }
        ProtectionTree tree = ProtectionTree.round(network, cutOff(safe), evidence::isSafe, variant);
        return flood(at, tree, evidence, early && tree.cutOff().size() == 1);
    }

    /** The arc's end, and the switches out of reach that a tree can pass from there. */
    private Set<Switch> cutOff(ShortestPaths safe) {
        Set<Switch> found = new LinkedHashSet<>();
        Deque<Switch> pending = new ArrayDeque<>(List.of(protects.dst()));
        while (!pending.isEmpty()) {
            Switch at = pending.pop();
            if (!safe.reaches(at) && found.add(at)) {
                pending.addAll(network.neighbours(at));
            }
        }
        return found;
    }

    private Tunnel flood(Switch at, ProtectionTree tree, Evidence evidence, boolean early) {
        List<Arc> onTree = tree.arcsFrom(at);
        if (early
                || at.equals(protects.src())
                || (!onTree.isEmpty() && !tree.neighbours().contains(at))) {
            return Tunnel.flooding(List.of(), at, tree);
        }
        if (!onTree.isEmpty()) {
            // This switch may need a copy itself, so the next one floods, and sends it one back.
            return Tunnel.flooding(onTree.subList(0, 1), onTree.get(0).dst(), tree);
        }
        ShortestPaths safe = over(at, evidence::isSafe);
        return tree.switches().stream()
                .filter(safe::reaches)
                .min(Comparator.comparingDouble(safe::distance))
                .map(nearest -> Tunnel.flooding(safe.path(nearest), nearest, tree))
                .orElse(Tunnel.NONE);
    }
}
