package org.backstop.detour.plan;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Gap;
import org.backstop.core.traffic.Stream;

/** How good a plan is, and where it falls short. Filled in while planning, and constant afterwards. */
final class Verdict {
    private final Graph graph;
    private final Options options;
    private final boolean exactAsked;
    private final boolean exactAnswered;
    private final double objective;
    private final double bound;
    private final List<Gap> admissionGaps = new ArrayList<>();
    private Shortfall shortfall;

    Verdict(Graph graph, Options options, boolean exactAsked, boolean exactAnswered, Solution solution) {
        this.graph = graph;
        this.options = options;
        this.exactAsked = exactAsked;
        this.exactAnswered = exactAnswered;
        this.objective = solution.fits ? solution.objective : Double.NaN;
        this.bound = solution.bound;
    }

    void fallShort(Shortfall why, List<Demand> demands, Admission admission) {
        shortfall = why;
        String remedy = "; a capacity of " + Figures.text(why.capacity) + " Mbit/s would do";
        for (int d = 0; d < demands.size(); d++) {
            Demand demand = demands.get(d);
            int[][] backups = admission.backups[d];
            if (admission.bottleneck[d] >= 0) {
                String full = "the link " + graph.arc(admission.bottleneck[d]) + " has no room for its "
                        + Figures.text(demand.mbps) + " Mbit/s" + remedy;
                admissionGaps.add(
                        backups == null
                                ? Gap.unserved(demand.stream, "it is not carried: " + full)
                                : Gap.degraded(demand.stream, "it is carried although " + full));
            }
            for (int f = 0; backups != null && f < backups.length; f++) {
                Fault fault = demand.faults.get(f);
                for (int hop = fault.first; backups[f] == null && hop <= fault.last; hop++) {
                    for (Failure failure : lostAt(demand, hop, null)) {
                        admissionGaps.add(Gap.unprotected(
                                demand.stream, failure, "no detour round " + failure + " has room" + remedy));
                    }
                }
            }
        }
    }

    void giveUpRisks(Stream stream) {
        admissionGaps.add(Gap.degraded(stream, "no detours that are clear of all its risks have room"));
    }

    boolean fits() {
        return shortfall == null;
    }

    List<Gap> gaps(List<Routing> routings) {
        List<Gap> gaps = new ArrayList<>(admissionGaps);
        boolean oneWay =
                graph.network.arcs().size() < 2 * graph.network.cables().size();
        for (Routing routing : routings) {
            Demand demand = routing.demand;
            if (options.model() == Model.END_TO_END
                    && demand.primary.length > 0
                    && (demand.faults.isEmpty() || demand.faults.get(0).hops() < demand.primary.length)) {
                gaps.add(Gap.degraded(
                        demand.stream,
                        "no end-to-end backup path is disjoint from its primary path, so it has a detour per failure"));
            }
            for (int hop = 0; oneWay && hop < demand.primary.length; hop++) {
                if (Fault.earliest(graph, demand.primary, hop) > 0) {
                    for (Failure failure : lostAt(demand, hop, routing.paths.byHop[hop])) {
                        gaps.add(Gap.unprotected(
                                demand.stream,
                                failure,
                                "a one-way link keeps it from going back to a detour round " + failure));
                    }
                }
            }
        }
        return gaps;
    }

    /**
     * Of the hop's link and the switch after it, those that leave a path but not this backup path, which may be null.
     */
    private List<Failure> lostAt(Demand demand, int hop, int[] backup) {
        Arc arc = graph.arc(demand.primary[hop]);
        List<Failure> lost = Lists.newArrayList(Failure.of(arc.cable()), Failure.of(graph.network, arc.dst()));
        lost.removeIf(failure -> (backup != null && graph.arcs(backup).stream().noneMatch(failure::contains))
                || !demand.hasPathUnder(graph, failure));
        return lost;
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (exactAsked && !exactAnswered) {
            notes.add("The exact solver found nothing in its time, so this is the fast planner's plan;"
                    + " raise timeLimitSeconds.");
        }
        if (shortfall != null) {
            notes.addAll(shortfall.notes());
        }
        if (options.model() == Model.CONGESTION
                && graph.network.arcs().stream().anyMatch(arc -> Double.isInfinite(graph.usable[arc.index()]))) {
            notes.add("Links of unknown capacity cost nothing in the congestion model; set capacity.");
        }
        return notes;
    }

    /** Adds the figures of the backup paths that were chosen. */
    void summarise(Instance carried, int[][][] backups, Map<String, Object> summary) {
        summary.put("solver", exactAnswered && fits() ? "exact" : "fast");
        summary.put("feasible", fits());
        if (!fits()) {
            summary.put("infeasibilityProven", shortfall.proven);
            summary.put("sufficientCapacity", Figures.round(shortfall.capacity));
            summary.put("overflows", shortfall.overflows());
            return;
        }
        double value = Double.isNaN(objective) ? Score.paper(carried, backups) : objective;
        // A bound can only pass the objective by rounding.
        double lower = Math.abs(bound - value) < 1e-6 * Math.max(1, value) ? value : bound;
        summary.put("objective", Figures.round(value));
        summary.put("lowerBound", Figures.round(lower));
        summary.put("gapPercent", Figures.round(value > 0 ? Math.rint(1e5 * (value - lower) / value) / 1e3 : 0));
        if (options.model() != Model.CONGESTION) {
            summary.put("travelledObjective", Figures.round(Score.travelled(carried, backups)));
        }
    }
}
