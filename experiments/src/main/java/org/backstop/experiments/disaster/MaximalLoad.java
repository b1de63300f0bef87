package org.backstop.experiments.disaster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Outcome;
import org.backstop.core.verify.Verifier;

/** Definition 4 of the paper for one deployment and one disc: the most paths through one switch. */
final class MaximalLoad {
    private final Network left;
    /** By switch index: the paths that the disc spares, and those with the ones that the switches recover. */
    private final int[] spared;

    private final int[] withoutController;
    private final int[] reacted;
    private final List<Stream> recoverable = new ArrayList<>();
    private final List<Stream> forController = new ArrayList<>();

    MaximalLoad(Deployment deployment, Failure disc) {
        left = deployment.problem().network().without(disc);
        spared = new int[left.switches().size()];
        Verifier verifier = deployment.verifier();
        deployment
                .problem()
                .streams()
                .forEach(stream -> count(spared, verifier.fabric().send(stream), 1));
        List<Outcome> outcomes = verifier.whatIf(disc);
        outcomes.forEach(outcome -> count(spared, outcome.primary(), -1));
        withoutController = spared.clone();
        reacted = spared.clone();
        for (Outcome outcome : outcomes) {
            count(withoutController, outcome.bySwitches(), 1);
            count(reacted, outcome.afterReaction(), 1);
            if (!outcome.fates().contains(Outcome.Fate.CUT_OFF)) {
                recoverable.add(outcome.stream());
                if (outcome.bySwitches().copies(0) == 0) {
                    forController.add(outcome.stream());
                }
            }
        }
    }

    private static void count(int[] load, Trace trace, int sign) {
        if (trace.copies(0) > 0) {
            trace.hops().stream().map(Trace.Hop::at).distinct().forEach(at -> load[at.index()] += sign);
        }
    }

    boolean needsController() {
        return !forController.isEmpty();
    }

    int afterReaction() {
        return Arrays.stream(reacted).max().orElse(0);
    }

    /** ILP1 as in the paper: what the switches have recovered stays where it is. */
    double optimum() {
        return LoadIlp.leastMaximalLoad(left, withoutController, forController);
    }

    /** The same if every path that was cut may move, as it does in the default strategy. */
    double optimumMovingAll() {
        return LoadIlp.leastMaximalLoad(left, spared, recoverable);
    }
}
