package org.backstop.frr.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * Algorithm 2 of the paper, after Takahashi and Matsuyama: the tree grows by the shortest path to the nearest terminal
 * outside it. It takes O(k m log n) for k terminals, and costs less than twice the minimum.
 *
 * <p>The paper starts at an arbitrary terminal, and its result hangs on that choice. Here the first few are tried.
 */
final class AugmentedSteinerTree implements SteinerAlgorithm {
    private static final int MOST_STARTS = 4;

    @Override
    public Set<Cable> connect(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight) {
        return terminals.stream()
                .limit(terminals.size() > 2 ? MOST_STARTS : 1)
                .map(start -> growFrom(start, network, terminals, weight))
                .min(Comparator.comparingDouble(tree -> cost(tree, weight)))
                .orElseThrow();
    }

    static double cost(Set<Cable> tree, ToDoubleFunction<Arc> weight) {
        return tree.stream()
                .mapToDouble(cable -> weight.applyAsDouble(cable.arcs().get(0)))
                .sum();
    }

    static Set<Cable> growFrom(Switch start, Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight) {
        Set<Cable> tree = new LinkedHashSet<>();
        Set<Switch> joined = new LinkedHashSet<>(List.of(start));
        List<Switch> waiting = new ArrayList<>(terminals);
        waiting.remove(start);
        while (!waiting.isEmpty()) {
            ShortestPaths paths = ShortestPaths.from(network, joined, weight);
            for (Arc arc : paths.path(Collections.min(waiting, Comparator.comparingDouble(paths::distance)))) {
                tree.add(arc.cable());
                joined.add(arc.dst());
            }
            waiting.removeAll(joined);
        }
        return tree;
    }
}
