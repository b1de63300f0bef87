package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.ACCEPT;
import static org.backstop.frr.compile.Forwarding.TREES;
import static org.backstop.frr.compile.Forwarding.TUNNELS;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
    private final Map<String, Tag> tags = new HashMap<>();

    TreeRules(Forwarding forwarding, Protection protection, MulticastTree tree) {
        this.forwarding = forwarding;
        this.protection = protection;
        this.tree = tree;
        this.transport = forwarding.transport;
    }

    private Tag tag(Switch at) {
        return tags.computeIfAbsent(tree.stretchAt(at), transport::tag);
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
        for (Detour above : floodedFor(at)) {
            above.escalation().arcsFrom(at).forEach(arc -> ports.add(arc.srcPort()));
            for (Tunnel flood : above.floods()) {
                flood.flood().orElseThrow().arcsFrom(at).forEach(arc -> ports.add(arc.srcPort()));
                flood.arcs().stream().filter(arc -> arc.dst().equals(at)).forEach(arc -> ports.add(arc.dstPort()));
            }
            if (hasEarlyChild(above) && above.floodsFrom().equals(at)) {
                ports.add(above.arcs().get(above.arcs().size() - 2).dstPort());
            }
        }
        return ports;
    }

    /** The detours whose floods may serve a switch: its parent's, and those further up that a risk cuts off with it. */
    private List<Detour> floodedFor(Switch at) {
        List<Detour> found = new ArrayList<>(1);
        Switch parent = tree.arcInto(at).orElseThrow().src();
        Arc feed = tree.arcInto(parent).orElse(null);
        while (feed != null) {
            Detour above = protection.detour(feed);
            if (feed.dst().equals(parent)
                    || above.floods().stream()
                            .anyMatch(flood ->
                                    tree.beyond(flood.flood().orElseThrow()).contains(at))) {
                found.add(above);
            }
            feed = protection.isCutOffWithOthers(feed.dst())
                    ? tree.arcInto(feed.src()).orElse(null)
                    : null;
        }
        return found;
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
        Map<Label, Set<Switch>> heirs = new LinkedHashMap<>();
        addHeirs(detour.escalation(), heirs);
        detour.floods().forEach(flood -> addHeirs(flood.flood().orElseThrow(), heirs));
        if (hasEarlyChild(detour)) {
            heirs.get(forwarding.offer(detour.escalation())).add(detour.floodsFrom());
        }
        heirs.forEach((offer, switches) ->
                switches.forEach(at -> accept(at, detour.protects().dst(), offer)));
    }

    private void addHeirs(ProtectionTree flood, Map<Label, Set<Switch>> heirs) {
        Set<Switch> found = heirs.computeIfAbsent(forwarding.offer(flood), same -> new LinkedHashSet<>());
        tree.beyond(flood).stream().filter(flood.switches()::contains).forEach(found::add);
    }

    private void accept(Switch at, Switch parent, Label label) {
        Treatment actions = retag(transport.actions().removeLabel(), parent, at).goTo(TREES);
        transport.rule(
                Rule.PATH, at, ACCEPT, USUAL, transport.match(tag(parent)).label(label), actions);
    }

    private Treatment retag(Treatment actions, Switch parent, Switch child) {
        return tag(child).equals(tag(parent)) ? actions : actions.tag(tag(child));
    }

    /** Sends copies over some arcs and to the local receivers. For the arcs given up, it floods. */
    private Treatment send(Treatment actions, Switch at, List<Arc> arcs, PortNumber ingress, Set<Arc> given) {
        List<ProtectionTree> floods = new ArrayList<>();
        for (Arc arc : arcs) {
            if (given.contains(arc)) {
                floods.add(protection.tree(arc.dst()));
            } else {
                retag(actions, at, arc.dst()).group(forwarding.protectedArc(protection.detour(arc), ingress));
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
