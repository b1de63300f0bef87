package org.backstop.recovery.compile;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** What a backup tree needs beyond the rules of its primary. */
public final class BackupRules {
    private final Step activation;
    private final List<Step> steps;

    BackupRules(Step activation, List<Step> steps) {
        this.activation = activation;
        this.steps = ImmutableList.copyOf(steps);
    }

    /** The rule at the root that takes the place of the primary's, and sends packets onto this tree. */
    public Step activation() {
        return activation;
    }

    /** The rules elsewhere. No packet of the group meets them before the activation, so they can be installed early. */
    public List<Step> steps() {
        return steps;
    }
}
