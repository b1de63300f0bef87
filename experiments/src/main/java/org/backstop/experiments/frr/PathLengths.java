package org.backstop.experiments.frr;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.Protection;

/**
 * The path lengths of the paper's Tables 2 and 4, in hops, by its equations (1) to (3). A "before" figure is a mean
 * over pairs of switches. The others are means over every pair and every element on its path whose failure leaves a
 * path.
 */
final class PathLengths {
    /** The lengths while the switches recover, which depend on the protection. */
    static final class During {
        final IntSummaryStatistics link = new IntSummaryStatistics();
        final IntSummaryStatistics detourAndTree = new IntSummaryStatistics();
        final IntSummaryStatistics treeOnly = new IntSummaryStatistics();
    }

    final IntSummaryStatistics beforeLink = new IntSummaryStatistics();
    final IntSummaryStatistics afterLink = new IntSummaryStatistics();
    final IntSummaryStatistics beforeSwitch = new IntSummaryStatistics();
    final IntSummaryStatistics afterSwitch = new IntSummaryStatistics();

    private final Network network;
    private final List<ShortestPaths> trees = new ArrayList<>();

    /** Takes two runs of Dijkstra's algorithm for each source and switch. */
    PathLengths(Network network, List<Switch> sources) {
        this.network = network;
        sources.forEach(this::add);
    }

    private void add(Switch source) {
        ShortestPaths paths = ShortestPaths.from(network, source, Arc::metric);
        trees.add(paths);
        Map<Arc, ShortestPaths> withoutLink = new HashMap<>();
        Map<Arc, ShortestPaths> withoutEnd = new HashMap<>();
        for (Switch target : targets(paths)) {
            List<Arc> path = paths.path(target);
            beforeLink.accept(path.size());
            if (path.size() > 1) {
                beforeSwitch.accept(path.size());
            }
            for (Arc arc : path) {
                count(afterLink, target, withoutLink.computeIfAbsent(arc, same -> avoiding(source, arc::equals)));
            }
            for (Arc arc : path.subList(0, path.size() - 1)) {
                Predicate<Arc> dead = other -> other.dst().index() == arc.dst().index();
                count(afterSwitch, target, withoutEnd.computeIfAbsent(arc, same -> avoiding(source, dead)));
            }
        }
    }

    private List<Switch> targets(ShortestPaths paths) {
        return network.switches().stream()
                .filter(at -> paths.via(at).isPresent())
                .collect(toList());
    }

    private ShortestPaths avoiding(Switch source, Predicate<Arc> dead) {
        return ShortestPaths.from(network, source, arc -> dead.test(arc) ? Double.POSITIVE_INFINITY : arc.metric());
    }

    private static void count(IntSummaryStatistics lengths, Switch target, ShortestPaths paths) {
        if (paths.reaches(target)) {
            lengths.accept(paths.hops(target));
        }
    }

    During during(Protection protection) {
        During lengths = new During();
        Map<List<Switch>, Optional<Integer>> known = new HashMap<>();
        Function<List<Switch>, Optional<Integer>> flooded = key -> known.computeIfAbsent(
                key,
                same -> protection.tree(key.get(1)).path(key.get(0), key.get(2)).map(List::size));
        for (ShortestPaths paths : trees) {
            for (Switch target : targets(paths)) {
                List<Arc> path = paths.path(target);
                for (int i = 0; i < path.size(); i++) {
                    Arc arc = path.get(i);
                    Detour detour = protection.detour(arc);
                    if (detour.exists()) {
                        lengths.link.accept(path.size() - 1 + detour.arcs().size());
                    }
                    if (i + 1 < path.size()) {
                        Switch child = path.get(i + 1).dst();
                        int rest = path.size() - 2;
                        int lead = Math.max(0, detour.arcs().size() - 1);
                        flooded.apply(List.of(arc.src(), arc.dst(), child))
                                .ifPresent(hops -> lengths.treeOnly.accept(rest + hops));
                        flooded.apply(List.of(detour.floodsFrom(), arc.dst(), child))
                                .ifPresent(hops -> lengths.detourAndTree.accept(rest + lead + hops));
                    }
                }
            }
        }
        return lengths;
    }
}
