package org.backstop.disaster.plan;

import java.util.List;
import org.backstop.core.scheme.Plan;
import org.backstop.core.traffic.Stream;

/** The plan of either strategy. */
public interface DisasterPlan extends Plan {
    /** The streams that it was made for. */
    List<Stream> streams();

    @Override
    default boolean recoversInSwitches() {
        return true;
    }
}
