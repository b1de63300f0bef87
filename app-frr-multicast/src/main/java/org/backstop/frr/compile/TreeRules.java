package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.EXIT_STAGE;
import static org.backstop.frr.compile.Forwarding.IPV4;
import static org.backstop.frr.compile.Forwarding.TREE_STAGE;
import static org.backstop.frr.compile.Forwarding.TUNNEL_STAGE;
import static org.backstop.frr.compile.Forwarding.actions;
import static org.backstop.frr.compile.Forwarding.labelled;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.MulticastTree;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * Writes the rules of one group.
 *
 * <p>The last switch on a detour learns whether the switch at its end is alive only inside a failover group, from which
 * a packet cannot return to the tables. So if it is a child of that switch, it takes its copy from the detour in either
 * case, and its parent leaves it out. This is called an <i>early child</i> here.
 */
final class TreeRules {
    private static final int USUAL = 1;
    private static final int BY_INGRESS = 2;
    private static final int REACTION = 3;

    private final Forwarding forwarding;
    private final Protection protection;
    private final MulticastTree tree;
    private final MacAddress tag;

    TreeRules(Forwarding forwarding, Protection protection, MulticastTree tree) {
        this.forwarding = forwarding;
        this.protection = protection;
        this.tree = tree;
        this.tag = forwarding.program.tag(tree.key());
    }

    void write() {
        Stream stream = tree.stream();
        if (tree.arcs().isEmpty() && tree.receiversAt(tree.root()).isEmpty()) {
            return;
        }
        forwarding.rule(
                Rule.ENTRY,
                tree.root(),
                0,
                USUAL,
                stream.match().matchInPort(stream.source().port()),
                actions().setEthDst(tag).transition(forwarding.treeTable).build());
        forward(tree.root());
        for (Arc arc : tree.arcs()) {
            forward(arc.dst());
            exit(arc.dst(), USUAL, Set.of());
            acceptCopies(protection.detour(arc));
        }
    }

    /** Outranks the rules at a switch with ones that flood at once instead of trying some of its arcs. */
    void writeFlooding(Switch at, Set<Arc> given) {
        for (PortNumber ingress : ingressPorts(at)) {
            TrafficTreatment actions = send(actions(), at, tree.arcsFrom(at), ingress, given);
            forwarding.rule(TREE_STAGE, at, forwarding.treeTable, REACTION, tagged().matchInPort(ingress), actions);
        }
        exit(at, REACTION, given);
    }

    private TrafficSelector.Builder tagged() {
        return DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_IPV4).matchEthDst(tag);
    }

    /** One rule for the usual ingress port, and one for each other port by which a packet would have to turn back. */
    private void forward(Switch at) {
        TrafficTreatment usual = null;
        for (PortNumber ingress : ingressPorts(at)) {
            TrafficTreatment actions = send(actions(), at, tree.arcsFrom(at), ingress, Set.of());
            if (usual == null) {
                usual = actions;
                forwarding.rule(TREE_STAGE, at, forwarding.treeTable, USUAL, tagged(), actions);
            } else if (!actions.equals(usual)) {
                forwarding.rule(
                        TREE_STAGE, at, forwarding.treeTable, BY_INGRESS, tagged().matchInPort(ingress), actions);
            }
        }
    }

    /** The ports by which a packet can come to the tree table of a switch, the usual one first. */
    private Set<PortNumber> ingressPorts(Switch at) {
        Arc feed = tree.arcInto(at).orElse(null);
        if (feed == null) {
            return Set.of(tree.stream().source().port());
        }
        Set<PortNumber> ports = new LinkedHashSet<>(List.of(feed.dstPort()));
        Detour own = protection.detour(feed);
        if (own.exists() && !hasEarlyChild(own)) {
            ports.add(Iterables.getLast(own.arcs()).dstPort());
        }
        tree.arcInto(feed.src()).map(protection::detour).ifPresent(above -> {
            above.escalation().arcsFrom(at).forEach(arc -> ports.add(arc.srcPort()));
            if (above.floodsFrom().equals(at)) {
                ports.add(above.arcs().get(above.arcs().size() - 2).dstPort());
            }
        });
        return ports;
    }

    private boolean hasEarlyChild(Detour detour) {
        return tree.isChild(detour.floodsFrom(), detour.protects().dst());
    }

    /** Ends the detour into a switch without serving its early child, if it has one. */
    private void exit(Switch at, int rank, Set<Arc> given) {
        tree.arcInto(at).map(protection::detour).filter(this::hasEarlyChild).ifPresent(detour -> {
            List<Arc> others = new ArrayList<>(tree.arcsFrom(at));
            others.removeIf(arc -> arc.dst().equals(detour.floodsFrom()));
            PortNumber ingress = Iterables.getLast(detour.arcs()).dstPort();
            TrafficTreatment actions = send(actions().popMpls(IPV4), at, others, ingress, given);
            TrafficSelector.Builder match = labelled(forwarding.label(detour)).matchEthDst(tag);
            forwarding.rule(EXIT_STAGE, at, forwarding.tunnelTable, rank, match, actions);
        });
    }

    /** Lets the children of the switch at a detour's end, and nobody else, take the copies that were meant for it. */
    private void acceptCopies(Detour detour) {
        ProtectionTree flood = detour.escalation();
        for (Arc arc : tree.arcsFrom(flood.protects())) {
            if (!flood.arcsFrom(arc.dst()).isEmpty()) {
                accept(arc.dst(), forwarding.label(flood));
            }
        }
        if (hasEarlyChild(detour)) {
            accept(detour.floodsFrom(), forwarding.label(detour));
        }
    }

    private void accept(Switch at, MplsLabel label) {
        TrafficTreatment actions =
                actions().popMpls(IPV4).transition(forwarding.treeTable).build();
        forwarding.rule(
                TUNNEL_STAGE, at, forwarding.acceptTable, USUAL, labelled(label).matchEthDst(tag), actions);
    }

    /** Sends copies over some arcs and to the local receivers. For the arcs given up, it floods. */
    private TrafficTreatment send(
            TrafficTreatment.Builder actions, Switch at, List<Arc> arcs, PortNumber ingress, Set<Arc> given) {
        List<ProtectionTree> floods = new ArrayList<>();
        for (Arc arc : arcs) {
            if (given.contains(arc)) {
                floods.add(protection.tree(arc.dst()));
            } else {
                actions.group(forwarding.protectedArc(protection.detour(arc), ingress));
            }
        }
        List<Endpoint> receivers = tree.receiversAt(at);
        if (!receivers.isEmpty()) {
            actions.setEthDst(tree.stream().destinationMac());
            receivers.forEach(receiver -> actions.setOutput(receiver.port()));
        }
        // Plain actions rather than a group, which would take ONOS far longer to install.
        if (!floods.isEmpty()) {
            if (!receivers.isEmpty()) {
                actions.setEthDst(tag);
            }
            actions.pushMpls();
            for (ProtectionTree flood : floods) {
                actions.setMpls(forwarding.label(flood));
                flood.arcsFrom(at).forEach(arc -> actions.setOutput(Forwarding.towards(arc, ingress)));
            }
        }
        return actions.build();
    }
}
