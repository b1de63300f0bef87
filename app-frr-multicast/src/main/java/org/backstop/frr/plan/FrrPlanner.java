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
     * previous plan. The result never depends on that plan, so after a repair every group is back on its best tree.
     */
    public static FrrPlan plan(Problem problem, Optional<FrrPlan> previous) {
        Network network = problem.network();
        Variant variant = Variant.of(problem.settings());
        Optional<FrrPlan> valid = previous.filter(plan -> plan.protection().holdsFor(network, variant));
        Protection protection = valid.map(FrrPlan::protection).orElseGet(() -> Protection.of(network, variant));
        Map<String, MulticastTree> trees = new LinkedHashMap<>();
        Map<String, List<Gap>> gaps = new LinkedHashMap<>();
        for (Stream stream : problem.streams()) {
            Optional<MulticastTree> kept = valid.flatMap(plan -> plan.tree(stream))
                    .filter(tree -> tree.stream().equals(stream));
            MulticastTree tree = kept.orElseGet(() -> MulticastTree.of(network, stream));
            trees.put(stream.name(), tree);
            gaps.put(stream.name(), kept.isPresent() ? valid.get().gapsOf(stream) : Gaps.of(tree, protection));
        }
        return new FrrPlan(protection, trees, gaps);
    }
}
