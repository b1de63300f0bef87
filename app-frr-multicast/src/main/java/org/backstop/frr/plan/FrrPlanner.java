package org.backstop.frr.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/** Plans the groups' trees and the protection that they share. */
public final class FrrPlanner {
    private FrrPlanner() {}

    /**
     * While topology and settings stay the same, the protection and the trees of unchanged groups are taken from the
     * previous plan. While links are only lost, the protection and the other trees are mended. Once one comes back,
     * every group gets its best tree.
     */
    public static FrrPlan plan(Problem problem, Optional<FrrPlan> previous) {
        Network network = problem.network();
        Variant variant = Variant.of(problem.settings());
        Optional<FrrPlan> valid =
                previous.filter(plan -> plan.protection().holdsFor(network, problem.risks(), variant));
        Optional<FrrPlan> standing =
                previous.filter(plan -> hasOnlyLost(plan.protection().network(), network));
        Protection protection = valid.map(FrrPlan::protection)
                .or(() -> standing.map(plan -> plan.protection().mended(network, problem.risks(), variant)))
                .orElseGet(() -> Protection.of(network, problem.risks(), variant));

        Map<String, MulticastTree> trees = new LinkedHashMap<>();
        Map<String, List<Gap>> gaps = new LinkedHashMap<>();
        for (Stream stream : problem.streams()) {
            Optional<MulticastTree> kept = valid.flatMap(plan -> plan.tree(stream))
                    .filter(tree -> tree.stream().equals(stream));
            MulticastTree tree = kept.or(() -> standing.flatMap(plan -> plan.tree(stream))
                            .filter(old -> old.root().equals(stream.source().attachment())
                                    && old.stream()
                                            .spec()
                                            .maxDelayMs()
                                            .equals(stream.spec().maxDelayMs()))
                            .map(old -> old.mended(network, stream)))
                    .orElseGet(() -> MulticastTree.of(network, stream));
            trees.put(stream.name(), tree);
            gaps.put(stream.name(), kept.isPresent() ? valid.get().gapsOf(stream) : Gaps.of(tree, protection));
        }
        return new FrrPlan(protection, trees, gaps);
    }

    private static boolean hasOnlyLost(Network before, Network now) {
        // Trees print their switches, so a new name is a change too.
        return before.whole().sameTopology(now.whole())
                && before.switches().toString().equals(now.switches().toString())
                && now.hasOnlyLostSince(before);
    }
}
