package org.backstop.detour.plan;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What needs one backup path: a failure detection event (n, m) on a demand's primary path or, with end-to-end
 * protection, all of them together. It includes those of the risks that cut the path there first which one path can
 * avoid. Hops are counted from 0 at the source.
 */
public final class Fault {
    final int first;
    final int last;
    /** The first switch of the primary path that a packet can be sent back to: a one-way link bars the way. */
    final int earliest;

    final int[] scenarios;
    final int[] avoidedSwitches;
    final BitSet avoidedCables = new BitSet();

    /** Avoids the link of the first hop, and the switches at the ends of the first {@code switches} hops from there. */
    Fault(Graph graph, int[] primary, int first, int last, int switches) {
        this.first = first;
        this.last = last;
        this.earliest = earliest(graph, primary, last);
        avoidedCables.set(graph.cable[primary[first]]);
        this.avoidedSwitches = new int[switches];
        Arrays.setAll(avoidedSwitches, i -> graph.head[primary[first + i]]);
        this.scenarios = new int[2 * hops()];
        for (int i = 0; i < hops(); i++) {
            scenarios[2 * i] = graph.cable[primary[first + i]];
            scenarios[2 * i + 1] = graph.switchScenario(graph.head[primary[first + i]]);
        }
    }

    /** The same as the other, and clear of the risk of that scenario too. */
    Fault(Graph graph, Fault other, int risk) {
        this.first = other.first;
        this.last = other.last;
        this.earliest = other.earliest;
        this.avoidedSwitches = other.avoidedSwitches;
        this.scenarios = Ints.concat(other.scenarios, new int[] {risk});
        avoidedCables.or(other.avoidedCables);
        graph.failure(risk).cables().forEach(cable -> avoidedCables.set(cable.index()));
    }

    Fault withoutRisks(Graph graph, int[] primary) {
        return new Fault(graph, primary, first, last, avoidedSwitches.length);
    }

    boolean hasRisks() {
        return scenarios.length > 2 * hops();
    }

    static int earliest(Graph graph, int[] primary, int hop) {
        int at = hop;
        while (at > 0 && graph.arc(primary[at - 1]).cable().arcs().size() == 2) {
            at--;
        }
        return at;
    }

    /** The first hop whose failure it covers: the paper's λ. */
    public int first() {
        return first;
    }

    /** How many hops it covers. */
    public int hops() {
        return last - first + 1;
    }

    /** How many links of the primary path every backup path must keep. */
    public int earliest() {
        return earliest;
    }

    /** The scenarios in which its backup path carries the demand. */
    public int[] scenarios() {
        return scenarios.clone();
    }

    /** Equations 2 and 3. */
    public boolean allows(Graph graph, int arc) {
        return !avoidedCables.get(graph.cable[arc])
                && !Ints.contains(avoidedSwitches, graph.head[arc])
                && !Ints.contains(avoidedSwitches, graph.tail[arc]);
    }

    /** The backward hops that no backup path saves, because it serves the later hops of the fault too. */
    public int fixedReverseHops() {
        return hops() * (hops() - 1) / 2;
    }
}
