package org.backstop.experiments.benchmark;

import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.experiments.timing.Timing;

/** The controller's work between the loss of the busiest link and the installation of the next plan. */
final class Replanning {
    /** Making the patch that goes in at once. */
    final double reactMs;
    /** Planning and compiling for what is left. */
    final double deployMs;
    /** Verifying that against every further single failure. */
    final double verifyMs;
    /** The rules and groups to write. */
    final int changes;

    Replanning(Deployment before, double sliceMs) {
        Failure failure = Routes.busiestLink(before);
        reactMs = Timing.mean(sliceMs / 4, () -> before.react(failure)).ms();
        Timing<Deployment> after =
                Timing.mean(sliceMs, () -> before.next(before.problem().without(failure)));
        deployMs = after.ms();
        verifyMs = Timing.mean(sliceMs, () -> Cost.freshVerifier(after.result()).verifySingles())
                .ms();
        Program written = after.result().program().changesFrom(before.program());
        changes = written.ruleCount() + written.groupCount();
    }
}
