package org.backstop.live.plan;

import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.traffic.Stream;

/** The Mbit/s that the trees planned so far leave on each arc. A stream that declares no bandwidth takes none. */
final class Room {
    private static final double ROUNDING = 1e-7;

    private final Network network;
    private final double[] taken;
    private final boolean limited;

    Room(Network network) {
        this.network = network;
        this.taken = new double[network.arcSlots()];
        this.limited = network.arcs().stream()
                .anyMatch(arc -> Double.isFinite(arc.traits().mbps()));
    }

    static double mbps(Stream stream) {
        return stream.spec().mbps().orElse(0.0);
    }

    /** Takes (1) or gives back (-1) what the stream needs on a tree, which may be of another snapshot. */
    void take(Stream stream, Tree tree, int sign) {
        double mbps = sign * mbps(stream);
        if (limited && mbps != 0) {
            tree.arcs().forEach(arc -> network.findArc(arc).ifPresent(own -> taken[own.index()] += mbps));
        }
    }

    boolean lacks(Arc arc, double mbps) {
        return limited && mbps > 0 && taken[arc.index()] + mbps > arc.traits().mbps() + ROUNDING;
    }
}
