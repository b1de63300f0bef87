package org.backstop.disaster.plan;

import org.backstop.core.scheme.Plan;

/** The plan of either strategy. */
public interface DisasterPlan extends Plan {
    @Override
    default boolean recoversInSwitches() {
        return true;
    }
}
