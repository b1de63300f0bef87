package org.backstop.membership.learn;

import org.backstop.membership.wire.Query;

/** The protocol's times, named as in RFC 3376, section 8. */
final class Timers {
    /** An answer that a host sends at the last moment has yet to cross the control channel. */
    private static final long TRANSIT_MS = 1000;

    final int robustness;
    final long queryIntervalMs;
    final long queryResponseMs;
    final long lastMemberQueryMs;

    Timers(int robustness, long queryIntervalMs, long queryResponseMs, long lastMemberQueryMs) {
        this.robustness = robustness;
        this.queryIntervalMs = queryIntervalMs;
        this.queryResponseMs = queryResponseMs;
        this.lastMemberQueryMs = lastMemberQueryMs;
    }

    /** With the values that another querier announces, since hosts report at its pace. */
    Timers adopting(Query query) {
        return new Timers(
                query.robustness() == 0 ? robustness : query.robustness(),
                query.intervalMs() == 0 ? queryIntervalMs : query.intervalMs(),
                queryResponseMs,
                lastMemberQueryMs);
    }

    long groupMembershipMs() {
        return robustness * queryIntervalMs + queryResponseMs;
    }

    long otherQuerierPresentMs() {
        return robustness * queryIntervalMs + queryResponseMs / 2;
    }

    long startupIntervalMs() {
        return queryIntervalMs / 4;
    }

    long lastMemberTimeMs() {
        return robustness * lastMemberQueryMs;
    }

    /** By when all startup queries have been answered. */
    long confirmationMs() {
        return (robustness - 1) * startupIntervalMs() + queryResponseMs + TRANSIT_MS;
    }
}
