package org.backstop.core.service;

import org.backstop.core.net.Cable;

/** Why a link is not in use. */
public final class LinkHealth {
    /** How the link is. */
    public enum State {
        /** A port is down, or discovery packets no longer cross it. */
        DOWN,
        /** It is up but loses packets. */
        LOSSY,
        /** It is up again, but not yet for long enough. */
        HELD
    }

    private final Cable cable;
    private final State state;
    private final String reason;

    public LinkHealth(Cable cable, State state, String reason) {
        this.cable = cable;
        this.state = state;
        this.reason = reason;
    }

    public Cable cable() {
        return cable;
    }

    public State state() {
        return state;
    }

    public String reason() {
        return reason;
    }
}
