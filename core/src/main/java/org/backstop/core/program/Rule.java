package org.backstop.core.program;

import org.onosproject.net.flow.FlowRule;

/** A flow rule of ONOS with its turn in an installation. */
public final class Rule {
    /** The stage of a rule that no packet uses until a rule of a later stage sends it there. */
    public static final int PATH = 0;
    /** The stage of a rule that lets packets in or decides their route. It is written last and removed first. */
    public static final int ENTRY = 1000;

    private final FlowRule flow;
    private final int stage;
    private final int hash;

    /** All rules of one stage are confirmed by their switches before any rule of a higher stage is sent. */
    public Rule(FlowRule flow, int stage) {
        this.flow = flow;
        this.stage = stage;
        this.hash = Long.hashCode(flow.id().value());
    }

    public FlowRule flow() {
        return flow;
    }

    public int stage() {
        return stage;
    }

    /** Whether the other rule, which takes the same place, also does the same. */
    @SuppressWarnings("ReferenceEquality") // a shortcut only
    public boolean sameActions(Rule other) {
        return flow == other.flow || flow.treatment().equals(other.flow.treatment());
    }

    /** Rules are equal if they take the same place: switch, table, priority and match. One overwrites the other. */
    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Rule && hash == other.hashCode() && flow.equals(((Rule) other).flow));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return "table " + flow.table() + " priority " + flow.priority() + " "
                + flow.selector().criteria();
    }
}
