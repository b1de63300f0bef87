package org.backstop.recovery.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * An arborescence: every switch in it but the root has one arc that leads to it. Immutable. Its methods take switches
 * and arcs of any snapshot with the same indexes.
 */
public final class Tree {
    private final Network network;
    private final Switch root;
    private final Arc[] parents;
    private final double cost;

    /** Keeps the array, which is indexed by switch. */
    Tree(Network network, Switch root, Arc[] parents) {
        this.network = network;
        this.root = root;
        this.parents = parents;
        double sum = 0;
        for (Arc arc : parents) {
            sum += arc == null ? 0 : arc.metric();
        }
        this.cost = sum;
    }

    static boolean same(Arc a, Arc b) {
        return a == null ? b == null : (b != null && a.index() == b.index());
    }

    public Network network() {
        return network;
    }

    /** The same tree in a snapshot with the same indexes. */
    Tree in(Network other) {
        return new Tree(other, root, parents);
    }

    Arc[] copyOfParents() {
        return parents.clone();
    }

    public Switch root() {
        return root;
    }

    /** The sum of the arcs' metrics. */
    public double cost() {
        return cost;
    }

    public boolean contains(Switch candidate) {
        return parents[candidate.index()] != null || candidate.index() == root.index();
    }

    public boolean contains(Arc arc) {
        return same(arc, parents[arc.dst().index()]);
    }

    /** Whether it crosses the cable in either direction. */
    public boolean uses(Cable cable) {
        return cable.arcs().stream().anyMatch(this::contains);
    }

    /** The arc that leads to a switch; null for the root and for switches outside the tree. */
    public Arc parent(Switch of) {
        return parents[of.index()];
    }

    /** The arcs that leave a switch, in the order of their ports. */
    public List<Arc> children(Switch of) {
        List<Arc> children = new ArrayList<>(2);
        for (Arc arc : network.arcsFrom(of)) {
            if (contains(arc)) {
                children.add(arc);
            }
        }
        if (children.size() > 1) {
            children.sort(Comparator.comparingLong(arc -> arc.srcPort().toLong()));
        }
        return children;
    }

    /** All arcs, each after the one that leads to its source. */
    public List<Arc> arcs() {
        List<Arc> arcs = new ArrayList<>(children(root));
        for (int i = 0; i < arcs.size(); i++) {
            arcs.addAll(children(arcs.get(i).dst()));
        }
        return arcs;
    }

    /** The sum of a weight along the way from the root to a switch of the tree. */
    public double distance(Switch to, ToDoubleFunction<Arc> weight) {
        double sum = 0;
        for (Arc arc = parent(to); arc != null; arc = parent(arc.src())) {
            sum += weight.applyAsDouble(arc);
        }
        return sum;
    }

    /** The links' latency from the root to a switch of the tree. */
    public double delayMs(Switch to) {
        return distance(to, arc -> arc.traits().latencyMs());
    }
}
