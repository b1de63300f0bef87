package org.backstop.detour.plan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Objective 1 for one demand, with prices in place of capacities.
 *
 * <p>Only equation 13 ties a demand's backup paths together. Relaxing it splits each link's weight w<sub>z</sub> into
 * shares, one per fault, and leaves a shortest path per fault; the sum of these is a lower bound for any split.
 * Projected subgradient steps move the shares towards the faults that use the link, and a local search turns the
 * relaxed paths into solutions. It stops when the two meet, or after a number of steps that shrinks with the size of
 * the problem. For use by one thread.
 */
final class DemandSolver {
    private static final int MOST_STEPS = 80;
    /** Faults times arcs times steps. */
    private static final int WORK = 50_000;

    private final Graph graph;
    private final Weights weights;
    private final BackupSearch search;
    /** A cost per length too small to matter, so that of equal paths the shortest wins. */
    private final double tieBreak;
    /** By arc, how many paths of the demand use it, its primary path included. */
    private final int[] users;

    private final double[][] shares;

    DemandSolver(Graph graph, Weights weights, BackupSearch search) {
        this.graph = graph;
        this.weights = weights;
        this.search = search;
        this.tieBreak = 1e-7 * weights.unit();
        this.users = new int[graph.tail.length];
        this.shares = new double[users.length][];
    }

    /** The best paths when capacity is ample, with a bound that holds for the paper's model. */
    Choice ideal(Demand demand) {
        Choice choice = solve(demand, Prices.FREE, false, MOST_STEPS);
        return weights.excess() == 0
                ? choice
                : new Choice(choice.backups, choice.cost, solve(demand, Prices.FREE, true, MOST_STEPS).bound);
    }

    /**
     * The best paths found and a bound, both with the prices; null if the prices bar every path of some fault.
     *
     * @param lenient see {@link BackupSearch#find}
     */
    Choice solve(Demand demand, Prices prices, boolean lenient, int mostSteps) {
        int faults = demand.faults.size();
        int steps = Math.max(1, Math.min(mostSteps, WORK / Math.max(1, faults * users.length)));
        int[][] best = null;
        double least = Double.POSITIVE_INFINITY;
        double bound = 0;
        double boldness = 2;
        Arrays.fill(shares, null);
        for (int step = 0; step < steps; step++) {
            int[][] paths = new int[faults][];
            double relaxed = relax(demand, prices, lenient, paths);
            if (relaxed == Double.POSITIVE_INFINITY) {
                return null;
            }
            boldness *= relaxed > bound ? 1 : 0.9;
            bound = Math.max(bound, relaxed);
            // Every other step grows the solution from one relaxed path, which the others then tend to share.
            int[][] start = paths.clone();
            for (int f = 0; step % 2 == 1 && f < faults; f++) {
                start[f] = f == step / 2 % faults ? paths[f] : null;
            }
            int[][] found = improve(demand, start, prices);
            double cost = cost(demand, found, prices);
            if (cost < least - tieBreak / 2) {
                least = cost;
                best = found;
            }
            double proven = prices == Prices.FREE ? graph.tighten(weights, bound) : bound;
            if (least - proven < 1e-3 * weights.unit() || !shift(demand, paths, boldness * (least - relaxed))) {
                break;
            }
        }
        return new Choice(best, least, prices == Prices.FREE ? graph.tighten(weights, bound) : bound);
    }

    private double relax(Demand demand, Prices prices, boolean lenient, int[][] paths) {
        double sum = 0;
        double even = weights.links() / paths.length;
        count(demand.primary, 1);
        for (int f = 0; f < paths.length; f++) {
            Fault fault = demand.faults.get(f);
            int own = f;
            paths[f] = search.find(demand, fault, weights, lenient, arc -> {
                double share = shares[arc] == null ? even : shares[arc][own];
                return prices.of(demand, fault, arc) + (users[arc] > 0 ? 0 : share);
            });
            sum += search.cost();
        }
        count(demand.primary, -1);
        return sum;
    }

    /** One subgradient step, meant to gain that much. False if the shares are as good as they can be. */
    private boolean shift(Demand demand, int[][] paths, double gain) {
        Map<Integer, BitSet> usedBy = new HashMap<>();
        for (int f = 0; f < paths.length; f++) {
            for (int arc : paths[f]) {
                usedBy.computeIfAbsent(arc, a -> new BitSet()).set(f);
            }
        }
        Arrays.stream(demand.primary).forEach(usedBy::remove);
        double norm = 0;
        for (Map.Entry<Integer, BitSet> entry : usedBy.entrySet()) {
            double[] split = shares[entry.getKey()];
            int using = entry.getValue().cardinality();
            int paying = 0;
            for (int f = entry.getValue().nextClearBit(0);
                    f < paths.length;
                    f = entry.getValue().nextClearBit(f + 1)) {
                paying += split == null || split[f] > 0 ? 1 : 0;
            }
            norm += (double) using * paying / (using + paying);
        }
        if (norm == 0 || weights.links() == 0) {
            return false;
        }
        double length = gain / norm;
        usedBy.forEach((arc, faults) -> {
            if (shares[arc] == null) {
                shares[arc] = new double[paths.length];
                Arrays.fill(shares[arc], weights.links() / paths.length);
            }
            faults.stream().forEach(f -> shares[arc][f] += length);
            project(shares[arc], weights.links());
        });
        return true;
    }

    /** Moves the values, whose sum is at least the total, to the nearest that are not negative and have that sum. */
    private static void project(double[] values, double total) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double sum = 0;
        double cut = 0;
        for (int n = 1; n <= sorted.length && (n == 1 || sorted[sorted.length - n] > cut); n++) {
            sum += sorted[sorted.length - n];
            cut = (sum - total) / n;
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(0, values[i] - cut);
        }
    }

    /**
     * Reroutes one fault at a time, with the links of the others free, until none gains. Paths that are null are
     * filled in, and stay null if the prices bar them.
     */
    int[][] improve(Demand demand, int[][] start, Prices prices) {
        int[][] paths = start.clone();
        count(demand.primary, 1);
        Arrays.stream(paths).forEach(path -> count(path, 1));
        for (int f = 0, calm = 0; calm < paths.length; f = (f + 1) % paths.length, calm++) {
            Fault fault = demand.faults.get(f);
            count(paths[f], -1);
            IntToDoubleFunction extra = extra(demand, fault, prices);
            int[] found = search.find(demand, fault, weights, false, extra);
            if (found != null
                    && (paths[f] == null || search.cost() < cost(demand, fault, paths[f], extra) - tieBreak / 2)) {
                paths[f] = found;
                calm = weights.links() > 0 ? 0 : calm;
            }
            count(paths[f], 1);
        }
        Arrays.fill(users, 0);
        return paths;
    }

    /** Fills in the paths that are null, and leaves the others as they are. */
    int[][] complete(Demand demand, int[][] start) {
        int[][] paths = start.clone();
        count(demand.primary, 1);
        Arrays.stream(paths).forEach(path -> count(path, 1));
        for (int f = 0; f < paths.length; f++) {
            if (paths[f] == null) {
                Fault fault = demand.faults.get(f);
                paths[f] = search.find(demand, fault, weights, false, extra(demand, fault, Prices.FREE));
                count(paths[f], 1);
            }
        }
        Arrays.fill(users, 0);
        return paths;
    }

    /** What the planner minimises: objective 1 with the excess weight on real backward hops, and the prices. */
    double cost(Demand demand, int[][] paths, Prices prices) {
        double sum = 0;
        count(demand.primary, 1);
        for (int f = 0; f < paths.length; f++) {
            Fault fault = demand.faults.get(f);
            sum += cost(demand, fault, paths[f], extra(demand, fault, prices));
            count(paths[f], 1);
        }
        Arrays.fill(users, 0);
        return sum;
    }

    private IntToDoubleFunction extra(Demand demand, Fault fault, Prices prices) {
        return arc ->
                tieBreak * graph.length[arc] + prices.of(demand, fault, arc) + (users[arc] > 0 ? 0 : weights.links());
    }

    private double cost(Demand demand, Fault fault, int[] path, IntToDoubleFunction extra) {
        if (path == null) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = weights.length() * fault.hops() * graph.length(path)
                + weights.reverse() * fault.fixedReverseHops()
                + (weights.reverse() - weights.excess()) * demand.skipped(fault, path)
                + weights.excess() * (fault.first - demand.reroute(path));
        for (int arc : path) {
            sum += extra.applyAsDouble(arc);
        }
        return sum;
    }

    private void count(int[] path, int change) {
        for (int i = 0; path != null && i < path.length; i++) {
            users[path[i]] += change;
        }
    }
}
