package org.backstop.frr.plan;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Gap;

/**
 * Finds where a tree is served worse than the network would allow. Bridges and cut vertices are no gaps, since no plan
 * survives them; with two-way links, they are all that this scheme does not survive.
 */
final class Gaps {
    private static final int MOST_NAMED = 3;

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
        Network network = protection.network();
        if (Protection.hasOneWayLinks(network)) {
            for (Arc arc : tree.arcs()) {
                for (Failure failure : List.of(Failure.of(network, arc.dst()), Failure.of(arc.cable()))) {
                    List<Endpoint> lost = missed(tree, protection.detour(arc), failure);
                    Reachability left = new Reachability(network, failure);
                    lost.removeIf(receiver -> !left.connects(tree.root(), receiver.attachment()));
                    if (!lost.isEmpty()) {
                        gaps.add(Gap.unprotected(tree.stream(), failure, oneWay(failure, lost))
                                .only(lost));
                    }
                }
            }
        }
        return gaps;
    }

    /** The receivers behind the detour's arc that the switches do not serve under the failure. */
    private static List<Endpoint> missed(MulticastTree tree, Detour detour, Failure failure) {
        Tunnel last = detour.tunnel().follow(failure, arc -> {});
        if (last.arrives()) {
            return new ArrayList<>();
        }
        List<Endpoint> missed = tree.receiversFrom(detour.protects().dst());
        for (Switch heir : last.flood().map(tree::beyond).orElse(List.of())) {
            if (last.floodTo(heir, failure).isPresent()) {
                missed.removeAll(new HashSet<>(tree.receiversFrom(heir)));
            }
        }
        return missed;
    }

    private static String oneWay(Failure failure, List<Endpoint> lost) {
        return "if " + failure + " fails, " + Joiner.on(", ").join(Iterables.limit(lost, MOST_NAMED))
                + (lost.size() > MOST_NAMED ? " and " + (lost.size() - MOST_NAMED) + " more" : "")
                + (lost.size() > 1 ? " get" : " gets")
                + " nothing until the next plan, because one-way links leave no local way round; make them two-way";
    }
}
