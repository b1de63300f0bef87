package org.backstop.core.impl;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.onosproject.cluster.Leadership;
import org.onosproject.cluster.LeadershipEvent;
import org.onosproject.cluster.LeadershipEventListener;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.cluster.NodeId;

/** Takes part in the election of the one node that writes to the switches. */
final class Election implements AutoCloseable {
    private static final String TOPIC = "backstop-writer";

    private final LeadershipService leadership;
    private final NodeId self;
    private final BooleanSupplier hasLease;
    private final LeadershipEventListener listener;
    private volatile NodeId writer;
    private volatile boolean cutOff;

    /** The lease holds while this node is in touch with the cluster's store. */
    Election(LeadershipService leadership, NodeId self, BooleanSupplier hasLease, Runnable changed) {
        this.hasLease = hasLease;
        this.leadership = leadership;
        this.self = self;
        this.listener = event -> {
            // A node that has lost the cluster must assume that the others have elected a successor.
            if (event.type() == LeadershipEvent.Type.SERVICE_DISRUPTED
                    || event.type() == LeadershipEvent.Type.SERVICE_RESTORED) {
                cutOff = event.type() == LeadershipEvent.Type.SERVICE_DISRUPTED;
                changed.run();
            } else if (TOPIC.equals(event.subject().topic())) {
                writer = event.subject().leaderNodeId();
                changed.run();
            }
        };
        leadership.addListener(listener);
        writer = leadership.runForLeadership(TOPIC).leaderNodeId();
    }

    /** Asks ONOS again, in case an event was missed. */
    void refresh() {
        Leadership current = leadership.getLeadership(TOPIC);
        if (current == null || !current.candidates().contains(self)) {
            current = leadership.runForLeadership(TOPIC);
        }
        writer = current.leaderNodeId();
    }

    boolean isWriter() {
        return !cutOff && self.equals(writer) && hasLease.getAsBoolean();
    }

    /** Empty while there is none. */
    String writer() {
        return cutOff ? "" : Objects.toString(writer, "");
    }

    @Override
    public void close() {
        leadership.removeListener(listener);
        leadership.withdraw(TOPIC);
    }
}
