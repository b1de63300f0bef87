package org.backstop.recovery.cli;

import org.backstop.core.scheme.Deployment;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.recovery.RecoveryPlan;
import org.backstop.recovery.RecoveryScheme;

/** A command that reads this scheme's current plan. */
public abstract class RecoveryCommand extends BackstopCommand {
    static RecoveryPlan plan() {
        return (RecoveryPlan) deployment(RecoveryScheme.NAME).plan();
    }

    static Views views(String group) {
        Deployment deployment = deployment(RecoveryScheme.NAME);
        return new Views((RecoveryPlan) deployment.plan(), stream(deployment, group));
    }
}
