package org.backstop.recovery.compile;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Endpoint;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.plan.Tree;

/** The rules at the edge of the network, which are the same for BASIC and MERGER. */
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
        Stream stream = group.stream();
        Key key = new Key("group")
                .add(stream.source().location().toString())
                .add(stream.source().ip().map(Object::toString).orElse(""))
                .add(stream.destination().toString());
        return key.addArcs(tree.arcs()).value();
    }
}
