package org.backstop.disaster.plan;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** How many streams pass each switch, and paths that keep off the busiest without growing too long. */
final class Loads {
    /** Below this share of the peak a switch is not worth a search for a way round. */
    private static final double BUSY = 0.7;
    /** What a link into the busiest switch costs extra, in multiples of its metric, if the stretch allows it. */
    private static final double FULL_TOLL = 8;

    private static final int STEEPNESS = 8;

    private final Network network;
    private final double maxStretch;
    private final int[] load;

    Loads(Network network, double maxStretch) {
        this.network = network;
        this.maxStretch = maxStretch;
        this.load = new int[network.switches().size()];
    }

    /** Counts a path in, or with a negative count out again. */
    void add(List<Arc> path, int count) {
        if (!path.isEmpty()) {
            load[path.get(0).src().index()] += count;
        }
        path.forEach(arc -> load[arc.dst().index()] += count);
    }

    /**
     * Paths to a target from some sources, none longer than {@code maxStretch} times the shortest. If the full toll
     * breaks that bound, a toll of {@code maxStretch - 1} is used, under which no path can.
     *
     * @param shortest the paths to the target by metric, which must reach all sources
     * @param metric that metric
     */
    ShortestPaths balanced(
            Switch target, Collection<Switch> sources, ShortestPaths shortest, ToDoubleFunction<Arc> metric) {
        double peak = Math.max(1, Arrays.stream(load).max().orElse(0));
        if (maxStretch == 1
                || sources.stream()
                        .flatMap(source -> shortest.path(source).stream())
                        .allMatch(arc ->
                                arc.dst().equals(target) || load[arc.dst().index()] < BUSY * peak)) {
            return shortest;
        }
        double[] crowding = Arrays.stream(load)
                .mapToDouble(streams -> StrictMath.pow(streams / peak, STEEPNESS))
                .toArray();
        ShortestPaths bold = withToll(target, metric, crowding, FULL_TOLL);
        return sources.stream()
                        .allMatch(source -> bold.path(source).stream()
                                        .mapToDouble(Arc::metric)
                                        .sum()
                                <= maxStretch * shortest.distance(source))
                ? bold
                : withToll(target, metric, crowding, maxStretch - 1);
    }

    private ShortestPaths withToll(Switch target, ToDoubleFunction<Arc> metric, double[] crowding, double toll) {
        return ShortestPaths.to(
                network,
                target,
                arc -> metric.applyAsDouble(arc)
                        * (1 + toll * crowding[arc.dst().index()]));
    }
}
