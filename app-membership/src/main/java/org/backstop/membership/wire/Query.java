package org.backstop.membership.wire;

import java.util.List;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** A querier's question: about all groups, about one, or about some sources of one. */
public final class Query extends Message {
    private final IpAddress group;
    private final List<IpAddress> sources;
    private final boolean suppress;
    private final long responseMs;
    private final int robustness;
    private final long intervalMs;

    /**
     * A query.
     *
     * @param group all zeros in a general query
     * @param robustness 0 if the querier does not say, and so for the interval
     */
    public Query(
            int vlan,
            MacAddress sourceMac,
            IpAddress source,
            IpAddress group,
            List<IpAddress> sources,
            boolean suppress,
            long responseMs,
            int robustness,
            long intervalMs) {
        super(vlan, sourceMac, source);
        this.group = group;
        this.sources = List.copyOf(sources);
        this.suppress = suppress;
        this.responseMs = responseMs;
        this.robustness = robustness;
        this.intervalMs = intervalMs;
    }

    public boolean isGeneral() {
        return group.isZero();
    }

    public IpAddress group() {
        return group;
    }

    public List<IpAddress> sources() {
        return sources;
    }

    /** The S flag: a host has answered already, so other routers must not lower their timers. */
    public boolean suppress() {
        return suppress;
    }

    public long responseMs() {
        return responseMs;
    }

    public int robustness() {
        return robustness;
    }

    public long intervalMs() {
        return intervalMs;
    }
}
