package org.backstop.detour.plan;

import java.util.BitSet;
import java.util.List;

/**
 * Solves an instance in pure Java, with a lower bound. Each demand starts on the paths that are best for it alone, or
 * on those it has; capacity is then negotiated, first among the demands that are new and only then among all.
 */
final class FastPlanner {
    private FastPlanner() {}

    /**
     * The paths that fit or, if none were found, the last attempt.
     *
     * @param ideals by demand, its best paths when capacity is ample
     * @param start by demand, a path for every fault
     * @param open the demands whose paths are not in use yet
     */
    static Solution solve(Instance instance, BackupSearch search, List<Choice> ideals, int[][][] start, BitSet open) {
        Graph graph = instance.graph;
        Weights weights = instance.options.weights();
        boolean congestion = instance.options.model() == Model.CONGESTION;
        double bound = 0;
        for (Choice ideal : ideals) {
            bound += ideal.bound;
        }
        if (!congestion && instance.isAmple()) {
            return Solution.of(start, Double.NaN, bound);
        }
        DemandSolver solver = new DemandSolver(graph, weights, search);
        Negotiation negotiation = new Negotiation(instance, solver, graph.usable, start);
        BitSet movable = (BitSet) open.clone();
        boolean tight = !negotiation.loads().overflows().isEmpty();
        if (tight) {
            boolean fits = negotiation.settle(movable);
            if (!fits && movable.cardinality() < start.length) {
                movable.set(0, start.length);
                negotiation = new Negotiation(instance, solver, graph.usable, start);
                fits = negotiation.settle(movable);
            }
            if (!fits) {
                return new Solution(negotiation.backups(), false, Double.NaN, bound);
            }
            negotiation.polish(movable, ideals);
        }
        int[][][] backups = negotiation.backups();
        if (congestion) {
            backups = new CongestionAvoidance(instance, search, backups).improve(movable);
            double objective = LoadCost.total(graph, instance.loads(backups).peaks());
            return Solution.of(backups, objective, new PriceBound(instance, solver, ideals).below(objective));
        }
        if (tight && movable.cardinality() == start.length) {
            double objective = Score.paper(instance, backups);
            bound = graph.tighten(weights, new PriceBound(instance, solver, ideals).below(objective));
        }
        return Solution.of(backups, Double.NaN, bound);
    }
}
