package org.backstop.frr.compile;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.ProtectionTree;
import org.backstop.frr.plan.Tunnel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.group.GroupBucket;

/** The tables, labels and failover groups that tunnels and trees share. None of them depends on a stream. */
final class Forwarding {
    /** The table that forwards by label. */
    static final int TUNNELS = 0;
    /** The table that decides whether this switch takes a labelled copy for itself; a miss drops it. */
    static final int ACCEPT = 1;
    /** The table that forwards by tag. */
    static final int TREES = 2;

    final Transport transport;
    private final Map<Detour, Map<PortNumber, GroupId>> protectedArcs = new HashMap<>();

    Forwarding(Transport transport) {
        this.transport = transport;
    }

    /** The paper's not-via address, with failure code 1. */
    Label label(String tunnel) {
        return transport.label("detour " + tunnel);
    }

    /** The paper's protection address, with failure code 2. */
    Label label(ProtectionTree tree) {
        return transport.label("flood " + tree.key());
    }

    /** What a copy has in the accept table. It names what is cut off, and so outlasts a change of the flood's way. */
    Label offer(ProtectionTree tree) {
        return transport.label("beyond " + tree.cutOffKey());
    }

    /** The group that sends a packet of any tree over an arc, or else into the arc's detour. */
    GroupId protectedArc(Detour detour, PortNumber ingress) {
        return protectedArcs
                .computeIfAbsent(detour, same -> new HashMap<>())
                .computeIfAbsent(ingress, same -> newProtectedArc(detour, ingress));
    }

    private GroupId newProtectedArc(Detour detour, PortNumber ingress) {
        Switch at = detour.protects().src();
        List<GroupBucket> buckets = Lists.newArrayList(bucket(detour.protects(), transport.actions(), ingress));
        buckets.addAll(buckets(at, detour.tunnel(), detour::entryLabel, Treatment::addLabel, ingress));
        return transport.failover(at, buckets);
    }

    /** The buckets that move a labelled packet into a tunnel, or else into its fallbacks at that switch. */
    List<GroupBucket> into(Tunnel tunnel, Switch at, PortNumber ingress) {
        return buckets(at, tunnel, Tunnel::key, Treatment::swapLabel, ingress);
    }

    private List<GroupBucket> buckets(
            Switch at,
            Tunnel tunnel,
            Function<Tunnel, String> name,
            BiFunction<Treatment, Label, Treatment> labelling,
            PortNumber ingress) {
        List<GroupBucket> buckets = new ArrayList<>();
        for (Tunnel choice : tunnel.choices()) {
            if (choice.arcs().isEmpty()) {
                ProtectionTree tree = choice.flood().orElseThrow();
                flood(at, tree, labelling.apply(transport.actions(), label(tree)), ingress)
                        .ifPresent(buckets::add);
            } else {
                buckets.add(bucket(
                        choice.arcs().get(0),
                        labelling.apply(transport.actions(), label(name.apply(choice))),
                        ingress));
            }
        }
        return buckets;
    }

    private Optional<GroupBucket> flood(Switch at, ProtectionTree tree, Treatment first, PortNumber ingress) {
        List<Arc> arcs = tree.arcsFrom(at);
        if (arcs.isEmpty()) {
            return Optional.empty();
        }
        if (arcs.size() == 1) {
            return Optional.of(bucket(arcs.get(0), first, ingress));
        }
        // A bucket has room for one output.
        GroupId copies = transport.all(
                at,
                arcs.stream().map(arc -> transport.actions().send(arc, ingress)).collect(toList()));
        return Optional.of(Transport.watching(arcs.get(0).srcPort(), first.group(copies)));
    }

    static GroupBucket bucket(Arc arc, Treatment first, PortNumber ingress) {
        return Transport.watching(arc.srcPort(), first.send(arc, ingress));
    }
}
