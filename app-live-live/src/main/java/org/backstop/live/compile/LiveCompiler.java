package org.backstop.live.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.live.plan.StreamPlan;
import org.backstop.live.plan.Tree;

/**
 * Gives each stretch of a tree a tag of its own. A stretch ends at the next fork or leaf, and its tag names it with
 * all that lies beyond it. So a change gets new rules beside the old ones from the source as far as the change, and
 * shares all others. Only the rule at the source is overwritten, in one piece, and each packet follows either the old
 * trees or the new.
 */
public final class LiveCompiler {
    private LiveCompiler() {}

    /** Writes a part for each stream, and one that leads tagged packets to the app's table. */
    public static void compile(List<StreamPlan> plans, Transport transport) {
        Set<Switch> entered = new TreeSet<>();
        for (StreamPlan plan : plans) {
            if (!plan.trees().isEmpty() && transport.carries(plan.stream())) {
                transport.part(plan.stream(), plan, () -> write(plan, transport));
                plan.trees().forEach(tree -> tree.arcs().forEach(arc -> entered.add(arc.dst())));
            }
        }
        transport.sharedPart(
                "dispatch", entered, () -> entered.forEach(at -> transport.dispatch(at, transport.match(), 0)));
    }

    /** The rules of one stream. They depend on nothing but its own plan. */
    private static void write(StreamPlan plan, Transport transport) {
        Stream stream = plan.stream();
        Switch source = stream.source().attachment();
        Treatment ingress = transport.actions();
        List<Endpoint> local = new ArrayList<>();
        for (Tree tree : plan.trees()) {
            Stretches stretches = new Stretches(tree, transport);
            stretches.sendOn(source, ingress);
            local.addAll(tree.portsAt(source));
            for (Arc arc : tree.arcs()) {
                Switch at = arc.dst();
                Treatment actions = stretches.sendOn(at, transport.actions()).deliver(stream, tree.portsAt(at));
                transport.rule(Rule.PATH, at, 0, 0, transport.match(stretches.tagAt(at)), actions);
            }
        }
        // Every copy gets another tag or its own address before it leaves.
        transport.admit(stream, transport.tag(stream.name()), ingress.deliver(stream, local));
    }
}
