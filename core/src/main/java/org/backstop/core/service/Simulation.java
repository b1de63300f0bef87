package org.backstop.core.service;

import java.util.Map;
import java.util.Set;
import org.onosproject.net.DeviceId;

/**
 * The controls of a network that is not real. Only the sandbox registers this service; where it is absent, the REST API
 * and the dashboard have no way to touch the network. Cables are named by {@link Cable#key()}. Safe for several
 * threads.
 */
public interface Simulation {
    /** Why {@link #setViewers} may have no effect. */
    String NO_VIEWERS = "viewers need two hosts and a learnt IPv4 range; add one with backstop-learn";

    /** One stream's packets since it was declared. */
    final class Packets {
        private final long sent;
        private final long expected;
        private final long received;

        public Packets(long sent, long expected, long received) {
            this.sent = sent;
            this.expected = expected;
            this.received = received;
        }

        /** By the source. */
        public long sent() {
            return sent;
        }

        /** One copy of each sent packet for each receiver. */
        public long expected() {
            return expected;
        }

        /** Copies that arrived, summed over the receivers. */
        public long received() {
            return received;
        }
    }

    /** Fails all of these at once, beside what has failed already. A failed switch takes its cables down with it. */
    void fail(Set<String> cables, Set<DeviceId> switches);

    /** Undoes {@link #fail} for these. A cable is up again once neither it nor one of its switches is failed. */
    void repair(Set<String> cables, Set<DeviceId> switches);

    /** The cables that were failed themselves, not through a switch. */
    Set<String> failedCables();

    Set<DeviceId> failedSwitches();

    /**
     * Makes a cable lose that share, from 0 to 1, of the packets in each direction while its ports stay up. 0 mends it.
     */
    void degrade(String cable, double loss);

    /** The cables whose loss is above 0. */
    Map<String, Double> losses();

    /** Whether hosts keep joining and leaving groups. */
    default boolean hasViewers() {
        return false;
    }

    /** Lets hosts join and leave groups of a learnt range, or makes them all leave. */
    default void setViewers(boolean on) {}

    /** By stream name. */
    Map<String, Packets> packets();
}
