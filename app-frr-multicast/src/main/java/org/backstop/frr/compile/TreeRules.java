package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.ACCEPT;
import static org.backstop.frr.compile.Forwarding.TREES;
import static org.backstop.frr.compile.Forwarding.TUNNELS;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.MulticastTree;
import org.backstop.frr.plan.Offer;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;
import org.backstop.frr.plan.Tunnel;
import org.onosproject.net.PortNumber;

/**
 * Writes the rules of one group. A switch that takes its copy from a tunnel that {@linkplain Tunnel#servesEarly serves
 * early} is called an <i>early child</i> here.
 */
final class TreeRules {
    private static final int USUAL = 1;
    private static final int BY_INGRESS = 2;
    private static final int REACTION = 3;

    private final Forwarding forwarding;
    private final Transport transport;
    private final Protection protection;
    private final MulticastTree tree;
    private final Map<Switch, Tag> tags = new HashMap<>();

    TreeRules(Forwarding forwarding, Protection protection, MulticastTree tree) {
        this.forwarding = forwarding;
        this.protection = protection;
        this.tree = tree;
        this.transport = forwarding.transport;
    }

    private Tag tag(Switch at) {
        return tags.computeIfAbsent(at, same -> transport.tag(tree.stretchAt(at)));
    }

    void write() {
        if (tree.arcs().isEmpty() && tree.receiversAt(tree.root()).isEmpty()) {
            return;
        }
        transport.admit(tree.stream(), tag(tree.root()), transport.actions().goTo(TREES));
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
            transport.rule(Rule.PATH, at, TREES, REACTION, tagged(at).from(ingress), actions);
        }
        exit(at, REACTION, given);
    }

    private Selector tagged(Switch at) {
        return transport.match(tag(at)).unlabelled();
    }

    /** One rule for the usual ingress port, and one for each other port by which a packet would have to turn back. */
    private void forward(Switch at) {
        Treatment usual = null;
        for (PortNumber ingress : ingressPorts(at)) {
            Treatment actions = send(transport.actions(), at, tree.arcsFrom(at), ingress, Set.of());
            if (usual == null) {
                usual = actions;
                transport.rule(Rule.PATH, at, TREES, USUAL, tagged(at), actions);
            } else if (!actions.equals(usual)) {
                transport.rule(Rule.PATH, at, TREES, BY_INGRESS, tagged(at).from(ingress), actions);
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
        if (own.tunnel().servesEarly() && !hasEarlyChild(own)) {
            ports.add(Iterables.getLast(own.arcs()).dstPort());
        }
        own.lastArcs().forEach(arc -> ports.add(arc.dstPort()));
        // A flood stands in for the parent, or for a switch further up that a risk cuts off together with it.
        Arc above = tree.arcInto(feed.src()).orElse(null);
        while (above != null) {
            for (Offer offer : protection.detour(above).offers()) {
                if (tree.beyond(offer.flood()).contains(at)) {
                    ports.addAll(offer.portsAt(at));
                }
            }
            above = protection.isCutOffWithOthers(above.dst())
                    ? tree.arcInto(above.src()).orElse(null)
                    : null;
        }
        return ports;
    }

    private boolean hasEarlyChild(Detour detour) {
        return detour.tunnel().servesEarly()
                && tree.isChild(detour.floodsFrom(), detour.protects().dst());
    }

    /** Ends the detour into a switch without serving its early child, if it has one. */
    private void exit(Switch at, int rank, Set<Arc> given) {
        tree.arcInto(at).map(protection::detour).filter(this::hasEarlyChild).ifPresent(detour -> {
            List<Arc> others = new ArrayList<>(tree.arcsFrom(at));
            others.removeIf(arc -> arc.dst().equals(detour.floodsFrom()));
            PortNumber ingress = Iterables.getLast(detour.arcs()).dstPort();
            Treatment actions = send(transport.actions().removeLabel(), at, others, ingress, given);
            Selector match = transport
                    .match(tag(at))
                    .label(forwarding.label(detour.tunnel().label(detour.arcs().size() - 1)));
            transport.rule(Rule.PATH, at, TUNNELS, rank, match, actions);
        });
    }

    /** Lets those switches, and no others, take a flood's copies that the switch at the detour's end would have fed. */
    private void acceptCopies(Detour detour) {
        for (Offer offer : detour.offers()) {
            for (Switch heir : tree.beyond(offer.flood())) {
                if (!offer.portsAt(heir).isEmpty()) {
                    accept(heir, detour.protects().dst(), forwarding.offer(offer.flood()));
                }
            }
        }
    }

    private void accept(Switch at, Switch parent, Label label) {
        Treatment actions = transport.actions().removeLabel().tag(tag(at)).goTo(TREES);
        transport.rule(
                Rule.PATH, at, ACCEPT, USUAL, transport.match(tag(parent)).label(label), actions);
    }

    /** Sends copies over some arcs and to the local receivers. For the arcs given up, it floods. */
    private Treatment send(Treatment actions, Switch at, List<Arc> arcs, PortNumber ingress, Set<Arc> given) {
        List<ProtectionTree> floods = new ArrayList<>();
        for (Arc arc : arcs) {
            if (given.contains(arc)) {
                floods.add(protection.tree(arc.dst()));
            } else {
                actions.tag(tag(arc.dst())).group(forwarding.protectedArc(protection.detour(arc), ingress));
            }
        }
        actions.deliver(tree.stream(), tree.receiversAt(at));
        // Plain actions rather than a group, which would take ONOS far longer to install.
        for (int i = 0; i < floods.size(); i++) {
            Label label = forwarding.label(floods.get(i));
            actions.tag(tag(floods.get(i).protects()));
            if (i > 0) {
                actions.swapLabel(label);
            } else {
                actions.addLabel(label);
            }
            floods.get(i).arcsFrom(at).forEach(arc -> actions.send(arc, ingress));
        }
        return actions;
    }
}
