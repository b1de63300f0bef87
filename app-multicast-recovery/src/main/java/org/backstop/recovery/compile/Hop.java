package org.backstop.recovery.compile;

import static com.google.common.collect.ImmutableList.toImmutableList;

import java.util.Comparator;
import java.util.List;
import org.backstop.core.net.Arc;

/** One copy that a rule sends on, with the marks that it writes first. */
final class Hop {
    /** Null for the packet itself, when it goes on to the primary's rule on the same switch. */
    final Arc arc;

    final long tag;
    final long label;

    /** A mark that is {@link Key#NONE} is not written. */
    Hop(Arc arc, long tag, long label) {
        this.arc = arc;
        this.tag = tag;
        this.label = label;
    }

    /** The last hop of a rule that only adds to what the primary's rule does. */
    static Hop toPrimaryRule(long tag, long label) {
        return new Hop(null, tag, label);
    }

    boolean leavesSwitch() {
        return arc != null;
    }

    /** Copies that leave the marks alone. */
    static List<Hop> plain(List<Arc> arcs) {
        return arcs.stream().map(arc -> new Hop(arc, Key.NONE, Key.NONE)).collect(toImmutableList());
    }

    /** The order for a rule: a tag that is written stays for later copies, so those that keep the old one go first. */
    static List<Hop> ordered(List<Hop> hops) {
        return hops.stream()
                .sorted(Comparator.comparing(hop -> hop.tag != Key.NONE))
                .collect(toImmutableList());
    }
}
