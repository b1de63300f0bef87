package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.jgrapht.Graph;
import org.jgrapht.alg.interfaces.PlanarityTestingAlgorithm;
import org.jgrapht.alg.planar.BoyerMyrvoldPlanarityInspector;
import org.jgrapht.graph.SimpleGraph;

/**
 * A drawing of a network without crossings, as the cyclic order of the links at each switch.
 *
 * <p>Where there is no such drawing, it is one of a maximal planar subgraph, and the other links are called crossing.
 * Short links are kept first, since long ones cross most; positions matter for nothing else. With c crossing links it
 * takes O(c log m) planarity tests (Boyer and Myrvold) of O(n) each.
 */
final class Embedding {
    private final Network network;
    private final List<List<Arc>> rings = new ArrayList<>();
    private final BitSet planar = new BitSet();

    Embedding(Network network) {
        this.network = network;
        Graph<Switch, Cable> graph = new SimpleGraph<>(null, null, false);
        network.switches().forEach(graph::addVertex);
        addWhatFits(graph, candidates());
        PlanarityTestingAlgorithm.Embedding<Switch, Cable> drawing =
                new BoyerMyrvoldPlanarityInspector<>(graph).getEmbedding();
        for (Switch at : network.switches()) {
            List<Arc> ring = new ArrayList<>();
            for (Cable cable : drawing.getEdgesAround(at)) {
                ring.addAll(bundle(at, cable.a().equals(at) ? cable.b() : cable.a()));
            }
            ring.forEach(arc -> planar.set(arc.cable().index()));
            rings.add(ring);
        }
        placeCrossingLinks();
    }

    /** One two-way cable for each pair of neighbours, shortest first. */
    private List<Cable> candidates() {
        ToDoubleFunction<Cable> length = Atlas.find(network)
                .<ToDoubleFunction<Cable>>map(atlas -> atlas::length)
                .orElse(cable -> cable.arcs().get(0).metric());
        Set<Set<Switch>> pairs = new HashSet<>();
        return network.cables().stream()
                .filter(cable -> cable.arcs().size() == 2 && pairs.add(Set.of(cable.a(), cable.b())))
                .sorted(Comparator.comparingDouble(length))
                .collect(toList());
    }

    /** As if adding the cables one by one while the graph stays planar, but in halves, since most fit. */
    private static void addWhatFits(Graph<Switch, Cable> graph, List<Cable> cables) {
        cables.forEach(cable -> graph.addEdge(cable.a(), cable.b(), cable));
        if (new BoyerMyrvoldPlanarityInspector<>(graph).isPlanar()) {
            return;
        }
        cables.forEach(graph::removeEdge);
        if (cables.size() > 1) {
            addWhatFits(graph, cables.subList(0, cables.size() / 2));
            addWhatFits(graph, cables.subList(cables.size() / 2, cables.size()));
        }
    }

    /** Parallel cables lie side by side, so their two ends see them in opposite orders. */
    private List<Arc> bundle(Switch at, Switch neighbour) {
        List<Arc> arcs = network.arcsBetween(at, neighbour).stream()
                .filter(arc -> arc.reverse().isPresent())
                .sorted(Comparator.comparingInt(arc -> arc.cable().index()))
                .collect(toList());
        return at.index() < neighbour.index() ? arcs : Lists.reverse(arcs);
    }

    /** A crossing link leaves its switch between the two planar links that lead nearest to its far end. */
    private void placeCrossingLinks() {
        Map<Switch, ShortestPaths> towards = new HashMap<>();
        for (Arc arc : network.arcs()) {
            if (isPlanar(arc)) {
                continue;
            }
            ShortestPaths paths = towards.computeIfAbsent(
                    arc.dst(), end -> ShortestPaths.to(network, end, a -> isPlanar(a) ? 1 : Double.POSITIVE_INFINITY));
            List<Arc> ring = rings.get(arc.src().index());
            int gap = IntStream.range(0, ring.size())
                    .boxed()
                    .min(Comparator.comparingDouble(
                            i -> paths.distance(ring.get(i).dst())
                                    + paths.distance(ring.get((i + ring.size() - 1) % ring.size())
                                            .dst())))
                    .orElse(0);
            ring.add(gap, arc);
        }
    }

    Network network() {
        return network;
    }

    /** All arcs that leave a switch, in the order in which the right hand meets them. */
    List<Arc> ring(Switch at) {
        return rings.get(at.index());
    }

    boolean isPlanar(Arc arc) {
        return planar.get(arc.cable().index());
    }

    int crossingLinks() {
        return network.cables().size() - planar.cardinality();
    }
}
