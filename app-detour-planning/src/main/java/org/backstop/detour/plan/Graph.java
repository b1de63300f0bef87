package org.backstop.detour.plan;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/** A network as arrays, with the capacities that count. A scenario is one failed cable or switch, by number. */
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
    private final Arc[] arcs;

    Graph(Network network, Options options) {
        this.network = network;
        int slots = network.arcSlots();
        arcs = new Arc[slots];
        tail = new int[slots];
        head = new int[slots];
        cable = new int[slots];
        capacity = new double[slots];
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
        }
        into = new int[network.switches().size()][];
        outOf = new int[into.length][];
        for (Switch at : network.switches()) {
            into[at.index()] = indexes(network.arcsInto(at));
            outOf[at.index()] = indexes(network.arcsFrom(at));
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

    /** The number of scenarios: first the cables, then the switches. */
    public int scenarios() {
        return network.cableSlots() + into.length;
    }

    int switchScenario(int node) {
        return network.cableSlots() + node;
    }

    /** The failure of a scenario, or none for {@link Loads#HEALTHY}. */
    Failure failure(int scenario) {
        if (scenario == Loads.HEALTHY) {
            return Failure.NONE;
        }
        return scenario < network.cableSlots()
                ? Failure.of(network.whole().cables().get(scenario))
                : Failure.of(network, network.switches().get(scenario - network.cableSlots()));
    }
}
