package org.backstop.detour.plan;

import java.util.BitSet;
import java.util.List;

/**
 * Makes backup paths fit by negotiated congestion (McMurchie and Ebeling's PathFinder). An arc that is overloaded in a
 * scenario gets dearer round by round, and its users are rerouted one at a time, so that those with the cheapest way
 * round leave first. Each round costs a few searches per fault of the demands in conflict.
 */
final class Negotiation {
    private static final int MOST_ROUNDS = 120;
    private static final int PATIENCE = 25;
    private static final double FIRST_TOLL = 0.1;
    private static final double GROWTH = 1.15;
    private static final double HIGHEST_TOLL = 100;
    private static final int POLISHING_STEPS = 12;
    private static final int POLISHING_PASSES = 4;
    /** Faults times arcs, summed over the reroutes. A large problem raises its tolls faster, to end within this. */
    private static final double WORK = 3e7;

    private final Instance instance;
    private final DemandSolver solver;
    private final int[][][] backups;
    private final Loads loads;
    private final double[][] history;
    private double work;

    /** Starts from a path for every fault, and leaves that array alone. */
    Negotiation(Instance instance, DemandSolver solver, double[] usable, int[][][] start) {
        this.instance = instance;
        this.solver = solver;
        this.backups = start.clone();
        this.loads = Loads.of(instance.graph, usable, instance.demands, backups);
        this.history = new double[instance.graph.scenarios()][];
    }

    int[][][] backups() {
        return backups;
    }

    Loads loads() {
        return loads;
    }

    /** Moves the backup paths of the given demands, and tells whether all then fit. */
    boolean settle(BitSet movable) {
        double unit = instance.options.weights().unit();
        double toll = FIRST_TOLL * unit;
        double least = Double.POSITIVE_INFINITY;
        double budget = Math.max(WORK, 4.0 * instance.sweepCost());
        for (int round = 0, stale = 0; round < MOST_ROUNDS && stale < PATIENCE && work < budget; round++) {
            List<int[]> overflows = loads.overflows();
            if (overflows.isEmpty() || overflows.get(0)[0] == Loads.HEALTHY) {
                return overflows.isEmpty();
            }
            double total = 0;
            for (int[] cell : overflows) {
                if (history[cell[0]] == null) {
                    history[cell[0]] = new double[instance.graph.tail.length];
                }
                history[cell[0]][cell[1]] += toll / 4;
                total += loads.load(cell[0], cell[1]);
            }
            stale = total < least || toll < 2 * unit ? 0 : stale + 1;
            least = Math.min(least, total);
            Prices prices = prices(toll);
            movable.stream().filter(this::isInConflict).forEach(d -> reroute(d, prices, 2));
            double due = FIRST_TOLL * unit * Math.pow(HIGHEST_TOLL / FIRST_TOLL, 1.5 * work / budget);
            toll = Math.min(Math.max(toll * GROWTH, due), HIGHEST_TOLL * unit);
        }
        return loads.overflows().isEmpty();
    }

    private Prices prices(double toll) {
        return (demand, fault, arc) -> {
            double price = 0;
            for (int scenario : fault.scenarios) {
                price += history[scenario] == null ? 0 : history[scenario][arc];
                price += loads.hasRoom(scenario, arc, demand.mbps) ? 0 : toll;
            }
            return price;
        };
    }

    private boolean isInConflict(int d) {
        for (int f = 0; f < backups[d].length; f++) {
            for (int arc : backups[d][f]) {
                if (!loads.hasRoom(instance.demands.get(d).faults.get(f), arc, 0)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Once all fit, gives back to each demand what the tolls took from it needlessly. */
    void polish(BitSet movable, List<Choice> ideals) {
        double noise = 1e-3 * instance.options.weights().unit();
        boolean gained = true;
        for (int pass = 0; pass < POLISHING_PASSES && gained; pass++) {
            gained = false;
            for (int d = movable.nextSetBit(0); d >= 0; d = movable.nextSetBit(d + 1)) {
                double cost = cost(d);
                if (cost > ideals.get(d).cost + noise) {
                    reroute(d, loads.barringFull(), POLISHING_STEPS);
                    gained |= cost(d) < cost - noise;
                }
            }
        }
    }

    private double cost(int d) {
        return solver.cost(instance.demands.get(d), backups[d], Prices.FREE);
    }

    private void reroute(int d, Prices prices, int steps) {
        Demand demand = instance.demands.get(d);
        work += (double) demand.faults.size() * instance.graph.tail.length;
        loads.protect(demand, backups[d], -1);
        int[][] mended = solver.improve(demand, backups[d], prices);
        Choice anew = solver.solve(demand, prices, false, steps);
        backups[d] = anew != null && anew.cost < solver.cost(demand, mended, prices) ? anew.backups : mended;
        loads.protect(demand, backups[d], 1);
    }
}
