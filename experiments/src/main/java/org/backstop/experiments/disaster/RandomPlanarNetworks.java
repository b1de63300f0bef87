package org.backstop.experiments.disaster;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.backstop.core.geo.Geometry;
import org.backstop.core.net.Cable;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.jgrapht.Graph;
import org.jgrapht.GraphTests;
import org.jgrapht.graph.SimpleGraph;
import org.onosproject.net.DeviceId;

/**
 * Stand-ins for the paper's random networks, of which it gives only the sizes: uniform points in a square, joined
 * shortest link first without crossings, then thinned at random as far as they stay 2-connected.
 */
final class RandomPlanarNetworks {
    private RandomPlanarNetworks() {}

    /** There must be more links than switches, and fewer than a triangulation of random points has, about 2.7 each. */
    static Network generate(int switches, int links, double side, long seed) {
        Random random = new Random(seed);
        while (true) {
            List<Position> points = IntStream.range(0, switches)
                    .mapToObj(i -> Position.grid(side * random.nextDouble(), side * random.nextDouble()))
                    .collect(toList());
            Network network = thin(triangulate(points), links, random);
            if (network.cables().size() == links) {
                return network;
            }
        }
    }

    private static Network triangulate(List<Position> points) {
        NetworkBuilder builder = Network.builder();
        Map<Position, DeviceId> ids = new HashMap<>();
        List<Position[]> pairs = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            ids.put(points.get(i), builder.addSwitchWithHost("n" + i, points.get(i)));
            for (int j = 0; j < i; j++) {
                pairs.add(new Position[] {points.get(i), points.get(j)});
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> Geometry.distance(pair[0], pair[1])));
        List<Position[]> drawn = new ArrayList<>();
        for (Position[] pair : pairs) {
            if (drawn.stream().noneMatch(other -> Geometry.cross(pair[0], pair[1], other[0], other[1]))) {
                drawn.add(pair);
                builder.addCable(ids.get(pair[0]), ids.get(pair[1]), LinkTraits.DEFAULT);
            }
        }
        return builder.build();
    }

    private static Network thin(Network dense, int links, Random random) {
        Graph<Switch, Cable> graph = new SimpleGraph<>(null, null, false);
        dense.switches().forEach(graph::addVertex);
        dense.cables().forEach(cable -> graph.addEdge(cable.a(), cable.b(), cable));
        List<Cable> order = new ArrayList<>(dense.cables());
        Collections.shuffle(order, random);
        for (int i = 0; i < order.size() && graph.edgeSet().size() > links; i++) {
            Cable cable = order.get(i);
            graph.removeEdge(cable);
            if (!GraphTests.isBiconnected(graph)) {
                graph.addEdge(cable.a(), cable.b(), cable);
            }
        }
        NetworkBuilder builder = Network.builder();
        dense.switches()
                .forEach(
                        at -> builder.addSwitchWithHost(at.name(), at.position().orElseThrow()));
        graph.edgeSet()
                .forEach(cable -> builder.addCable(cable.a().id(), cable.b().id(), LinkTraits.DEFAULT));
        return builder.build();
    }
}
