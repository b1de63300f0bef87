package org.backstop.detour.plan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Lowers objective 14 by rerouting one fault at a time.
 *
 * <p>The objective sees only each link's worst scenario, so it is flat for nearly every single move. The search
 * therefore works on a soft maximum, T log Σ exp(load / T), which also rewards emptying the scenarios that are nearly
 * the worst, and lowers T sweep by sweep. A sweep is one search per fault.
 */
final class CongestionAvoidance {
    private static final int MOST_SWEEPS = 90;
    private static final int SWEEPS_PER_COOLING = 30;
    private static final long WORK = 30_000_000;
    private static final double HOT = 1.5;
    private static final double COLD = 0.15;
    private static final double LARGEST_EXPONENT = 25;

    private final Instance instance;
    private final Graph graph;
    private final BackupSearch search;
    private final int[][][] backups;
    private final Loads loads;
    private final double[] sums;
    private double[] peaks;
    private double temperature;

    /** Starts from backup paths that fit. */
    CongestionAvoidance(Instance instance, BackupSearch search, int[][][] start) {
        this.instance = instance;
        this.graph = instance.graph;
        this.search = search;
        this.backups = copy(start);
        this.loads = instance.loads(backups);
        this.sums = new double[graph.tail.length];
    }

    private static int[][][] copy(int[][][] backups) {
        return Arrays.stream(backups).map(int[][]::clone).toArray(int[][][]::new);
    }

    /** The best backup paths seen, which fit too. */
    int[][][] improve(BitSet movable) {
        int[][][] best = copy(backups);
        peaks = loads.peaks();
        double least = LoadCost.total(graph, peaks);
        double typical =
                instance.demands.stream().mapToDouble(Demand::mbps).average().orElse(1);
        int sweeps = (int) Math.max(2, Math.min(MOST_SWEEPS, WORK / instance.sweepCost()));
        int cooling = Math.min(sweeps, SWEEPS_PER_COOLING);
        for (int sweep = 0; sweep < sweeps && !movable.isEmpty() && least > 0; sweep++) {
            temperature = typical * HOT * Math.pow(COLD / HOT, (sweep % cooling) / (cooling - 1.0));
            Arrays.fill(sums, 0);
            for (int scenario = Loads.HEALTHY; scenario < graph.scenarios(); scenario++) {
                for (int arc = 0; arc < sums.length; arc++) {
                    sums[arc] += weight(arc, loads.load(scenario, arc));
                }
            }
            movable.stream().forEach(d -> IntStream.range(0, backups[d].length).forEach(f -> reroute(d, f)));
            peaks = loads.peaks();
            if (LoadCost.total(graph, peaks) < least) {
                least = LoadCost.total(graph, peaks);
                best = copy(backups);
            }
        }
        return best;
    }

    private void reroute(int d, int f) {
        Demand demand = instance.demands.get(d);
        Fault fault = demand.faults.get(f);
        loads.protect(demand, fault, backups[d][f], -1);
        for (int arc : backups[d][f]) {
            sums[arc] = Math.max(Double.MIN_NORMAL, sums[arc] - growth(demand, fault, arc));
        }
        int[] found = search.find(demand, fault, Weights.NONE, false, arc -> marginal(demand, fault, arc));
        backups[d][f] = found == null ? backups[d][f] : found;
        for (int arc : backups[d][f]) {
            sums[arc] += growth(demand, fault, arc);
        }
        loads.protect(demand, fault, backups[d][f], 1);
    }

    private double marginal(Demand demand, Fault fault, int arc) {
        if (!loads.hasRoom(fault, arc, demand.mbps)) {
            return Double.POSITIVE_INFINITY;
        }
        return 1e-9 * graph.length[arc]
                + softCost(arc, sums[arc] + growth(demand, fault, arc))
                - softCost(arc, sums[arc]);
    }

    private double softCost(int arc, double sum) {
        return LoadCost.of((peaks[arc] + temperature * Math.log(sum)) / graph.usable[arc]);
    }

    private double growth(Demand demand, Fault fault, int arc) {
        double growth = 0;
        for (int scenario : fault.scenarios) {
            double load = loads.load(scenario, arc);
            growth += weight(arc, load + demand.mbps) - weight(arc, load);
        }
        return growth;
    }

    private double weight(int arc, double load) {
        return Math.exp(Math.min(LARGEST_EXPONENT, (load - peaks[arc]) / temperature));
    }
}
