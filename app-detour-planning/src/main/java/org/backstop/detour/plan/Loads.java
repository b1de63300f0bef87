package org.backstop.detour.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The left sides of equations 4 and 5: the Mbit/s on each arc in each scenario, and in the healthy network. */
public final class Loads {
    /** The scenario in which nothing has failed. */
    public static final int HEALTHY = -1;

    private final Graph graph;
    private final double[] usable;
    private final double[] healthy;
    /** By scenario, the difference from the healthy network; null where there is none. */
    private final double[][] change;

    Loads(Graph graph, double[] usable) {
        this.graph = graph;
        this.usable = usable;
        this.healthy = new double[usable.length];
        this.change = new double[graph.scenarios()][];
    }

    /** What is on the links whichever backup paths are chosen: the paper's u and v. */
    public static Loads fixed(Graph graph, List<Demand> demands) {
        Loads loads = new Loads(graph, graph.usable);
        demands.forEach(demand -> loads.carry(demand, 1));
        return loads;
    }

    static Loads of(Graph graph, double[] usable, List<Demand> demands, int[][][] backups) {
        Loads loads = new Loads(graph, usable);
        for (int d = 0; d < backups.length; d++) {
            loads.carry(demands.get(d), 1);
            loads.protect(demands.get(d), backups[d], 1);
        }
        return loads;
    }

    /** Adds (1) or removes (-1) a demand, but for the scenarios of its faults, in which it is nowhere as yet. */
    void carry(Demand demand, int sign) {
        double mbps = sign * demand.mbps;
        int[] primary = demand.primary;
        BitSet covered = new BitSet();
        demand.faults.forEach(fault -> covered.set(fault.first, fault.last + 1));
        for (int hop = 0; hop < primary.length; hop++) {
            healthy[primary[hop]] += mbps;
            int silentFrom = covered.get(hop) ? 0 : hop;
            add(graph.cable[primary[hop]], primary, silentFrom, -mbps);
            add(graph.switchScenario(graph.head[primary[hop]]), primary, silentFrom, -mbps);
        }
        demand.risks.forEach((risk, hop) -> add(risk, primary, demand.covers(risk) ? 0 : hop, -mbps));
        if (primary.length > 0) {
            add(graph.switchScenario(graph.tail[primary[0]]), primary, 0, -mbps);
        }
    }

    /** Adds or removes a demand in the scenarios of all its faults. */
    void protect(Demand demand, int[][] backups, int sign) {
        for (int f = 0; f < backups.length; f++) {
            protect(demand, demand.faults.get(f), backups[f], sign);
        }
    }

    /** Adds or removes a demand in the scenarios of one fault. Without a backup path it runs up to the failure. */
    void protect(Demand demand, Fault fault, int[] backup, int sign) {
        for (int scenario : fault.scenarios) {
            add(scenario, backup == null ? demand.stub(fault) : backup, 0, sign * demand.mbps);
        }
    }

    private void add(int scenario, int[] path, int from, double mbps) {
        if (change[scenario] == null) {
            change[scenario] = new double[healthy.length];
        }
        for (int k = from; k < path.length; k++) {
            change[scenario][path[k]] += mbps;
        }
    }

    public double load(int scenario, int arc) {
        return scenario == HEALTHY || change[scenario] == null ? healthy[arc] : healthy[arc] + change[scenario][arc];
    }

    /** Whether the arc can take that much more in the scenario. */
    boolean hasRoom(int scenario, int arc, double mbps) {
        return load(scenario, arc) + mbps <= usable[arc] + Graph.SLACK;
    }

    /** Whether the arc can take that much more in all scenarios of the fault. */
    boolean hasRoom(Fault fault, int arc, double mbps) {
        for (int scenario : fault.scenarios) {
            if (!hasRoom(scenario, arc, mbps)) {
                return false;
            }
        }
        return true;
    }

    /** Bars the arcs that have no room, for a demand whose backup paths have been taken out. */
    Prices barringFull() {
        return (demand, fault, arc) -> hasRoom(fault, arc, demand.mbps) ? 0 : Double.POSITIVE_INFINITY;
    }

    /** Each overloaded arc with each scenario in which it is, as {scenario, arc}; the healthy network comes first. */
    List<int[]> overflows() {
        List<int[]> found = new ArrayList<>();
        for (int scenario = HEALTHY; scenario < change.length; scenario++) {
            for (int arc = 0; arc < healthy.length && (scenario == HEALTHY || change[scenario] != null); arc++) {
                if (!hasRoom(scenario, arc, 0)) {
                    found.add(new int[] {scenario, arc});
                }
            }
        }
        return found;
    }

    /** By arc, the first scenario in which its load is greatest. */
    int[] worstScenarios() {
        int[] worst = new int[healthy.length];
        double[] most = new double[healthy.length];
        Arrays.fill(worst, HEALTHY);
        for (int scenario = 0; scenario < change.length; scenario++) {
            for (int arc = 0; change[scenario] != null && arc < worst.length; arc++) {
                if (change[scenario][arc] > most[arc] + Graph.SLACK) {
                    most[arc] = change[scenario][arc];
                    worst[arc] = scenario;
                }
            }
        }
        return worst;
    }

    /** By arc, its greatest load: the paper's μ. */
    double[] peaks() {
        int[] worst = worstScenarios();
        double[] peaks = new double[worst.length];
        Arrays.setAll(peaks, arc -> load(worst[arc], arc));
        return peaks;
    }
}
