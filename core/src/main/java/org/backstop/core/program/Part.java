package org.backstop.core.program;

import java.util.List;
import java.util.Optional;
import org.onosproject.net.group.GroupDescription;

/**
 * Some rules of a Program with the groups that they need: those of one stream, or some that all streams share. A
 * successor with the same inputs takes the very same part, and so need not compile or verify it again. Immutable.
 */
public final class Part {
    final Object inputs;
    final List<Rule> rules;
    /** Each after the groups that it points to. */
    final List<GroupDescription> groups;
    /** The hashed keys of its tags and of its groups. */
    final long[] tagKeys;

    final long[] groupKeys;
    private final String stream;

    Part(
            String stream,
            Object inputs,
            List<Rule> rules,
            List<GroupDescription> groups,
            long[] tagKeys,
            long[] groupKeys) {
        this.stream = stream;
        this.inputs = inputs;
        this.rules = List.copyOf(rules);
        this.groups = List.copyOf(groups);
        this.tagKeys = tagKeys;
        this.groupKeys = groupKeys;
    }

    /** The name of its stream; empty for a shared part. */
    public Optional<String> stream() {
        return Optional.ofNullable(stream);
    }

    public List<Rule> rules() {
        return rules;
    }

    public List<GroupDescription> groups() {
        return groups;
    }
}
