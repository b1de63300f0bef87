package org.backstop.pcount;

import com.google.common.collect.ImmutableList;
import java.time.Instant;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.pcount.measure.Estimate;

/** A window that has been measured, or a verdict on a link. */
public final class LossEvent {
    /** What happened. */
    public enum Type {
        MEASURED,
        /** The link lies on a stretch that loses too much, and will be measured on its own. */
        SUSPECTED,
        LOSSY,
        /** A lossy or suspected link has tested clean, or is no longer watched. */
        CLEARED
    }

    private final Type type;
    private final Instant time;
    private final List<Arc> arcs;
    private final Estimate estimate;

    public LossEvent(Type type, Instant time, List<Arc> arcs, Estimate estimate) {
        this.type = type;
        this.time = time;
        this.arcs = ImmutableList.copyOf(arcs);
        this.estimate = estimate;
    }

    public Type type() {
        return type;
    }

    public Instant time() {
        return time;
    }

    /** The link or, for a measured path, its links in the order of travel. */
    public List<Arc> arcs() {
        return arcs;
    }

    /** The packets of the window, or those that the verdict rests on. */
    public Estimate estimate() {
        return estimate;
    }

    @Override
    public String toString() {
        return type + " " + arcs + ": " + estimate;
    }
}
