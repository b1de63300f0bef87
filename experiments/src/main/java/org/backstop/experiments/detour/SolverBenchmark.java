package org.backstop.experiments.detour;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.scheme.Problem;
import org.backstop.core.text.Table;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;
import org.backstop.experiments.timing.Timing;

/**
 * Plans one problem with the fast planner and with the exact solver. Each runs on one thread, whose processor
 * time is compared, so that a busy machine does not decide. The fast planner goes first, before any of it is compiled.
 */
final class SolverBenchmark {
    private static final double TOLERANCE_PERCENT = 0.5;

    private SolverBenchmark() {}

    static void run(Setup setup, Problem problem, Results results) {
        Table table = new Table("solver", "feasible", "objective", "lowerBound", "cpuSeconds", "seconds");
        Duration limit = Duration.ofSeconds(setup.integer(ExactPlanner.TIME_LIMIT, 1, ExactPlanner.LONGEST_LIMIT));
        MilpSolver solver = new MilpSolver(limit);
        setup.progress("Planning with the fast planner");
        Run fast = new Run("fast", new DetourScheme(), problem, table);
        setup.progress("Planning with the exact solver, for at most " + limit.toSeconds() + " s");
        Run exact = new Run("exact", new DetourScheme(solver), problem, table);
        results.table("benchmark", "The fast planner against the exact solver", table);
        results.figure("speedUp", round(exact.cpuSeconds / fast.cpuSeconds));
        results.figure("heapLimitMb", Runtime.getRuntime().maxMemory() >> 20);
        if (!exact.plan.fits()) {
            exact.plan.notes().forEach(results::note);
        } else if (!exact.plan.summary().get("solver").equals("exact")) {
            results.fail("the exact solver found nothing in its time; raise " + ExactPlanner.TIME_LIMIT);
        } else if (!fast.plan.fits()) {
            results.fail("the fast planner finds no plan that fits, and the exact solver does");
        } else {
            double best = exact.figure("objective");
            double above = fast.figure("objective") - best;
            results.figure("fastAboveExactPercent", round(best > 0 ? 100 * above / best : 0));
            if (problem.settings().text("model").equals("weighted") && 100 * above > TOLERANCE_PERCENT * best) {
                results.fail("the fast planner is more than " + TOLERANCE_PERCENT + "% above the exact solver");
            }
            if (fast.figure("lowerBound") > best + 1e-5) {
                results.fail("the fast planner's lower bound is above the exact solver's objective");
            }
        }
    }

    private static double round(double value) {
        return Math.rint(100 * value) / 100;
    }

    private static final class Run {
        final DetourPlan plan;
        final double cpuSeconds;

        Run(String name, DetourScheme scheme, Problem problem, Table table) {
            Timing<DetourPlan> timing = Timing.once(() -> scheme.plan(problem, Optional.empty()));
            plan = timing.result();
            Map<String, Object> summary = plan.summary();
            cpuSeconds = Math.max(Double.MIN_NORMAL, timing.cpuMs() / 1000);
            double seconds = timing.ms() / 1000;
            table.add(
                    name,
                    plan.fits(),
                    summary.get("objective"),
                    summary.get("lowerBound"),
                    round(cpuSeconds),
                    round(seconds));
        }

        double figure(String key) {
            return ((Number) plan.summary().get(key)).doubleValue();
        }
    }
}
