package org.backstop.frr.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/** The tunnel round one arc, and what becomes of a packet in it if the switch at its end has failed. */
public final class Detour {
    private final Arc protects;
    private final List<Arc> arcs;
    private final ProtectionTree escalation;
    private final String key;

    Detour(Arc protects, List<Arc> arcs, ProtectionTree escalation) {
        this.protects = protects;
        this.arcs = ImmutableList.copyOf(arcs);
        this.escalation = escalation;
        this.key = Digest.of(Lists.transform(arcs, Arc::key));
    }

    public Arc protects() {
        return protects;
    }

    /** From the start of the protected arc to its end; empty if there is no other way. */
    public List<Arc> arcs() {
        return arcs;
    }

    public boolean exists() {
        return !arcs.isEmpty();
    }

    /** The protection tree of the switch at the end. */
    public ProtectionTree escalation() {
        return escalation;
    }

    /**
     * The switch that finds a second link to the end dead, and floods. With a parallel link or no detour, the first.
     */
    public Switch floodsFrom() {
        return exists() ? Iterables.getLast(arcs).src() : protects.src();
    }

    /** Differs whenever the tunnel does. */
    public String key() {
        return key;
    }
}
