package org.backstop.core.fabric;

import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;

/** Hears what a switch does with one packet. */
public interface Egress {
    /** Why a copy went nowhere. */
    enum Drop {
        NO_RULE("no rule matches", false),
        NO_OUTPUT("the rule has no output", false),
        INGRESS_PORT("the output is the ingress port, which takes IN_PORT", false),
        DEAD_PORT("the output port is down", false),
        NO_LIVE_BUCKET("no bucket of the failover group is live", false),
        EXPIRED("its TTL is used up", false),
        REASSEMBLED("conntrack holds fragments back to reassemble them", false),
        TOO_MANY_TAGS("it would get a fourth MPLS label or a third VLAN", true),
        BAD_HEADER("an action does not fit its headers", true),
        BAD_PORT("the output is a logical port that the verifier does not know", true),
        AMBIGUOUS("two different rules of one priority match", true),
        ENDLESS("it circles inside the switch", true);

        private final String text;
        private final boolean defect;

        Drop(String text, boolean defect) {
            this.text = text;
            this.defect = defect;
        }

        /** Whether it shows a mistake in the Program even if every receiver is served. */
        public boolean isDefect() {
            return defect;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A copy leaves for the next switch. The packet is as that switch will see it. */
    void forwarded(Arc arc, Packet packet);

    /** A copy leaves by an edge port. */
    void delivered(Switch at, long port, Packet packet);

    /** A copy goes to the controller. */
    default void punted(Switch at, Packet packet) {}

    default void dropped(Switch at, Drop why) {}

    /** A table is searched for the packet, which changes once this returns. */
    default void lookingUp(int table, Packet packet) {}

    /** A failover group asked whether a cable is up. */
    default void watched(Cable cable) {}

    /** A rule matched, and so counted the packet. */
    default void matched(Rule rule) {}
}
