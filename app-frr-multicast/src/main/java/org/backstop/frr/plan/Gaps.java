package org.backstop.frr.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.scheme.Gap;

/**
 * Finds where a tree is served worse than the network would allow. Bridges and cut vertices are no gaps, since no plan
 * survives them; with two-way links, they are all that this scheme does not survive.
 */
final class Gaps {
    private Gaps() {}

    static List<Gap> of(MulticastTree tree, Protection protection) {
        List<Gap> gaps = new ArrayList<>();
        if (tree.isLate()) {
            gaps.add(Gap.degraded(
                    tree.stream(),
                    String.format(
                            Locale.ROOT,
                            "even the quickest tree takes %.2f ms, and maxDelayMs is %.2f; raise it, or add a link",
                            tree.delayMs(),
                            tree.stream().spec().maxDelayMs().orElseThrow())));
        }
        if (protection.hasOneWayLinks()) {
            tree.arcs().forEach(arc -> addOneWayGaps(tree, protection.detour(arc), protection.network(), gaps));
        }
        return gaps;
    }

    private static void addOneWayGaps(MulticastTree tree, Detour detour, Network network, List<Gap> gaps) {
        Arc arc = detour.protects();
        List<Endpoint> missed = new ArrayList<>();
        for (Arc onward : tree.arcsFrom(arc.dst())) {
            if (detour.escalation().path(detour.floodsFrom(), onward.dst()).isEmpty()) {
                missed.addAll(tree.receiversFrom(onward.dst()));
            }
        }
        admit(tree, arc, Failure.of(network, arc.dst()), missed, network).ifPresent(gaps::add);
        if (!detour.exists()) {
            missed.addAll(tree.receiversAt(arc.dst()));
            admit(tree, arc, Failure.of(arc.cable()), missed, network).ifPresent(gaps::add);
        }
    }

    private static Optional<Gap> admit(
            MulticastTree tree, Arc arc, Failure failure, List<Endpoint> missed, Network network) {
        Reachability left = new Reachability(network, failure);
        return missed.stream()
                .filter(receiver -> left.connects(tree.root(), receiver.attachment()))
                .findFirst()
                .map(receiver -> Gap.unprotected(
                        tree.stream(),
                        arc.cable(),
                        "if " + failure + " fails, " + receiver + " gets nothing until the next plan, because one-way"
                                + " links leave no local way round; make them two-way"));
    }
}
