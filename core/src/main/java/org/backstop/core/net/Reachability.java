package org.backstop.core.net;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Between which switches a physical path is left under a failure. For use by one thread. */
public final class Reachability {
    private final Network network;
    private final Failure failure;
    private final boolean[] dead;
    private final BitSet[] reached;

    public Reachability(Network network, Failure failure) {
        this.network = network;
        this.failure = failure;
        this.dead = new boolean[network.cableSlots()];
        this.reached = new BitSet[network.switches().size()];
        failure.cables().forEach(cable -> network.findCable(cable.key()).ifPresent(own -> dead[own.index()] = true));
    }

    /** Whether a packet could get from one switch to the other. A failed switch does not even reach itself. */
    public boolean connects(Switch from, Switch to) {
        if (reached[from.index()] == null) {
            search(from);
        }
        return reached[from.index()].get(to.index());
    }

    private void search(Switch from) {
        BitSet seen = new BitSet(reached.length);
        reached[from.index()] = seen;
        if (failure.contains(from)) {
            return;
        }
        boolean twoWay = true;
        Deque<Switch> queue = new ArrayDeque<>(List.of(from));
        seen.set(from.index());
        while (!queue.isEmpty()) {
            for (Arc arc : network.arcsFrom(queue.remove())) {
                if (!dead[arc.cable().index()] && !seen.get(arc.dst().index())) {
                    twoWay &= arc.cable().arcs().size() == 2;
                    seen.set(arc.dst().index());
                    queue.add(arc.dst());
                }
            }
        }
        // Whatever was found over two-way links can get back here, and so reaches the same switches.
        if (twoWay) {
            seen.stream().forEach(i -> reached[i] = seen);
        }
    }
}
