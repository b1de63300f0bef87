package org.backstop.frr.plan;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** Algorithm 1 of the paper: the shortest paths from the first terminal to the others, in O(m log n). */
final class SingleNeighborSpt implements SteinerAlgorithm {
    @Override
    public Set<Cable> connect(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight) {
        // One search for all paths: separate ones, as in the paper, can break ties differently and close a cycle.
        ShortestPaths paths = ShortestPaths.from(network, terminals.get(0), weight);
        Set<Cable> tree = new LinkedHashSet<>();
        terminals.forEach(terminal -> paths.path(terminal).forEach(arc -> tree.add(arc.cable())));
        return tree;
    }
}
