package org.backstop.detour.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * The cheapest backup path for one fault, by the first two terms of objective 1 and a cost per arc.
 *
 * <p>It is an A* search from the destination. The switches before the failure start out closed, and are opened one by
 * one from the failure towards the source; each is then tried as the reroute switch, by a path that cannot touch the
 * primary path before it. Every opening only continues the same search, which usually makes it O(m log n) in all. For
 * use by one thread.
 *
 * <p>{@link ShortestPaths} cannot be resumed, and would have to run once for each reroute switch. A single run of it
 * already took 1.8 times the processor time of this whole search on Cogentco, and 2.3 times on Kdl.
 */
final class BackupSearch {
    private static final double INFINITE = Double.POSITIVE_INFINITY;
    private static final double ROUNDING = 1e-12;

    private final Graph graph;
    private final double[] distance;
    private final int[] next;
    private final int[] reached;
    private final int[] closed;
    private final int[] before;
    private final double[][] leastFrom;
    private final NodeHeap heap;
    private int run;
    private double cost;

    BackupSearch(Graph graph) {
        this.graph = graph;
        int nodes = graph.into.length;
        distance = new double[nodes];
        next = new int[nodes];
        reached = new int[nodes];
        closed = new int[nodes];
        before = new int[graph.tail.length];
        leastFrom = new double[nodes][];
        heap = new NodeHeap(nodes);
    }

    boolean exists(Demand demand, Fault fault) {
        // Any path will do, so a high price on going back ends the search at the first.
        return find(demand, fault, new Weights(distance.length, 1, 0), false, arc -> 0) != null;
    }

    /** The cost of the path found last. */
    double cost() {
        return cost;
    }

    /**
     * The path, or null if there is none of finite cost.
     *
     * @param lenient whether {@link Weights#excess} is charged for one backward hop at most, which the paper's model
     *     cannot undercut
     * @param extra not negative
     */
    int[] find(Demand demand, Fault fault, Weights weights, boolean lenient, IntToDoubleFunction extra) {
        int[] primary = demand.primary;
        double perHop = weights.length() * fault.hops();
        double discount = weights.reverse() - weights.excess();
        IntToDoubleFunction arcCost = arc -> fault.avoidedCables.get(graph.cable[arc])
                ? INFINITE
                : perHop * graph.length[arc] - (before[arc] == run ? discount : 0) + extra.applyAsDouble(arc);
        double[] least = leastFrom(graph.tail[primary[0]]);
        open(primary, fault);
        double[] prefix = new double[fault.first + 1];
        prefix[0] = discount * fault.first;
        for (int k = 0; k < fault.first; k++) {
            prefix[k + 1] = prefix[k] + arcCost.applyAsDouble(primary[k]);
        }
        int target = graph.head[primary[primary.length - 1]];
        label(target, 0, -1, perHop * least[target]);
        int[] best = null;
        cost = INFINITE;
        for (int r = fault.first; r >= fault.earliest; r--) {
            double back = weights.excess() * (lenient ? Math.min(1, fault.first - r) : fault.first - r);
            int at = graph.tail[primary[r]];
            closed[at] = 0;
            for (int arc : graph.outOf[at]) {
                if (reached[graph.head[arc]] == run) {
                    relax(arc, arcCost, perHop * least[at]);
                }
            }
            while (true) {
                if (reached[at] == run && prefix[r] + back + distance[at] < cost - ROUNDING) {
                    cost = prefix[r] + back + distance[at];
                    best = path(primary, r);
                }
                if (heap.isEmpty() || heap.leastKey() + back >= cost - ROUNDING || prefix[r] == INFINITE) {
                    break;
                }
                for (int arc : graph.into[heap.pop()]) {
                    if (closed[graph.tail[arc]] != run) {
                        relax(arc, arcCost, perHop * least[graph.tail[arc]]);
                    }
                }
            }
        }
        cost += weights.reverse() * fault.fixedReverseHops();
        return best;
    }

    private void open(int[] primary, Fault fault) {
        run++;
        heap.clear();
        for (int node : fault.avoidedSwitches) {
            closed[node] = run;
        }
        for (int k = 0; k <= fault.first; k++) {
            closed[graph.tail[primary[k]]] = run;
            before[primary[k]] = run;
        }
    }

    private void relax(int arc, IntToDoubleFunction arcCost, double estimate) {
        int from = graph.tail[arc];
        double known = reached[from] == run ? distance[from] : INFINITE;
        if (distance[graph.head[arc]] < known) {
            double through = distance[graph.head[arc]] + arcCost.applyAsDouble(arc);
            if (through < known - ROUNDING) {
                label(from, through, arc, estimate);
            }
        }
    }

    private void label(int node, double value, int arc, double estimate) {
        reached[node] = run;
        distance[node] = value;
        next[node] = arc;
        heap.lower(node, value + estimate);
    }

    private int[] path(int[] primary, int reroute) {
        int start = next[graph.tail[primary[reroute]]];
        int length = reroute;
        for (int arc = start; arc >= 0; arc = next[graph.head[arc]]) {
            length++;
        }
        int[] path = Arrays.copyOf(primary, length);
        for (int arc = start, k = reroute; arc >= 0; arc = next[graph.head[arc]]) {
            path[k++] = arc;
        }
        return path;
    }

    /** By switch, the length of the shortest path to it in the healthy network, which no backup path can beat. */
    private double[] leastFrom(int source) {
        if (leastFrom[source] == null) {
            List<Switch> switches = graph.network.switches();
            ShortestPaths paths =
                    ShortestPaths.from(graph.network, switches.get(source), arc -> graph.length[arc.index()]);
            leastFrom[source] = switches.stream()
                    .mapToDouble(at -> paths.reaches(at) ? paths.distance(at) : 0)
                    .toArray();
        }
        return leastFrom[source];
    }
}
