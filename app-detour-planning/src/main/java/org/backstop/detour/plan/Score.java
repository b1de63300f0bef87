package org.backstop.detour.plan;

import java.util.Arrays;
import java.util.BitSet;

/** The objectives' values for backup paths given by demand and fault. A fault without a path adds nothing. */
final class Score {
    private Score() {}

    /** Objective 1 with the hops that packets really go back, up to the switch where the backup path first leaves. */
    static double travelled(Instance instance, int[][][] backups) {
        return weighted(instance, backups, true);
    }

    /** The model's objective as the paper defines it, so that it can be compared with any solver's. */
    static double paper(Instance instance, int[][][] backups) {
        if (instance.options.model() == Model.CONGESTION) {
            return LoadCost.total(instance.graph, instance.loads(backups).peaks());
        }
        return weighted(instance, backups, false) - cycles(instance, backups);
    }

    private static double weighted(Instance instance, int[][][] backups, boolean travelled) {
        Weights weights = instance.options.weights();
        double sum = 0;
        for (int d = 0; d < backups.length; d++) {
            Demand demand = instance.demands.get(d);
            BitSet links = new BitSet();
            for (int f = 0; f < backups[d].length; f++) {
                Fault fault = demand.faults.get(f);
                int[] path = backups[d][f];
                if (path != null) {
                    int back = travelled ? fault.first - demand.reroute(path) : demand.skipped(fault, path);
                    sum += weights.reverse() * (back + fault.fixedReverseHops());
                    sum += weights.length() * fault.hops() * instance.graph.length(path);
                    Arrays.stream(path).forEach(links::set);
                }
            }
            Arrays.stream(demand.primary).forEach(links::clear);
            sum += weights.links() * links.cardinality();
        }
        return sum;
    }

    /**
     * Equation 11 allows a cycle that does not touch the path, and equation 12 counts a primary link on such a cycle as
     * kept. This is what the model gains by a cycle over each skipped link and back, where there is room for it.
     */
    private static double cycles(Instance instance, int[][][] backups) {
        Weights weights = instance.options.weights();
        if (weights.reverse() <= 2 * weights.length() + weights.links()) {
            return 0;
        }
        Graph graph = instance.graph;
        Loads loads = instance.loads(backups);
        double gain = 0;
        for (int d = 0; d < backups.length; d++) {
            Demand demand = instance.demands.get(d);
            for (int f = 0; f < backups[d].length; f++) {
                if (backups[d][f] != null) {
                    gain += addCycles(graph, weights, loads, demand, demand.faults.get(f), backups[d][f]);
                }
            }
        }
        return gain;
    }

    private static double addCycles(Graph graph, Weights weights, Loads loads, Demand demand, Fault fault, int[] path) {
        BitSet taken = new BitSet();
        Arrays.stream(path).forEach(arc -> taken.set(graph.tail[arc]));
        double gained = 0;
        for (int k = demand.reroute(path); k < fault.first; k++) {
            int arc = demand.primary[k];
            int[] cycle = {arc, graph.arc(arc).reverse().orElseThrow().index()};
            double gain = weights.reverse() - weights.length() * graph.length(cycle) - weights.links();
            if (gain > 0
                    && Arrays.stream(cycle)
                            .allMatch(a -> !taken.get(graph.tail[a]) && loads.hasRoom(fault, a, demand.mbps))) {
                taken.set(graph.head[arc]);
                loads.protect(demand, fault, cycle, 1);
                gained += gain;
            }
        }
        return gained;
    }
}
