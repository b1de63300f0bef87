package org.backstop.detour.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.backstop.core.net.Failure;

/** Why the demands do not fit: what overflows in the best attempt, and what capacity would do. */
final class Shortfall {
    private static final int BISECTIONS = 7;
    private static final int MOST_NAMED = 5;
    private static final int MOST_LISTED = 100;

    final boolean proven;
    /** With every link at least this large, the fast planner finds a plan for the same primary paths. */
    final double capacity;

    /** Backup paths that fit that capacity. */
    int[][][] attempt;

    private final List<Map<String, Object>> overflows = new ArrayList<>();
    private final List<String> sentences = new ArrayList<>();
    private final int links;

    Shortfall(Instance instance, BackupSearch search, List<Choice> ideals, int[][][] failed, boolean known) {
        Graph graph = instance.graph;
        this.proven = known
                || new InfeasibilityProof(instance, search)
                        .holds(instance.loads(failed).overflows());
        this.capacity = sufficient(instance, search, ideals);
        Loads loads = instance.loads(attempt);
        List<int[]> cells = loads.overflows();
        int[] worst = loads.worstScenarios();
        List<Integer> arcs = cells.stream()
                .map(cell -> cell[1])
                .distinct()
                .sorted(Comparator.comparingDouble(arc -> graph.usable[arc] - loads.load(worst[arc], arc)))
                .collect(toList());
        this.links = arcs.size();
        for (int arc : Iterables.limit(arcs, MOST_LISTED)) {
            Failure failure = graph.failure(worst[arc]);
            double load = loads.load(worst[arc], arc);
            overflows.add(ImmutableMap.of(
                    "link", graph.arc(arc).toString(),
                    "failure", failure.toString(),
                    "mbps", Figures.round(load),
                    "usableMbps", Figures.round(graph.usable[arc])));
            sentences.add(graph.arc(arc) + " would carry " + Figures.text(load) + " of "
                    + Figures.text(graph.usable[arc]) + " usable Mbit/s "
                    + (failure.isEmpty() ? "with no failure" : "when " + failure + " fails"));
        }
    }

    private double sufficient(Instance instance, BackupSearch search, List<Choice> ideals) {
        Graph graph = instance.graph;
        double share = instance.options.usable;
        int[][][] start = ideals.stream().map(ideal -> ideal.backups).toArray(int[][][]::new);
        double low = Doubles.min(graph.usable) / share;
        double high = roundUp(Math.max(low, mostOverloaded(graph, instance.loads(start)) / share));
        DemandSolver solver = new DemandSolver(graph, instance.options.weights(), search);
        attempt = start;
        BitSet all = new BitSet();
        all.set(0, start.length);
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = roundUp((low + high) / 2);
            if (middle >= high) {
                break;
            }
            double[] usable = Arrays.stream(graph.usable)
                    .map(own -> Math.max(own, middle * share))
                    .toArray();
            Negotiation negotiation = new Negotiation(instance, solver, usable, start);
            if (negotiation.settle(all)) {
                attempt = negotiation.backups();
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private static double mostOverloaded(Graph graph, Loads loads) {
        double[] peaks = loads.peaks();
        return IntStream.range(0, peaks.length)
                .filter(arc -> peaks[arc] > graph.usable[arc])
                .mapToDouble(arc -> peaks[arc])
                .max()
                .orElse(0);
    }

    /** To two significant digits, or three from 100. */
    private static double roundUp(double mbps) {
        return BigDecimal.valueOf(mbps * (1 - 1e-12))
                .round(new MathContext(mbps < 100 ? 2 : 3, RoundingMode.CEILING))
                .doubleValue();
    }

    /** Each overloaded link under its worst failure, the most overloaded first. */
    List<Map<String, Object>> overflows() {
        return overflows;
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        notes.add("The demands do not fit: "
                + (proven
                        ? "it is proven that no detours fit with these primary paths"
                        : "no detours that fit were found, but it is not proven that there are none")
                + ". A capacity of " + Figures.text(capacity) + " Mbit/s on every link that has less would do.");
        sentences.stream().limit(MOST_NAMED).forEach(sentence -> notes.add("Overflow: " + sentence + "."));
        if (links > MOST_NAMED) {
            notes.add("Overflow: " + (links - MOST_NAMED) + " more links.");
        }
        return notes;
    }
}
