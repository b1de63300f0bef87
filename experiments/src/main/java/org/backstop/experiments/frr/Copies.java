package org.backstop.experiments.frr;

import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.verify.Outcome;

/**
 * The most copies of one packet that cross a link in one direction, under any single failure. They are counted by
 * walking packets through the compiled rules. The paper's Property 1 puts the limit at two.
 */
final class Copies {
    /** The worst case of one phase of recovery. */
    static final class Worst {
        int copies;
        String example = "";

        private void offer(Trace trace, Failure failure, Network network) {
            int[] crossings = new int[network.arcSlots()];
            for (Arc arc : trace.arcs()) {
                if (++crossings[arc.index()] > copies) {
                    copies = crossings[arc.index()];
                    example = arc + " without " + failure;
                }
            }
        }
    }

    final Worst detour = new Worst();
    final Worst detourAndTree = new Worst();
    final Worst treeOnly = new Worst();

    Copies(Deployment deployment) {
        Network network = deployment.problem().network();
        for (Failure failure : Failure.singles(network)) {
            for (Outcome outcome : deployment.verifier().whatIf(failure)) {
                if (failure.switches().isEmpty()) {
                    detour.offer(outcome.bySwitches(), failure, network);
                } else {
                    detourAndTree.offer(outcome.bySwitches(), failure, network);
                    treeOnly.offer(outcome.afterReaction(), failure, network);
                }
            }
        }
    }

    int most() {
        return Math.max(detour.copies, Math.max(detourAndTree.copies, treeOnly.copies));
    }
}
