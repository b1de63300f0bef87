package org.backstop.detour.plan;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Problem;

/** A network as arrays, with the capacities that count. A scenario is one failed cable, switch or risk, by number. */
public final class Graph {
    /** Loads may exceed a capacity by this much, which is rounding and no traffic. */
    static final double SLACK = 1e-7;

    final Network network;
    final int[] tail;
    final int[] head;
    final int[] cable;
    final int[][] into;
    final int[][] outOf;
    final double[] capacity;
    final double[] usable;
    /** By arc, its metric over the least of the network: 1 everywhere if all are equal, as in the paper. */
    final double[] length;

    final Risks risks;
    private final Arc[] arcs;
    private final boolean wholeLengths;
    private final Map<Failure, Integer> riskScenarios = new HashMap<>();

    Graph(Problem problem, Options options) {
        this.network = problem.network();
        this.risks = problem.risks();
        double leastMetric =
                network.whole().arcs().stream().mapToDouble(Arc::metric).min().orElse(1);
        int slots = network.arcSlots();
        arcs = new Arc[slots];
        tail = new int[slots];
        head = new int[slots];
        cable = new int[slots];
        capacity = new double[slots];
        length = new double[slots];
        usable = new double[slots];
        Arrays.fill(usable, Double.POSITIVE_INFINITY);
        for (Arc arc : network.arcs()) {
            int a = arc.index();
            arcs[a] = arc;
            tail[a] = arc.src().index();
            head[a] = arc.dst().index();
            cable[a] = arc.cable().index();
            capacity[a] = options.capacity > 0 ? options.capacity : arc.traits().mbps();
            usable[a] = capacity[a] * options.usable;
            length[a] = arc.metric() / leastMetric;
        }
        wholeLengths = Arrays.stream(length).allMatch(value -> value % 1 == 0);
        into = new int[network.switches().size()][];
        outOf = new int[into.length][];
        for (Switch at : network.switches()) {
            into[at.index()] = indexes(network.arcsInto(at));
            outOf[at.index()] = indexes(network.arcsFrom(at));
        }
        for (int r = 0; r < risks.all().size(); r++) {
            riskScenarios.putIfAbsent(risks.all().get(r), riskScenario(r));
        }
    }

    static int[] indexes(List<Arc> path) {
        int[] indexes = new int[path.size()];
        Arrays.setAll(indexes, i -> path.get(i).index());
        return indexes;
    }

    public Network network() {
        return network;
    }

    public Arc arc(int index) {
        return arcs[index];
    }

    public List<Arc> arcs(int[] path) {
        return Lists.transform(Ints.asList(path), this::arc);
    }

    /** The Mbit/s that a plan may put on an arc; infinite if unknown. */
    public double usable(int arc) {
        return usable[arc];
    }

    /** What an arc adds to the length of a backup path: at least 1. */
    public double length(int arc) {
        return length[arc];
    }

    double length(int[] path) {
        double sum = 0;
        for (int arc : path) {
            sum += length[arc];
        }
        return sum;
    }

    /** A lower bound made as large as it can be by knowing that whole weights and lengths give a whole objective. */
    double tighten(Weights weights, double bound) {
        return wholeLengths && weights.areWhole() ? Math.ceil(bound - 1e-6) + 0.0 : bound;
    }

    /** The number of scenarios: first the cables, then the switches, then the risks. */
    public int scenarios() {
        return riskScenario(risks.all().size());
    }

    private int riskScenario(int risk) {
        return switchScenario(into.length) + risk;
    }

    /** By the scenario of each risk that cuts the path, the first hop that it cuts. That hop's switch detects it. */
    Map<Integer, Integer> firstCuts(int[] path) {
        Map<Integer, Integer> cuts = new TreeMap<>();
        for (int hop = 0; hop < path.length; hop++) {
            for (Failure risk : risks.with(arcs[path[hop]].cable())) {
                cuts.putIfAbsent(riskScenarios.get(risk), hop);
            }
        }
        return cuts;
    }

    int switchScenario(int node) {
        return network.cableSlots() + node;
    }

    /** The failure of a scenario, or none for {@link Loads#HEALTHY}. */
    Failure failure(int scenario) {
        if (scenario == Loads.HEALTHY) {
            return Failure.NONE;
        }
        if (scenario >= riskScenario(0)) {
            return risks.all().get(scenario - riskScenario(0));
        }
        return scenario < network.cableSlots()
                ? Failure.of(network.whole().cables().get(scenario))
                : Failure.of(network, network.switches().get(scenario - network.cableSlots()));
    }
}
