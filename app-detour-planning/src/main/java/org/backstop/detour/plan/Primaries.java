package org.backstop.detour.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/** Places primary paths one after another: as given, or the shortest by metric that has room. */
final class Primaries {
    private final Graph graph;
    private final double[] load;

    Primaries(Graph graph) {
        this.graph = graph;
        this.load = new double[graph.tail.length];
    }

    void reserve(int[] path, double mbps) {
        for (int arc : path) {
            load[arc] += mbps;
        }
    }

    /**
     * Chooses and reserves a path; null if the ends are not connected. A given path that has lost a link is passed
     * over. If no path has room it is the shortest, for which admission then has to answer.
     */
    int[] place(Stream stream, double mbps) {
        int[] path = given(stream.path(), mbps);
        path = path != null
                ? path
                : shortest(stream, arc -> hasRoom(arc, mbps) ? arc.metric() : Double.POSITIVE_INFINITY);
        path = path != null ? path : shortest(stream, Arc::metric);
        if (path != null) {
            reserve(path, mbps);
        }
        return path;
    }

    /** The shortest path with room that none of the failures cuts, or null. It reserves nothing. */
    int[] clearOf(Collection<Failure> failures, Stream stream, double mbps) {
        return shortest(
                stream,
                arc -> hasRoom(arc, mbps) && failures.stream().noneMatch(failure -> failure.contains(arc))
                        ? arc.metric()
                        : Double.POSITIVE_INFINITY);
    }

    private boolean hasRoom(Arc arc, double mbps) {
        return load[arc.index()] + mbps <= graph.usable[arc.index()] + Graph.SLACK;
    }

    private int[] given(List<Switch> switches, double mbps) {
        List<Arc> path = new ArrayList<>();
        for (int i = 1; i < switches.size(); i++) {
            graph.network.arcsBetween(switches.get(i - 1), switches.get(i)).stream()
                    .min(Comparator.comparing((Arc arc) -> !hasRoom(arc, mbps)).thenComparingDouble(Arc::metric))
                    .ifPresent(path::add);
        }
        return path.size() == switches.size() - 1 ? Graph.indexes(path) : null;
    }

    private int[] shortest(Stream stream, ToDoubleFunction<Arc> weight) {
        Switch target = stream.receivers().get(0).attachment();
        ShortestPaths paths = ShortestPaths.from(graph.network, stream.source().attachment(), weight);
        return paths.reaches(target) ? Graph.indexes(paths.path(target)) : null;
    }
}
