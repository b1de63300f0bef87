package org.backstop.workbench.command;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * The parts, bridges and cut vertices of a network, with directions ignored: Hopcroft and Tarjan's depth-first search,
 * in linear time. It keeps its own stack, because the recursion of JGraphT's overflows on a long chain of switches.
 */
final class WeakPoints {
    private final Network network;
    private final int[] order;
    private final int[] low;
    private final List<Cable> bridges = new ArrayList<>();
    private final Set<Switch> cutVertices = new TreeSet<>();
    private int visited;
    private int parts;

    WeakPoints(Network network) {
        this.network = network;
        order = new int[network.switches().size()];
        low = new int[order.length];
        for (Switch root : network.switches()) {
            if (order[root.index()] == 0) {
                parts++;
                search(root);
            }
        }
        bridges.sort(Comparator.comparingInt(Cable::index));
    }

    private void search(Switch root) {
        Deque<Visit> path = new ArrayDeque<>(List.of(new Visit(root, null)));
        int branches = 0;
        while (true) {
            Visit visit = path.element();
            int here = visit.at.index();
            if (visit.cables.hasNext()) {
                Cable cable = visit.cables.next();
                Switch far = cable.a().equals(visit.at) ? cable.b() : cable.a();
                if (order[far.index()] == 0) {
                    path.push(new Visit(far, cable));
                } else if (!cable.equals(visit.by)) {
                    low[here] = Math.min(low[here], order[far.index()]);
                }
                continue;
            }
            path.pop();
            if (path.isEmpty()) {
                return;
            }
            Switch parent = path.element().at;
            low[parent.index()] = Math.min(low[parent.index()], low[here]);
            if (low[here] > order[parent.index()]) {
                bridges.add(visit.by);
            }
            if (parent.equals(root) ? ++branches > 1 : low[here] >= order[parent.index()]) {
                cutVertices.add(parent);
            }
        }
    }

    int parts() {
        return parts;
    }

    List<Cable> bridges() {
        return bridges;
    }

    List<Switch> cutVertices() {
        return List.copyOf(cutVertices);
    }

    /** The cables beyond the first between the same two switches. */
    long parallelLinks() {
        return network.cables().size()
                - network.cables().stream()
                        .map(cable -> Set.of(cable.a(), cable.b()))
                        .distinct()
                        .count();
    }

    private final class Visit {
        final Switch at;
        final Cable by;
        final Iterator<Cable> cables;

        Visit(Switch at, Cable by) {
            this.at = at;
            this.by = by;
            this.cables = network.cablesAt(at).iterator();
            order[at.index()] = ++visited;
            low[at.index()] = visited;
        }
    }
}
