package org.backstop.experiments.benchmark;

import java.util.Comparator;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;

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
        Failure failure = busiest(before);
        reactMs = Timed.mean(sliceMs / 4, () -> before.react(failure)).ms;
        Timed<Deployment> after =
                Timed.mean(sliceMs, () -> before.next(before.problem().without(failure)));
        deployMs = after.ms;
        verifyMs = Timed.mean(sliceMs, () -> Cost.freshVerifier(after.result).verifySingles()).ms;
        Program written = after.result.program().changesFrom(before.program());
        changes = written.ruleCount() + written.groupCount();
    }

    private static Failure busiest(Deployment deployment) {
        Network network = deployment.problem().network();
        Fabric fabric = Fabric.of(network, deployment.program());
        int[] load = new int[network.cableSlots()];
        deployment.problem().streams().forEach(stream -> fabric.send(stream)
                .arcs()
                .forEach(arc -> load[arc.cable().index()]++));
        return network.cables().stream()
                .max(Comparator.comparingInt(cable -> load[cable.index()]))
                .map(Failure::of)
                .orElse(Failure.NONE);
    }
}
