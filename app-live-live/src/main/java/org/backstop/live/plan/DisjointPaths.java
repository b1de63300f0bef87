package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.SuurballeKDisjointShortestPaths;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/**
 * The cheapest two paths to one sink that share as few links and switches as possible, by Suurballe's algorithm. Each
 * switch is split into an edge, and beside every edge lies a second one that costs more than any path.
 */
final class DisjointPaths {
    /** Weights are whole numbers, because Suurballe's reduced costs must come out as exactly 0. */
    private static final double HEAVIEST = 1 << 20;

    private static final double SHARING = 1L << 34;
    private static final int SOURCE = -1;
    private static final int TARGET = -2;

    private final Graph<Integer, DefaultWeightedEdge> graph =
            new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    private final Map<DefaultWeightedEdge, Arc> arcs = new HashMap<>();
    private final Map<DefaultWeightedEdge, Switch> starts = new HashMap<>();
    private final Task task;
    private int nextVertex;

    DisjointPaths(Task task, ToDoubleFunction<Arc> weight) {
        this.task = task;
        this.nextVertex = 2 * task.network.switches().size();
        double most = task.network.arcs().stream().mapToDouble(weight).max().orElse(1);
        for (Switch at : task.network.switches()) {
            edge(in(at), out(at), 0);
            parallel(in(at), out(at), SHARING);
        }
        for (Arc arc : task.network.arcs()) {
            double own = Math.max(1, Math.rint(weight.applyAsDouble(arc) / most * HEAVIEST));
            arcs.put(parallel(out(arc.src()), in(arc.dst()), own), arc);
            arcs.put(parallel(out(arc.src()), in(arc.dst()), own + SHARING), arc);
        }
        Task.COPIES.forEach(copy -> starts.put(parallel(SOURCE, in(task.root(copy)), 0), task.root(copy)));
    }

    private static int in(Switch at) {
        return 2 * at.index();
    }

    private static int out(Switch at) {
        return 2 * at.index() + 1;
    }

    private DefaultWeightedEdge edge(int from, int to, double weight) {
        return Graphs.addEdgeWithVertices(graph, from, to, weight);
    }

    /** By way of a vertex of its own, since the algorithm takes no parallel edges. */
    private DefaultWeightedEdge parallel(int from, int to, double weight) {
        edge(nextVertex, to, 0);
        return edge(from, nextVertex++, weight);
    }

    /** A way is missing where the sink cannot be reached twice, or where a path joins the wrong ends. */
    Reception to(Sink sink) {
        List<Endpoint> ports = sink.allPorts();
        graph.removeVertex(TARGET);
        parallel(out(ports.get(0).attachment()), TARGET, 0);
        parallel(out(Iterables.getLast(ports).attachment()), TARGET, 0);
        List<GraphPath<Integer, DefaultWeightedEdge>> paths =
                new SuurballeKDisjointShortestPaths<>(graph).getPaths(SOURCE, TARGET, 2);
        if (paths.size() < 2) {
            return new Reception(task, sink, null, null);
        }
        int red = start(paths.get(0)).equals(task.root(0)) ? 0 : 1;
        return task.reception(
                sink, start(paths.get(red)), arcs(paths.get(red)), start(paths.get(1 - red)), arcs(paths.get(1 - red)));
    }

    private Switch start(GraphPath<Integer, DefaultWeightedEdge> path) {
        return starts.get(edges(path).get(0));
    }

    private List<Arc> arcs(GraphPath<Integer, DefaultWeightedEdge> path) {
        return edges(path).stream().map(arcs::get).filter(Objects::nonNull).collect(toList());
    }

    private List<DefaultWeightedEdge> edges(GraphPath<Integer, DefaultWeightedEdge> path) {
        List<Integer> vertices = path.getVertexList();
        return IntStream.range(1, vertices.size())
                .mapToObj(i -> graph.getEdge(vertices.get(i - 1), vertices.get(i)))
                .collect(toList());
    }
}
