package org.backstop.experiments.detour;

import com.google.common.collect.Lists;
import com.google.ortools.linearsolver.MPSolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.backstop.core.text.BadInputException;
import org.backstop.detour.plan.Demand;
import org.backstop.detour.plan.ExactSolver;
import org.backstop.detour.plan.Instance;
import org.backstop.detour.plan.Model;
import org.backstop.detour.plan.Solution;
import org.backstop.experiments.OrTools;

/**
 * Solves the paper's models with OR-Tools, on one thread and with no help from the fast planner. Where no capacity can
 * bind, each demand is a problem of its own.
 */
final class MilpSolver implements ExactSolver {
    /** The solver takes some kilobytes of native memory for each. */
    private static final long MOST_VARIABLES = 1_000_000;

    private final Duration limit;

    /** After the time limit it gives the best that it has, with its bound. */
    MilpSolver(Duration limit) {
        this.limit = limit;
        OrTools.load("use solver=fast");
    }

    @Override
    public Optional<Solution> solve(Instance instance) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean separable = instance.options().model() != Model.CONGESTION && instance.isAmple();
        List<int[][]> backups = new ArrayList<>();
        double objective = 0;
        double bound = 0;
        for (List<Demand> part : separable ? Lists.partition(instance.demands(), 1) : List.of(instance.demands())) {
            checkSize(instance, part);
            try (Milp milp = new Milp(instance, part, !separable)) {
                MPSolver.ResultStatus status = milp.solve(deadline);
                if (status == MPSolver.ResultStatus.INFEASIBLE) {
                    return Optional.of(Solution.infeasible());
                }
                if (!Milp.hasSolution(status)) {
                    return Optional.empty();
                }
                objective += milp.objective();
                bound += milp.bound();
                backups.addAll(milp.backups(deadline));
            }
        }
        return Optional.of(Solution.of(backups.toArray(new int[0][][]), objective, bound));
    }

    private static void checkSize(Instance instance, List<Demand> part) {
        long variables =
                part.stream().mapToLong(demand -> demand.faults().size()).sum()
                        * instance.graph().network().arcs().size();
        if (variables > MOST_VARIABLES) {
            throw new BadInputException("the exact model would have " + variables + " variables, and " + MOST_VARIABLES
                    + " is the most; use solver=fast, or fewer demands");
        }
    }
}
