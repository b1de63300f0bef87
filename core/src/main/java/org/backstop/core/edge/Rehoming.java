package org.backstop.core.edge;

import com.google.common.collect.Iterables;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;

/**
 * Core's own reaction for a receiver that has lost the port at which it was served: a plain shortest-path tree to its
 * other port and to the stream's other receivers. It carries the stream, unprotected, until the scheme's next plan.
 */
public final class Rehoming {
    /** In the place of a carrier's number, so that no scheme's rule matches these tags. */
    private static final long OWN_TAGS = 13L << 28;

    private final Network network;
    private final ProgramBuilder patch;

    /** The network is what is left. */
    public Rehoming(Network network, ProgramBuilder patch) {
        this.network = network;
        this.patch = patch;
    }

    /** Writes every ingress rule that a scheme might have for the stream; only those that it does have are needed. */
    public void write(Stream stream) {
        Switch root = stream.source().attachment();
        ShortestPaths paths = ShortestPaths.from(network, root, Arc::metric);
        Multimap<Switch, Endpoint> receivers = Multimaps.index(
                Iterables.filter(stream.receivers(), end -> paths.reaches(end.attachment())), Endpoint::attachment);
        Set<Arc> tree = new LinkedHashSet<>();
        receivers.keySet().forEach(at -> tree.addAll(paths.path(at)));
        Multimap<Switch, Arc> onward = Multimaps.index(tree, Arc::src);
        String key = "rehomed " + stream.name() + Iterables.transform(tree, Arc::key)
                + Iterables.transform(receivers.values(), Endpoint::location);
        Tag tag = new Tag(patch.tag(key).toLong() | OWN_TAGS, Tag.WHOLE, 0);
        BiFunction<Switch, Treatment, Treatment> forward = (at, actions) -> {
            onward.get(at).forEach(actions::send);
            return actions.deliver(stream, receivers.get(at));
        };
        for (Arc arc : tree) {
            patch.rule(
                    arc.dst(),
                    0,
                    patch.layout().priority(0),
                    tag.match().build(),
                    forward.apply(arc.dst(), actions()).build());
        }
        Treatment entering = forward.apply(root, actions().tag(tag));
        Ingress ingress = new Ingress(patch);
        ingress.admit(stream, entering, null);
        if (Edge.canTrack(stream)) {
            ingress.admit(stream, entering, entering);
        }
    }

    /** No label is used, and without one this carrier leaves a packet as it is. */
    private Treatment actions() {
        return new Treatment(MplsCarrier.IPV4, patch.layout());
    }
}
