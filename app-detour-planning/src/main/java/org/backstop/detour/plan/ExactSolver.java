package org.backstop.detour.plan;

import java.util.Optional;

/** A solver to use in place of the fast planner. It needs native code, so it lives in the workbench and not in ONOS. */
public interface ExactSolver {
    /** Empty if it ran out of time with neither a solution nor a proof that there is none. */
    Optional<Solution> solve(Instance instance);
}
