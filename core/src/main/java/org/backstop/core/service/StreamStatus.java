package org.backstop.core.service;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.backstop.core.traffic.StreamSpec;

/** How one stream is doing. */
public final class StreamStatus {
    /** How well it is served. */
    public enum State {
        /** An end point is unknown or mistaken, or its scheme is not active. */
        WAITING,
        /** It is not in the switches yet. */
        PENDING,
        /** It flows, and survives any single failure but that of a switch that one of its own hosts hangs on. */
        PROTECTED,
        /** It flows, but some single failure would interrupt it, or its plan falls short in another way. */
        EXPOSED,
        /** A receiver gets nothing. */
        DOWN
    }

    private final StreamSpec spec;
    private final State state;
    private final List<String> reasons;

    public StreamStatus(StreamSpec spec, State state, List<String> reasons) {
        this.spec = spec;
        this.state = state;
        this.reasons = ImmutableList.copyOf(reasons);
    }

    public StreamSpec spec() {
        return spec;
    }

    public State state() {
        return state;
    }

    /** Why it is not simply protected. */
    public List<String> reasons() {
        return reasons;
    }
}
