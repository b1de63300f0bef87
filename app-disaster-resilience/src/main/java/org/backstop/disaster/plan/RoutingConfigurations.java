package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.graph.Multigraph;

/**
 * Multiple Routing Configurations (Kvalbein et al.; section III-B of the paper): backup topologies such that
 *
 * <ol>
 *   <li>every switch and every link is isolated in one of them,
 *   <li>a link is isolated together with one of its ends, and
 *   <li>all switches reach each other in each, without passing an isolated one.
 * </ol>
 *
 * <p>That needs a 2-connected network. So each 2-connected block gets its own {@link Isolation}: a cut vertex is
 * isolated once in each of its blocks, and still joins them. A bridge is isolated nowhere.
 */
public final class RoutingConfigurations {
    /** What a link is in one configuration. */
    public enum Role {
        NORMAL,
        /** It only leads to or from an isolated switch. */
        RESTRICTED,
        ISOLATED
    }

    private final int count;
    private final Map<Cable, Isolation> blocks = new HashMap<>();

    /**
     * Builds the wanted number of configurations, or with 0 the fewest that the search finds.
     *
     * @param wanted raised if too few, which the caller can tell from {@link #count}
     */
    public RoutingConfigurations(Network network, int wanted) {
        List<List<Cable>> parts = blocksOf(network);
        List<Isolation> fewest = parts.stream().map(Isolation::fewest).collect(toList());
        count = Math.max(
                wanted, fewest.stream().mapToInt(Isolation::count).max().orElse(0));
        for (int i = 0; i < parts.size(); i++) {
            // Spread over all configurations, so that each isolates less and its paths are shorter.
            Isolation spread = Isolation.find(parts.get(i), count).orElse(fewest.get(i));
            parts.get(i).forEach(cable -> blocks.put(cable, spread));
        }
    }

    private static List<List<Cable>> blocksOf(Network network) {
        Graph<Switch, Cable> graph = new Multigraph<>(null, null, false);
        network.switches().forEach(graph::addVertex);
        network.cables().stream()
                .filter(cable -> cable.arcs().size() == 2)
                .forEach(cable -> graph.addEdge(cable.a(), cable.b(), cable));
        return new BiconnectivityInspector<>(graph)
                .getBlocks().stream()
                        .map(block -> block.edgeSet().stream()
                                .sorted(Comparator.comparing(Cable::key))
                                .collect(toList()))
                        .filter(cables -> cables.size() > 1)
                        .collect(toList());
    }

    /** The paper's k. Configurations are numbered from 1; 0 is the network itself. */
    public int count() {
        return count;
    }

    public Role role(Cable cable, int configuration) {
        Isolation block = blocks.get(cable);
        if (block == null) {
            return cable.arcs().size() == 2 ? Role.NORMAL : Role.RESTRICTED;
        }
        if (block.of(cable) == configuration) {
            return Role.ISOLATED;
        }
        return block.of(cable.a()) == configuration || block.of(cable.b()) == configuration
                ? Role.RESTRICTED
                : Role.NORMAL;
    }

    /** The configurations that isolate the far end of an arc and the arc itself, in that order; none for a bridge. */
    public List<Integer> isolating(Arc arc) {
        Isolation block = blocks.get(arc.cable());
        return block == null ? List.of() : List.of(block.of(arc.dst()), block.of(arc.cable()));
    }
}
