package org.backstop.detour.plan;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Looks for a certificate that no backup paths fit.
 *
 * <p>Take one scenario and give each arc a length. Every rerouted demand must travel at least its shortest distance, so
 * if bandwidth times distance, summed over them, exceeds room times length, summed over the arcs, nothing fits, even if
 * demands could be split. Lengths are found by multiplicative weights, and each set is also tried rounded to a cut.
 * Finding none proves nothing.
 */
final class InfeasibilityProof {
    private static final int ROUNDS = 150;
    private static final int MOST_SCENARIOS = 12;
    private static final double RATE = 0.25;

    private final Instance instance;
    private final BackupSearch search;
    private final Loads fixed;
    private final double[] limits;

    InfeasibilityProof(Instance instance, BackupSearch search) {
        this.instance = instance;
        this.search = search;
        this.fixed = Loads.fixed(instance.graph, instance.demands);
        this.limits = instance.limits();
    }

    /** Whether it is certain that nothing fits, judging by the scenarios in which an attempt overflowed. */
    boolean holds(List<int[]> overflows) {
        return !fixed.overflows().isEmpty()
                || overflows.stream()
                        .mapToInt(cell -> cell[0])
                        .distinct()
                        .limit(MOST_SCENARIOS)
                        .anyMatch(this::holds);
    }

    private boolean holds(int scenario) {
        List<Map.Entry<Demand, Fault>> rerouted = new ArrayList<>();
        instance.demands.forEach(demand -> demand.faults.stream()
                .filter(fault -> Ints.contains(fault.scenarios, scenario))
                .forEach(fault -> rerouted.add(Map.entry(demand, fault))));
        double[] lengths = Arrays.stream(limits)
                .map(limit -> Double.isFinite(limit) ? 1 : 0)
                .toArray();
        for (int round = 0; round < ROUNDS; round++) {
            double[] flow = new double[lengths.length];
            double longest = Doubles.max(lengths);
            double[] cut =
                    Arrays.stream(lengths).map(l -> l > longest / 4 ? 1 : 0).toArray();
            if (exceeds(scenario, rerouted, lengths, flow)
                    || exceeds(scenario, rerouted, cut, new double[cut.length])) {
                return true;
            }
            for (int arc = 0; arc < lengths.length; arc++) {
                if (lengths[arc] > 0) {
                    double over = (flow[arc] - room(scenario, arc)) / Math.max(flow[arc], instance.graph.usable[arc]);
                    lengths[arc] *= Math.exp(RATE * over) / longest;
                }
            }
        }
        return false;
    }

    private double room(int scenario, int arc) {
        return limits[arc] - fixed.load(scenario, arc);
    }

    private boolean exceeds(int scenario, List<Map.Entry<Demand, Fault>> rerouted, double[] lengths, double[] flow) {
        double needed = 0;
        for (Map.Entry<Demand, Fault> entry : rerouted) {
            double mbps = entry.getKey().mbps;
            // A demand is not split, so an arc with less room than it needs is of no use to it.
            int[] path = search.find(
                    entry.getKey(),
                    entry.getValue(),
                    Weights.NONE,
                    false,
                    arc -> fixed.hasRoom(scenario, arc, mbps) ? lengths[arc] : Double.POSITIVE_INFINITY);
            if (path == null) {
                return true;
            }
            needed += mbps * search.cost();
            Arrays.stream(path).forEach(arc -> flow[arc] += mbps);
        }
        double offered = IntStream.range(0, lengths.length)
                .filter(arc -> lengths[arc] > 0)
                .mapToDouble(arc -> lengths[arc] * room(scenario, arc))
                .sum();
        return needed > offered * (1 + 1e-6) + 1e-6;
    }
}
