package org.backstop.core.verify;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.backstop.core.fabric.Trace;
import org.backstop.core.traffic.Stream;

/** What becomes of one stream under one failure. */
public final class Outcome {
    /** What becomes of one receiver, from best to worst. */
    public enum Fate {
        /** Its primary path stands. */
        UNAFFECTED,
        /** The switches recover it alone. */
        SWITCHES,
        /** The controller's reaction recovers it. */
        CONTROLLER,
        /** A path remains, but only a new plan will use it. */
        NEW_PLAN,
        /** No path remains. */
        CUT_OFF
    }

    private final Stream stream;
    private final List<Fate> fates;
    private final Trace primary;
    private final Trace bySwitches;
    private final Trace afterReaction;

    Outcome(Stream stream, List<Fate> fates, Trace primary, Trace bySwitches, Trace afterReaction) {
        this.stream = stream;
        this.fates = ImmutableList.copyOf(fates);
        this.primary = primary;
        this.bySwitches = bySwitches;
        this.afterReaction = afterReaction;
    }

    public Stream stream() {
        return stream;
    }

    /** One per receiver, in the stream's order. */
    public List<Fate> fates() {
        return fates;
    }

    /** The way of a packet when nothing has failed. */
    public Trace primary() {
        return primary;
    }

    /** The way of a packet without the controller, once the switches' state has settled. */
    public Trace bySwitches() {
        return bySwitches;
    }

    /** The way of a packet after the controller's reaction. */
    public Trace afterReaction() {
        return afterReaction;
    }
}
