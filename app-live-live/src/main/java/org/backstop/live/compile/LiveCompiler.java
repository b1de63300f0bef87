package org.backstop.live.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.backstop.core.edge.Tag;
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
 * Gives each tree a tag of its own, which its key ties to its links. A tree that changes thus gets new rules beside the
 * old ones, and no rule of the other tree is touched but the one at the source, which is replaced in one piece.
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
            Tag tag = transport.tag(tree.key());
            ingress.tag(tag);
            tree.arcsFrom(source).forEach(ingress::send);
            local.addAll(tree.portsAt(source));
            for (Arc arc : tree.arcs()) {
                Switch at = arc.dst();
                Treatment actions = transport.actions();
                tree.arcsFrom(at).forEach(actions::send);
                transport.rule(Rule.PATH, at, 0, 0, transport.match(tag), actions.deliver(stream, tree.portsAt(at)));
            }
        }
        transport.admit(stream, transport.tag(plan.trees().get(0).key()), ingress.deliver(stream, local));
    }
}
