package org.backstop.disaster.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * Algorithm 2 of the paper: joins what is left of a pair's installed routes into a path, and prefers switches that
 * carry few rerouted paths so far. One shortest-path search per pair. For use on one failure, by one thread.
 */
final class Splicer {
    private final Network left;
    private final Options options;
    /** The paper's R', by switch index. */
    private final int[] rerouted;

    Splicer(Network left, Options options) {
        this.left = left;
        this.options = options;
        this.rerouted = new int[left.switches().size()];
    }

    /** Counts a rerouted path once at each of its switches; the paper's loop counts the inner ones twice. */
    void count(List<Arc> path, int streams) {
        rerouted[path.get(0).src().index()] += streams;
        path.forEach(arc -> rerouted[arc.dst().index()] += streams);
    }

    private double weight(Arc arc) {
        return options.balance
                ? (rerouted[arc.src().index()] + rerouted[arc.dst().index()]) / 2.0
                : arc.metric();
    }

    /** Empty if the pieces do not join up and no whole new path is allowed or left. */
    Optional<Splice> splice(BackupRoutes routes, int streams) {
        BitSet installed = new BitSet();
        routes.arcs().forEach(arc -> installed.set(arc.index()));
        Optional<Splice> splice = search(
                        routes, arc -> installed.get(arc.index()) ? weight(arc) : Double.POSITIVE_INFINITY)
                .map(path -> new Splice(routes, path, points(routes, path)));
        if (splice.isEmpty() && options.newPaths) {
            splice = search(routes, this::weight).map(path -> new Splice(routes, path, List.of()));
        }
        splice.ifPresent(found -> count(found.path(), streams));
        return splice;
    }

    private Optional<List<Arc>> search(BackupRoutes routes, ToDoubleFunction<Arc> weight) {
        Switch source = routes.primary().get(0).src();
        ShortestPaths paths = ShortestPaths.to(left, routes.receiver().attachment(), weight);
        return paths.reaches(source) ? Optional.of(paths.path(source)) : Optional.empty();
    }

    /** The fewest splice points for a path: each takes the configuration that follows it farthest. */
    private static List<Splice.Point> points(BackupRoutes routes, List<Arc> path) {
        List<Splice.Point> points = new ArrayList<>();
        for (int start = 0; start < path.size(); ) {
            int best = 0;
            int farthest = start;
            for (int i = 0; i < routes.nextHops().size(); i++) {
                Map<Switch, Arc> next = routes.nextHops().get(i);
                int end = start;
                while (end < path.size()
                        && path.get(end).equals(next.get(path.get(end).src()))) {
                    end++;
                }
                if (end > farthest) {
                    best = i;
                    farthest = end;
                }
            }
            points.add(new Splice.Point(path.get(start), best));
            start = farthest;
        }
        return points;
    }
}
