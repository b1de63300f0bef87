package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.charset.StandardCharsets;
import org.onosproject.net.flow.AbstractExtension;
import org.onosproject.net.flow.criteria.ExtensionSelector;
import org.onosproject.net.flow.criteria.ExtensionSelectorType;
import org.onosproject.net.flow.instructions.ExtensionTreatment;
import org.onosproject.net.flow.instructions.ExtensionTreatmentType;

/**
 * Open vSwitch's connection tracking, as far as Programs use it: one mark per connection and zone. ONOS's own classes
 * for it live in a driver, out of a pure compiler's reach, so the installer exchanges these for the driver's. Add them
 * with the builders' {@code extension} methods. They work on IPv4 packets without MPLS labels, and not in buckets.
 */
public final class Conntrack {
    private Conntrack() {}

    /** {@code ct(zone, table)}: a copy of the packet goes on in that table, with its connection's mark or 0. */
    public static Action lookup(int zone, int table) {
        return new Action(zone, table, 0);
    }

    /** {@code ct(commit, zone, exec(load:mark->ct_mark))}: later packets of the connection get this mark. */
    public static Action commit(int zone, long mark) {
        return new Action(zone, -1, mark);
    }

    /** {@code ct_mark=mark}. */
    public static Mark mark(long mark) {
        return new Mark(mark);
    }

    /** What both kinds share: they are values, and never reach ONOS's stores. */
    private abstract static class Value extends AbstractExtension {
        @Override
        public byte[] serialize() {
            return toString().getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public void deserialize(byte[] data) {
            throw new UnsupportedOperationException("the installer exchanges this for the driver's own class");
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Value && toString().equals(other.toString());
        }

        @Override
        public int hashCode() {
            return toString().hashCode();
        }
    }

    /** A lookup or a commit. Its text is that of {@code ovs-ofctl}. */
    public static final class Action extends Value implements ExtensionTreatment {
        private final int zone;
        private final int table;
        private final long mark;

        private Action(int zone, int table, long mark) {
            checkArgument(zone >= 0 && zone <= 0xffff, "zone %s", zone);
            this.zone = zone;
            this.table = table;
            this.mark = mark;
        }

        public boolean isCommit() {
            return table < 0;
        }

        public int zone() {
            return zone;
        }

        /** Where a lookup goes on. */
        public int table() {
            return table;
        }

        /** What a commit stores. */
        public long mark() {
            return mark;
        }

        @Override
        public ExtensionTreatmentType type() {
            return ExtensionTreatmentType.ExtensionTreatmentTypes.NICIRA_CT.type();
        }

        @Override
        public String toString() {
            return isCommit()
                    ? "ct(commit,zone=" + zone + ",exec(load:" + mark + "->NXM_NX_CT_MARK[]))"
                    : "ct(zone=" + zone + ",table=" + table + ")";
        }
    }

    /** A match on the mark. Its text is that of {@code ovs-ofctl}. */
    public static final class Mark extends Value implements ExtensionSelector {
        private final long mark;

        private Mark(long mark) {
            this.mark = mark;
        }

        public long mark() {
            return mark;
        }

        @Override
        public ExtensionSelectorType type() {
            return ExtensionSelectorType.ExtensionSelectorTypes.NICIRA_MATCH_CONNTRACK_MARK.type();
        }

        @Override
        public String toString() {
            return "ct_mark=" + mark;
        }
    }
}
