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
 */
final class AugmentedSteinerTree implements SteinerAlgorithm {
    @Override
    public Set<Cable> connect(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight) {
        Set<Cable> tree = new LinkedHashSet<>();
        Set<Switch> joined = new LinkedHashSet<>(terminals.subList(0, 1));
        List<Switch> waiting = new ArrayList<>(terminals.subList(1, terminals.size()));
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
