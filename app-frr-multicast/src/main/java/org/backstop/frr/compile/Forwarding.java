package org.backstop.frr.compile;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.ProtectionTree;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;

/** The tables, labels and failover groups that tunnels and trees share. None of them depends on a stream. */
final class Forwarding {
    /** Tunnels, and the rules that take a copy out of one. */
    static final int TUNNEL_STAGE = Rule.PATH;

    /** Rules that take the place of a tunnel's last rule, and so must be there before a tree uses the tunnel. */
    static final int EXIT_STAGE = Rule.PATH + 1;

    /** Tree rules. When only the protection changes they are overwritten, so the new tunnels must be complete. */
    static final int TREE_STAGE = Rule.PATH + 2;

    static final EthType IPV4 = EthType.EtherType.IPV4.ethType();

    final ProgramBuilder program;

    /** Forwards by label. */
    final int tunnelTable;

    /** Decides whether this switch takes a labelled copy for itself; a miss drops it. */
    final int acceptTable;

    /** Forwards by tag. */
    final int treeTable;

    private final Map<Detour, Map<PortNumber, GroupId>> protectedArcs = new HashMap<>();

    Forwarding(ProgramBuilder program) {
        this.program = program;
        this.tunnelTable = program.layout().table(0);
        this.acceptTable = program.layout().table(1);
        this.treeTable = program.layout().table(2);
    }

    static TrafficTreatment.Builder actions() {
        return DefaultTrafficTreatment.builder();
    }

    static TrafficSelector.Builder labelled(MplsLabel label) {
        return DefaultTrafficSelector.builder()
                .matchEthType(Ethernet.MPLS_UNICAST)
                .matchMplsLabel(label);
    }

    /** A switch ignores an output to the port that the packet came by, unless it is called IN_PORT. */
    static PortNumber towards(Arc arc, PortNumber ingress) {
        return arc.srcPort().equals(ingress) ? PortNumber.IN_PORT : arc.srcPort();
    }

    /** The paper's not-via address, with failure code 1. */
    MplsLabel label(Detour detour) {
        return program.label("detour " + detour.key());
    }

    /** The paper's protection address, with failure code 2. */
    MplsLabel label(ProtectionTree tree) {
        return program.label("flood " + tree.key());
    }

    void rule(int stage, Switch at, int table, int rank, TrafficSelector.Builder match, TrafficTreatment actions) {
        program.rule(stage, at.id(), table, program.layout().priority(rank), match.build(), actions);
    }

    /** The group that sends a packet of any tree over an arc, or else into the arc's detour. */
    GroupId protectedArc(Detour detour, PortNumber ingress) {
        return protectedArcs
                .computeIfAbsent(detour, same -> new HashMap<>())
                .computeIfAbsent(ingress, same -> newProtectedArc(detour, ingress));
    }

    private GroupId newProtectedArc(Detour detour, PortNumber ingress) {
        Switch at = detour.protects().src();
        List<GroupBucket> buckets = new ArrayList<>();
        buckets.add(bucket(detour.protects(), actions(), ingress));
        if (detour.exists()) {
            buckets.add(bucket(detour.arcs().get(0), actions().pushMpls().setMpls(label(detour)), ingress));
        }
        if (detour.floodsFrom().equals(at)) {
            flood(at, detour.escalation(), actions().pushMpls(), ingress).ifPresent(buckets::add);
        }
        return program.failover(at, buckets);
    }

    /** The group that sends a packet over the last arc of a detour, or else onto the protection tree. */
    GroupId lastHop(Detour detour, PortNumber ingress) {
        List<GroupBucket> buckets = new ArrayList<>();
        buckets.add(bucket(Iterables.getLast(detour.arcs()), actions(), ingress));
        flood(detour.floodsFrom(), detour.escalation(), actions(), ingress).ifPresent(buckets::add);
        return program.failover(detour.floodsFrom(), buckets);
    }

    private Optional<GroupBucket> flood(
            Switch at, ProtectionTree tree, TrafficTreatment.Builder first, PortNumber ingress) {
        List<Arc> arcs = tree.arcsFrom(at);
        if (arcs.isEmpty()) {
            return Optional.empty();
        }
        first.setMpls(label(tree));
        if (arcs.size() == 1) {
            return Optional.of(bucket(arcs.get(0), first, ingress));
        }
        // A bucket has room for one output.
        GroupId copies = program.all(
                at,
                arcs.stream()
                        .map(arc -> actions().setOutput(towards(arc, ingress)).build())
                        .collect(toList()));
        return Optional.of(ProgramBuilder.watching(
                arcs.get(0).srcPort(), first.group(copies).build()));
    }

    private static GroupBucket bucket(Arc arc, TrafficTreatment.Builder first, PortNumber ingress) {
        return ProgramBuilder.watching(
                arc.srcPort(), first.setOutput(towards(arc, ingress)).build());
    }
}
