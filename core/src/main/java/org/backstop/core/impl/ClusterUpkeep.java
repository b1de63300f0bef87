package org.backstop.core.impl;

import java.util.function.Supplier;
import org.backstop.core.impl.run.Worker;
import org.backstop.core.impl.store.EventLog;
import org.backstop.core.impl.store.SharedMap;
import org.onosproject.cluster.ClusterService;

/** Keeps this node in step with the others of its cluster. A node that has always been alone has nothing to do. */
final class ClusterUpkeep implements AutoCloseable {
    private static final long PUBLISH_EVERY_MS = 300;
    private static final long CATCH_UP_EVERY_MS = 2_000;
    /**
     * ONOS may never tell a writer that it has been cut off. After some ten seconds without discovery packets that node
     * would route round links that are whole, and its rules would reach the switches when it is back.
     */
    private static final long LEASE_MS = 6_000;
    /** The event log is by far the largest, and nothing depends on it. */
    private static final int EVENTS_EVERY_NTH = 5;

    private final ClusterService cluster;
    private final SharedMap state;
    private final EventLog events;
    private final Supplier<Election> election;
    private final Runnable publishStatus;
    private final Runnable reload;
    private final Worker catchUp = new Worker("catch-up", this::catchUp);

    private volatile boolean clustered;
    private long lastPublishedMs;
    private int catchUps;

    /** The election is asked for late, since it depends on {@link #holdsLease}. */
    ClusterUpkeep(
            ClusterService cluster,
            SharedMap state,
            EventLog events,
            Supplier<Election> election,
            Runnable publishStatus,
            Runnable reload) {
        this.cluster = cluster;
        this.state = state;
        this.events = events;
        this.election = election;
        this.publishStatus = publishStatus;
        this.reload = reload;
    }

    /** Whether this node has heard from its cluster lately enough to write. */
    boolean holdsLease() {
        return !clustered || state.silenceMs() < LEASE_MS;
    }

    /** Does what is due. Calls must not overlap. */
    void run() {
        long now = System.currentTimeMillis();
        if (cluster.getNodes().size() > 1) {
            clustered = true;
        }
        if (now - lastPublishedMs > PUBLISH_EVERY_MS && clustered) {
            lastPublishedMs = now;
            catchUp.wakeWithin(CATCH_UP_EVERY_MS);
            election.get().refresh();
            if (election.get().isWriter()) {
                publishStatus.run();
            }
        }
    }

    /** A node that comes back to its cluster has missed events, and nothing tells it which. */
    private void catchUp() {
        if (!election.get().writer().isEmpty()) {
            state.catchUp();
            reload.run();
            if (catchUps++ % EVENTS_EVERY_NTH == 0) {
                events.catchUp();
            }
        }
    }

    @Override
    public void close() {
        catchUp.close();
    }
}
