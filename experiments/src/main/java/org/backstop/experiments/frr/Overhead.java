package org.backstop.experiments.frr;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;

/** What the protection trees cost: the paper's Table 3. */
final class Overhead {
    private Overhead() {}

    /** Per switch, the protection trees that it is on; the paper counts one routing entry for each. */
    static IntSummaryStatistics entries(Protection protection) {
        int[] entries = new int[protection.network().switches().size()];
        protection.trees().forEach(tree -> tree.switches().forEach(at -> entries[at.index()]++));
        return Arrays.stream(entries).summaryStatistics();
    }

    /**
     * The links flooded over the links needed, each summed over all trees and all sets of receiving neighbours. The
     * paper takes one source for each tree without saying which; this is the mean over all of them. NaN if there is no
     * tree.
     */
    static double flooding(Protection protection) {
        double flooded = 0;
        double needed = 0;
        for (ProtectionTree tree : protection.trees()) {
            for (Switch source : tree.neighbours()) {
                Map<Arc, Integer> behind = new LinkedHashMap<>();
                int receivers = 0;
                for (Switch other : tree.neighbours()) {
                    List<Arc> path = tree.path(source, other).orElse(List.of());
                    path.forEach(arc -> behind.merge(arc, 1, Integer::sum));
                    receivers += path.isEmpty() ? 0 : 1;
                }
                // A link is needed by every set of receivers but those that have nobody behind it.
                double sets = Math.pow(2, receivers);
                for (int count : behind.values()) {
                    flooded += (sets - 1) / tree.neighbours().size();
                    needed += (sets - Math.pow(2, receivers - count))
                            / tree.neighbours().size();
                }
            }
        }
        return flooded / needed;
    }
}
