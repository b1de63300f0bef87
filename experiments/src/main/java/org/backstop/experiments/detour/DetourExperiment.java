package org.backstop.experiments.detour;

import static java.util.stream.Collectors.toList;

import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Statistics;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;
import org.backstop.experiments.plot.Plot;

/** The paper's Table II and Figure 5 or, with {@code benchmark=true}, the fast planner against the exact solver. */
@AutoService(Experiment.class)
public final class DetourExperiment implements Experiment {
    private static final List<String> MEASURES =
            List.of("Backup path length", "Link capacity occupation", "Reverse path length");
    /** How much more the ample capacity is than the tight one, on a network that the paper does not have. */
    private static final int AMPLE = 10;

    @Override
    public String name() {
        return DetourScheme.NAME;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.of("capacities", "paper", "benchmark", "false");
    }

    @Override
    public void run(Setup setup, Results results) {
        if (!setup.text("benchmark").matches("true|false")) {
            throw setup.mistake("benchmark", "true or false");
        }
        Problem problem = new Problem(setup.network(), setup.streams(), setup.settings());
        if (Boolean.parseBoolean(setup.text("benchmark"))) {
            SolverBenchmark.run(setup, problem, results);
        } else {
            tabulate(setup, problem, results);
        }
    }

    private static void tabulate(Setup setup, Problem problem, Results results) {
        Network network = problem.network();
        PaperTable paper = new PaperTable(
                network.switches().size(),
                network.arcs().size(),
                problem.streams().size());
        Table table = new Table(
                "capacity",
                "model",
                "objective",
                "lowerBound",
                "backup",
                "paperBackup",
                "occupation",
                "paperOccupation",
                "reverse",
                "paperReverse");
        List<Plot> plots = MEASURES.stream()
                .map(title -> Plot.bars(title, "Model", "Mean, per cent"))
                .collect(toList());
        Deque<Double> capacities = new ArrayDeque<>(capacities(setup, problem, paper));
        Set<Double> done = new HashSet<>();
        while (!capacities.isEmpty()) {
            double capacity = capacities.pop();
            for (Variant variant : done.add(capacity) ? Variant.values() : new Variant[0]) {
                setup.progress("Planning " + variant + " at capacity " + plain(capacity));
                DetourPlan plan = plan(
                        setup.scheme(),
                        problem,
                        variant.apply(problem.settings()).with("capacity", capacity));
                List<String> theirs =
                        paper.cells(capacity, variant.name()).orElse(Collections.nCopies(MEASURES.size(), null));
                List<String> ours =
                        plan.gaps().isEmpty() ? measure(plan, variant, capacity, plots) : List.of("-", "-", "-");
                Map<String, Object> summary = plan.gaps().isEmpty() ? plan.summary() : Map.of();
                table.add(
                        capacity,
                        variant.name(),
                        summary.get("objective"),
                        summary.get("lowerBound"),
                        ours.get(0),
                        theirs.get(0),
                        ours.get(1),
                        theirs.get(1),
                        ours.get(2),
                        theirs.get(2));
                if (variant == Variant.BP111 && !plan.fits()) {
                    results.note("At capacity " + plain(capacity) + ": "
                            + plan.notes().get(0));
                    if (!setup.isSet("capacities") && !setup.isSet("capacity")) {
                        capacities.push(sufficient(plan));
                    }
                } else if (variant == Variant.E2E && plan.fits() && !plan.gaps().isEmpty()) {
                    results.note("At capacity " + plain(capacity) + ", "
                            + plan.gaps().size()
                            + " demands have no end-to-end backup path that is disjoint from their primary path.");
                }
            }
        }
        results.table(
                "table2", "Table II: min, max, mean (standard deviation) in per cent; a dash is no solution", table);
        for (int i = 0; i < plots.size(); i++) {
            results.plot(Names.fold(MEASURES.get(i)).replace(' ', '-'), plots.get(i));
        }
        results.note(
                paper.capacities().isEmpty()
                        ? "The paper has no network of this size with this many demands, so its columns are empty."
                        : "The paper's columns are from Capone, Cascone, Nguyen and Sansò. A measure that the"
                                + " model does not minimise depends on which optimum a solver returns.");
    }

    /** As given; or the paper's; or as in the paper, the least that fits and an ample one. */
    private static List<Double> capacities(Setup setup, Problem problem, PaperTable paper) {
        if (!setup.text("capacities").equals("paper")) {
            return setup.numbers("capacities", 0.001, Double.MAX_VALUE);
        }
        if (setup.isSet("capacity")) {
            return List.of(setup.number("capacity"));
        }
        if (!paper.capacities().isEmpty()) {
            return paper.capacities();
        }
        DetourPlan starved = plan(
                new DetourScheme(),
                problem,
                Variant.BP111.apply(problem.settings()).with("capacity", 1e-6));
        double tight = starved.fits() ? 1 : sufficient(starved);
        return List.of(tight, AMPLE * tight);
    }

    private static double sufficient(DetourPlan plan) {
        return ((Number) plan.summary().get("sufficientCapacity")).doubleValue();
    }

    static DetourPlan plan(Scheme<?> scheme, Problem problem, Settings settings) {
        return (DetourPlan) scheme.plan(new Problem(problem.network(), problem.streams(), settings), Optional.empty());
    }

    private static List<String> measure(DetourPlan plan, Variant variant, double capacity, List<Plot> plots) {
        Statistics statistics = new Statistics(plan);
        List<String> cells = new ArrayList<>();
        for (Statistics.Spread spread : List.of(statistics.growth(), statistics.occupation(), statistics.reverse())) {
            plots.get(cells.size()).bar("capacity " + plain(capacity), variant.name(), spread.mean());
            cells.add(String.format(
                    Locale.ROOT,
                    "%.0f %.0f %.0f (%.0f)",
                    spread.min(),
                    spread.max(),
                    spread.mean(),
                    spread.deviation()));
        }
        return cells;
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
