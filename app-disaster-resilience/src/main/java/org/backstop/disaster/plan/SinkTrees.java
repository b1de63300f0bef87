package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * Lays the trees of one {@link RimPlan}. After a failure the routes that stand stay, and the others take the shortest
 * way to them. In a network that has lost several links, the routes that are free to move avoid the busy switches.
 */
final class SinkTrees {
    /** How the links differ from the previous plan's. */
    enum Change {
        NONE,
        LOST,
        /** Some are back, but not all. */
        REGAINED,
        OTHER
    }

    private final Network network;
    private final double maxStretch;
    private final Rims rims;
    private final Change change;
    private final int version;

    /** The version is for the routes that move. */
    SinkTrees(Network network, Options options, Rims rims, Change change, int version) {
        this.network = network;
        this.maxStretch = options.maxStretch;
        this.rims = rims;
        this.change = change;
        this.version = version;
    }

    /** The two must be cut from the same network. Once it is whole again, trees owe nothing to their past. */
    static Change between(Network before, Network now) {
        if (before.sameTopology(now)) {
            return Change.NONE;
        }
        if (holdsAll(before, now)) {
            return Change.LOST;
        }
        return holdsAll(now, before) && cablesDown(now) > 0 ? Change.REGAINED : Change.OTHER;
    }

    private static boolean holdsAll(Network larger, Network smaller) {
        return smaller.cables().stream()
                .allMatch(cable -> larger.findCable(cable.key()).isPresent());
    }

    private static int cablesDown(Network network) {
        return network.whole().cables().size() - network.cables().size();
    }

    /** A tree for each set of streams, given the previous plan's destinations under the same keys. */
    <K> Map<K, SinkTree> lay(Map<K, List<Stream>> sets, Map<K, Destination> before) {
        Map<K, SinkTree> trees = Maps.newHashMapWithExpectedSize(sets.size());
        Map<K, Job> jobs = new LinkedHashMap<>();
        sets.forEach((key, streams) -> {
            SinkTree old = change == Change.OTHER || !before.containsKey(key)
                    ? null
                    : before.get(key).tree();
            if (old != null && change == Change.NONE) {
                trees.put(key, old);
            } else {
                Job job = new Job(streams, old);
                jobs.put(key, job);
                trees.put(key, job.tree(job.direct));
            }
        });
        if (!jobs.isEmpty() && cablesDown(network) > 1) {
            Loads loads = new Loads(network, maxStretch);
            BiConsumer<K, Integer> count = (key, sign) ->
                    sets.get(key).forEach(stream -> loads.add(trees.get(key).path(Routes.source(stream)), sign));
            sets.keySet().forEach(key -> count.accept(key, 1));
            jobs.forEach((key, job) -> {
                count.accept(key, -1);
                ShortestPaths balanced = loads.balanced(job.root, job.sources, job.direct, job.metric);
                if (job.isWithinStretch(balanced)) {
                    trees.put(key, job.tree(balanced));
                }
                count.accept(key, 1);
            });
        }
        return trees;
    }

    /** A tree that has to be laid, or laid again. */
    private final class Job {
        final Switch root;
        final Set<Switch> sources;
        /** Infinite on the arcs by which a switch would leave a route that stands. */
        ToDoubleFunction<Arc> metric = Arc::metric;
        /** The shortest paths under that metric. */
        ShortestPaths direct;

        private final List<Arc> chosen;
        private final ShortestPaths shortest;
        /** Null if the tree starts anew. */
        private SinkTree old;

        Job(List<Stream> streams, SinkTree previous) {
            root = Routes.target(streams.get(0));
            chosen = Routes.chosen(network, streams.get(0));
            shortest = ShortestPaths.to(network, root, Arc::metric);
            sources = streams.stream()
                    .map(Routes::source)
                    .filter(shortest::reaches)
                    .collect(toSet());
            direct = shortest;
            old = previous;
            if (previous != null && change == Change.LOST) {
                BitSet standing = previous.standingIn(network);
                ToDoubleFunction<Arc> staying =
                        arc -> standing.get(arc.src().index()) && !arc.equals(previous.next(arc.src()))
                                ? Double.POSITIVE_INFINITY
                                : arc.metric();
                ShortestPaths kept = ShortestPaths.to(network, root, staying);
                if (isWithinStretch(kept)) {
                    metric = staying;
                    direct = kept;
                } else {
                    old = null;
                }
            }
        }

        /** A path that the operator chose may have any length. */
        boolean isWithinStretch(ShortestPaths routes) {
            return !chosen.isEmpty()
                    || sources.stream()
                            .allMatch(source -> routes.path(source).stream()
                                            .mapToDouble(Arc::metric)
                                            .sum()
                                    <= maxStretch * shortest.distance(source) * (1 + 1e-9));
        }

        SinkTree tree(ShortestPaths routes) {
            return new SinkTree(rims, root, shortest, routes, chosen, old, version);
        }
    }
}
