package org.backstop.recovery.cli;

import org.backstop.core.scheme.Deployment;
import org.backstop.core.service.BackstopService;
import org.backstop.core.shell.BackstopCommand;
import org.backstop.recovery.RecoveryPlan;
import org.backstop.recovery.RecoveryScheme;

/** A command that reads this scheme's current plan. */
public abstract class RecoveryCommand extends BackstopCommand {
    static RecoveryPlan plan(BackstopService backstop) {
        return (RecoveryPlan) deployment(backstop, RecoveryScheme.NAME).plan();
    }

    static Views views(BackstopService backstop, String group) {
        Deployment deployment = deployment(backstop, RecoveryScheme.NAME);
        return new Views((RecoveryPlan) deployment.plan(), stream(deployment, group));
    }
}
