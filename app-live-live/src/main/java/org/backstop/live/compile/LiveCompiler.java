package org.backstop.live.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.backstop.core.edge.Stretches;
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
 * Gives each {@linkplain Stretches stretch} of a tree a tag of its own. A way that stays is therefore followed by every
 * packet while other ways of its tree move, and a tree that stays keeps all its rules.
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
            Stretches stretches = new Stretches(tree.name(), source, tree::arcsFrom, tree::portsAt);
            Function<Arc, Tag> tags = arc -> transport.tag(stretches.at(arc.dst()));
            send(ingress, tree.arcsFrom(source), tags);
            local.addAll(tree.portsAt(source));
            for (Arc arc : tree.arcs()) {
                Switch at = arc.dst();
                Treatment actions =
                        send(transport.actions(), tree.arcsFrom(at), tags).deliver(stream, tree.portsAt(at));
                transport.rule(Rule.PATH, at, 0, 0, transport.match(tags.apply(arc)), actions);
            }
        }
        // Every copy gets another tag or its own address before it leaves.
        transport.admit(stream, transport.tag(stream.name()), ingress.deliver(stream, local));
    }

    private static Treatment send(Treatment actions, List<Arc> arcs, Function<Arc, Tag> tags) {
        arcs.forEach(arc -> actions.tag(tags.apply(arc)).send(arc));
        return actions;
    }
}
