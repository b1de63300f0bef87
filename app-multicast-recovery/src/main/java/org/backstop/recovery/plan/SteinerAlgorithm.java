package org.backstop.recovery.plan;

import java.util.List;
import java.util.function.Supplier;

/**
 * A heuristic for the Steiner arborescence problem. Every tree that it returns reaches all terminals that a path leads
 * to, has only terminals as leaves, and keeps the {@link DelayBound}. Implementations are deterministic and keep no
 * state.
 */
public interface SteinerAlgorithm {
    /** A tree of low cost. */
    Tree solve(SteinerProblem problem);

    /** The same with less effort, where there is a choice: it is asked for once per failure. */
    default Tree solveQuickly(SteinerProblem problem) {
        return solve(problem);
    }

    /**
     * Trees that keep as much of the given one as they can, although it uses arcs that the problem has lost. The one
     * with the most reuse comes first; later ones are cheaper, and are only computed if they are asked for.
     */
    List<Supplier<Tree>> recycle(SteinerProblem problem, Tree broken);
}
