package org.backstop.detour.plan;

import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;

/** What a plan puts on one direction of a link, once reroute switches send straight onto their detours. */
public final class LinkLoad {
    private final Arc arc;
    private final double capacity;
    private final double primary;
    private final double worst;
    private final Failure failure;

    LinkLoad(Graph graph, Loads loads, Arc arc, int scenario) {
        this.arc = arc;
        this.capacity = graph.capacity[arc.index()];
        this.primary = Figures.round(loads.load(Loads.HEALTHY, arc.index())).doubleValue();
        this.worst = Figures.round(loads.load(scenario, arc.index())).doubleValue();
        this.failure = graph.failure(scenario);
    }

    public Arc arc() {
        return arc;
    }

    /** The whole capacity, not the usable part; infinite if unknown. */
    public double capacityMbps() {
        return capacity;
    }

    public double primaryMbps() {
        return primary;
    }

    /** The greatest load over all single failures, risks and none. */
    public double worstMbps() {
        return worst;
    }

    /** A failure that causes the greatest load. */
    public Failure worstFailure() {
        return failure;
    }

    /** The greatest load as a share of the capacity. */
    public double occupation() {
        return worst / capacity;
    }
}
