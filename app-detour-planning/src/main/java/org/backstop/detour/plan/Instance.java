package org.backstop.detour.plan;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The input of the paper's models: demands on their primary paths. */
public final class Instance {
    final Graph graph;
    final Options options;
    final List<Demand> demands;

    Instance(Graph graph, Options options, List<Demand> demands) {
        this.graph = graph;
        this.options = options;
        this.demands = Collections.unmodifiableList(demands);
    }

    public Graph graph() {
        return graph;
    }

    public Options options() {
        return options;
    }

    public List<Demand> demands() {
        return demands;
    }

    /** Whether every link could carry all demands at once. */
    public boolean isAmple() {
        double total = 0;
        for (Demand demand : demands) {
            total += demand.mbps;
        }
        return graph.usable.length == 0 || total <= Doubles.min(graph.usable) + Graph.SLACK;
    }

    Loads loads(int[][][] backups) {
        return Loads.of(graph, graph.usable, demands, backups);
    }

    /** The smallest demand's Mbit/s if all others are multiples of it, which makes every load one too; or else 0. */
    public double quantum() {
        double least = demands.stream().mapToDouble(Demand::mbps).min().orElse(0);
        return least > 0 && demands.stream().allMatch(d -> Math.abs(Math.IEEEremainder(d.mbps, least)) < 1e-12 * least)
                ? least
                : 0;
    }

    /** By arc, the greatest load that these demands can put on it without exceeding its usable capacity. */
    public double[] limits() {
        double quantum = quantum();
        return Arrays.stream(graph.usable)
                .map(usable -> quantum > 0 ? Math.floor((usable + Graph.SLACK) / quantum) * quantum : usable)
                .toArray();
    }

    /** Roughly the arcs that one search per fault looks at. */
    long sweepCost() {
        return Math.max(1, demands.stream().mapToLong(d -> d.faults.size()).sum() * graph.tail.length);
    }
}
