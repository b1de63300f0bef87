package org.backstop.recovery.compile;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Endpoint;
import org.backstop.recovery.plan.Tree;

/** The steps at which a group enters and leaves, which are the same for BASIC and MERGER. */
final class Edges {
    /** The label of packets on a primary tree. No rule matches it. */
    static final long PRIMARY = new Key("primary").value();

    private Edges() {}

    /**
     * The entry and a delivery per switch with receivers. A tree that serves nobody gets no rule, since its root may be
     * the switch that failed.
     */
    static List<Step> of(Group group, Tree tree, long tag, List<Hop> fromRoot) {
        List<Step> steps = group.stream().receivers().stream()
                .map(Endpoint::attachment)
                .filter(tree::contains)
                .distinct()
                .map(at -> Step.delivery(group, at, tag))
                .collect(toCollection(ArrayList::new));
        if (!steps.isEmpty()) {
            steps.add(Step.entry(group, tag, PRIMARY, fromRoot));
        }
        return steps;
    }

    /** A tag that only this group has, and only on this tree. */
    static long ownTag(Group group, Tree tree) {
        return new Key("group").add(group.stream().name()).addArcs(tree.arcs()).value();
    }
}
