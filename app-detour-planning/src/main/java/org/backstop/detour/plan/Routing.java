package org.backstop.detour.plan;

import java.util.Arrays;
import org.backstop.core.traffic.Stream;

/** One demand's part of a plan. Immutable, and shared with the next plan while the topology stays as it is. */
public final class Routing {
    final Demand demand;
    final int[][] backups;
    final Choice ideal;
    final Paths paths;
    final boolean complete;
    /** Whether it has given up a risk for lack of room. */
    final boolean cramped;

    private final int epoch;

    Routing(Demand demand, int[][] backups, Choice ideal, boolean cramped, int epoch) {
        this.demand = demand;
        this.backups = backups;
        this.ideal = ideal;
        this.paths = new Paths(demand.primary, demand.byHop(backups));
        this.cramped = cramped;
        this.complete = !Arrays.asList(backups).contains(null);

        this.epoch = epoch;
    }

    public Stream stream() {
        return demand.stream;
    }

    /**
     * The number of the plan that first gave the demand its primary path. What switches remember from before is stale.
     */
    public int epoch() {
        return epoch;
    }
}
