package org.backstop.recovery.compile;

import java.util.List;
import java.util.Objects;
import org.backstop.core.net.Switch;

/**
 * What one switch does for one or more trees: a flow rule whose tags and labels have names but no numbers yet. Steps
 * are equal if they become the same rule.
 */
public final class Step {
    /** What selects the rule. */
    enum Kind {
        /** The source's port and the group's headers. It marks the packet and forwards it from the root. */
        ENTRY,
        /** A tag. */
        TAG,
        /** A label, whatever the tag. */
        LABEL,
        /** The group, once the packet has been forwarded. It hands the packet to the receivers on this switch. */
        DELIVERY
    }

    /** The version of a tag that has none. */
    static final int PLAIN = -1;
    /** Stands for all versions of a tag. */
    static final int EVERY = -2;

    final Kind kind;
    final Switch at;
    /** The tag or label that is matched; for an entry or a delivery, the name of the group's primary tree. */
    final long key;

    final List<Hop> hops;
    /** The group of an entry or a delivery; null otherwise, as other rules may serve many. */
    final Group group;
    /** The label that an entry pushes. */
    final long label;

    /** The version of a {@link Trunk} that is matched or, by an entry, written. */
    final int version;

    private Step(Kind kind, Switch at, long key, List<Hop> hops, Group group, long label) {
        this(kind, at, key, hops, group, label, PLAIN);
    }

    private Step(Kind kind, Switch at, long key, List<Hop> hops, Group group, long label, int version) {
        this.version = version;
        this.kind = kind;
        this.at = at;
        this.key = key;
        this.hops = hops;
        this.group = group;
        this.label = label;
    }

    static Step entry(Group group, long tag, long label, List<Hop> hops) {
        return new Step(Kind.ENTRY, group.stream().source().attachment(), tag, hops, group, label);
    }

    static Step onTag(Switch at, long tag, List<Hop> hops) {
        return new Step(Kind.TAG, at, tag, hops, null, Key.NONE);
    }

    static Step onLabel(Switch at, long label, List<Hop> hops) {
        return new Step(Kind.LABEL, at, label, hops, null, Key.NONE);
    }

    static Step delivery(Group group, Switch at, long tag) {
        return new Step(Kind.DELIVERY, at, tag, List.of(), group, Key.NONE);
    }

    Step inVersion(int wanted) {
        return new Step(kind, at, key, hops, group, label, wanted);
    }

    public Switch at() {
        return at;
    }

    /** Whether it forwards between switches, beyond the root. */
    public boolean isTransit() {
        return group == null;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Step)) {
            return false;
        }
        Step that = (Step) other;
        return key == that.key
                && version == that.version
                && kind == that.kind
                && at.equals(that.at)
                && Objects.equals(group, that.group);
    }

    @Override
    public int hashCode() {
        return (Long.hashCode(key) * 31 + at.hashCode()) * 31 + kind.name().hashCode();
    }
}
