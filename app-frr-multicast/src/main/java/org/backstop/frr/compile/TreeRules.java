package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.ACCEPT;
import static org.backstop.frr.compile.Forwarding.EXIT_STAGE;
import static org.backstop.frr.compile.Forwarding.TREES;
import static org.backstop.frr.compile.Forwarding.TREE_STAGE;
import static org.backstop.frr.compile.Forwarding.TUNNELS;
import static org.backstop.frr.compile.Forwarding.TUNNEL_STAGE;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.MulticastTree;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;
import org.onosproject.net.PortNumber;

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
    private final Transport transport;
    private final Protection protection;
    private final MulticastTree tree;
    private final Tag tag;

    TreeRules(Forwarding forwarding, Protection protection, MulticastTree tree) {
        this.forwarding = forwarding;
        this.protection = protection;
        this.tree = tree;
        this.transport = forwarding.transport;
        this.tag = transport.tag(tree.key());
    }

    void write() {
        if (tree.arcs().isEmpty() && tree.receiversAt(tree.root()).isEmpty()) {
            return;
        }
        transport.admit(tree.stream(), tag, transport.actions().goTo(TREES));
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
            Treatment actions = send(transport.actions(), at, tree.arcsFrom(at), ingress, given);
            transport.rule(TREE_STAGE, at, TREES, REACTION, tagged().from(ingress), actions);
        }
        exit(at, REACTION, given);
    }

    private Selector tagged() {
        return transport.match(tag).unlabelled();
    }

    /** One rule for the usual ingress port, and one for each other port by which a packet would have to turn back. */
    private void forward(Switch at) {
        Treatment usual = null;
        for (PortNumber ingress : ingressPorts(at)) {
            Treatment actions = send(transport.actions(), at, tree.arcsFrom(at), ingress, Set.of());
            if (usual == null) {
                usual = actions;
                transport.rule(TREE_STAGE, at, TREES, USUAL, tagged(), actions);
            } else if (!actions.equals(usual)) {
                transport.rule(TREE_STAGE, at, TREES, BY_INGRESS, tagged().from(ingress), actions);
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
            Treatment actions = send(transport.actions().removeLabel(), at, others, ingress, given);
            Selector match = transport.match(tag).label(forwarding.label(detour));
            transport.rule(EXIT_STAGE, at, TUNNELS, rank, match, actions);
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

    private void accept(Switch at, Label label) {
        Treatment actions = transport.actions().removeLabel().goTo(TREES);
        transport.rule(TUNNEL_STAGE, at, ACCEPT, USUAL, transport.match(tag).label(label), actions);
    }

    /** Sends copies over some arcs and to the local receivers. For the arcs given up, it floods. */
    private Treatment send(Treatment actions, Switch at, List<Arc> arcs, PortNumber ingress, Set<Arc> given) {
        List<ProtectionTree> floods = new ArrayList<>();
        for (Arc arc : arcs) {
            if (given.contains(arc)) {
                floods.add(protection.tree(arc.dst()));
            } else {
                actions.group(forwarding.protectedArc(protection.detour(arc), ingress));
            }
        }
        List<Endpoint> receivers = tree.receiversAt(at);
        actions.deliver(tree.stream(), receivers);
        // Plain actions rather than a group, which would take ONOS far longer to install.
        for (int i = 0; i < floods.size(); i++) {
            Label label = forwarding.label(floods.get(i));
            if (i > 0) {
                actions.swapLabel(label);
            } else {
                (receivers.isEmpty() ? actions : actions.tag(tag)).addLabel(label);
            }
            floods.get(i).arcsFrom(at).forEach(arc -> actions.send(arc, ingress));
        }
        return actions;
    }
}
