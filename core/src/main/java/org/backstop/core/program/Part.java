package org.backstop.core.program;

import static com.google.common.collect.ImmutableList.toImmutableList;

import java.util.Collection;
import java.util.List;
import org.onosproject.net.group.GroupDescription;

/**
 * Some rules of a Program with the groups that they need: those of one stream, of a few that travel under one tag, or
 * some that all streams share. Parts may have rules in common. A successor with the same inputs takes the very same
 * part, and so need not compile or verify it again. Immutable.
 */
public final class Part {
    final Object inputs;
    final List<Rule> rules;
    /** Those of its rules that let packets in. */
    final List<Rule> entries;
    /** Each after the groups that it points to. */
    final List<GroupDescription> groups;
    /** The hashed keys of its labels, tags and groups, in the order of {@link Allocations#all}. */
    final List<long[]> keys;

    private final List<String> streams;
    private final boolean countingTags;

    Part(
            List<String> streams,
            Object inputs,
            Collection<Rule> rules,
            Collection<GroupDescription> groups,
            List<long[]> keys,
            boolean countingTags) {
        this.streams = List.copyOf(streams);
        this.inputs = inputs;
        this.rules = List.copyOf(rules);
        this.entries = rules.stream().filter(rule -> rule.stage() == Rule.ENTRY).collect(toImmutableList());
        this.groups = List.copyOf(groups);
        this.keys = keys;
        this.countingTags = countingTags;
    }

    /** The names of its streams; none for a shared part. */
    public List<String> streams() {
        return streams;
    }

    public List<Rule> rules() {
        return rules;
    }

    public List<GroupDescription> groups() {
        return groups;
    }

    /** Whether its tags end in a counter, which is no part of their names. */
    public boolean hasCountingTags() {
        return countingTags;
    }
}
