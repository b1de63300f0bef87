package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.ACCEPT;
import static org.backstop.frr.compile.Forwarding.TREES;
import static org.backstop.frr.compile.Forwarding.TUNNELS;

import java.util.List;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;
import org.backstop.frr.plan.Tunnel;
import org.backstop.frr.plan.Tunnels;
import org.onosproject.net.PortNumber;
import org.onosproject.net.group.GroupBucket;

/** Writes the rules that depend on the topology alone. */
final class TunnelRules implements Tunnels.Visitor {
    private final Forwarding forwarding;
    private final Transport transport;

    TunnelRules(Forwarding forwarding) {
        this.forwarding = forwarding;
        this.transport = forwarding.transport;
    }

    void write(Protection protection) {
        Network network = protection.network();
        for (Switch at : network.switches()) {
            // A switch without links may be one that has failed, and cannot confirm a rule.
            if (!network.arcsInto(at).isEmpty()) {
                transport.dispatch(at, transport.match().unlabelled(), TREES);
                transport.dispatch(at, transport.match().labelled(), TUNNELS);
            }
        }
        protection.visit(this);
    }

    @Override
    public void hop(Tunnel tunnel, int hop, String label) {
        Arc came = tunnel.arcs().get(hop);
        Treatment actions = hop + 1 < tunnel.arcs().size()
                ? onwards(tunnel, hop + 1, label, came.dstPort())
                : end(tunnel, came.dst(), came.dstPort());
        rule(came.dst(), transport.match().label(forwarding.label(label)), actions);
    }

    private Treatment onwards(Tunnel tunnel, int hop, String label, PortNumber ingress) {
        Arc arc = tunnel.arcs().get(hop);
        Treatment actions = transport.actions();
        if (!tunnel.label(hop).equals(label)) {
            actions.swapLabel(forwarding.label(tunnel.label(hop)));
        }
        List<GroupBucket> buckets = forwarding.into(tunnel.fallback(hop), arc.src(), ingress);
        if (buckets.isEmpty()) {
            actions.send(arc);
        } else {
            buckets.add(0, Forwarding.bucket(arc, transport.actions(), ingress));
            actions.group(transport.failover(arc.src(), buckets));
        }
        boolean early = hop == tunnel.arcs().size() - 1 && tunnel.servesEarly();
        return early ? offer(actions, tunnel.fallback(hop).flood().orElseThrow()) : actions;
    }

    private Treatment end(Tunnel tunnel, Switch at, PortNumber ingress) {
        Treatment actions = transport.actions();
        if (tunnel.arrives()) {
            return actions.removeLabel().goTo(TREES);
        }
        if (tunnel.flood().isPresent()) {
            ProtectionTree tree = tunnel.flood().get();
            actions.swapLabel(forwarding.label(tree));
            tree.arcsFrom(at).forEach(arc -> actions.send(arc, ingress));
            return tree.neighbours().contains(at) ? offer(actions, tree) : actions;
        }
        List<GroupBucket> buckets = forwarding.into(tunnel.next(), at, ingress);
        return buckets.isEmpty() ? actions : actions.group(transport.failover(at, buckets));
    }

    @Override
    public void flood(ProtectionTree tree, Arc back) {
        Switch at = back.src();
        Treatment actions = transport.actions();
        tree.arcsFrom(at).stream().filter(arc -> !arc.equals(back)).forEach(actions::send);
        rule(
                at,
                transport.match().label(forwarding.label(tree)).from(back.srcPort()),
                tree.neighbours().contains(at) ? offer(actions, tree) : actions);
    }

    private Treatment offer(Treatment actions, ProtectionTree tree) {
        return actions.swapLabel(forwarding.offer(tree)).goTo(ACCEPT);
    }

    private void rule(Switch at, Selector match, Treatment actions) {
        transport.rule(Rule.PATH, at, TUNNELS, 0, match, actions);
    }
}
