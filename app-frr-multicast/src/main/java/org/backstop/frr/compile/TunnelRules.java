package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.ACCEPT;
import static org.backstop.frr.compile.Forwarding.TREES;
import static org.backstop.frr.compile.Forwarding.TUNNELS;

import java.util.List;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;

/** Writes the rules that depend on the topology alone. */
final class TunnelRules {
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
        protection.detours().stream().filter(Detour::exists).forEach(this::detour);
        protection.trees().forEach(this::flood);
    }

    private void detour(Detour detour) {
        Label label = forwarding.label(detour);
        List<Arc> arcs = detour.arcs();
        for (int i = 0; i < arcs.size(); i++) {
            Treatment actions = transport.actions();
            if (i == arcs.size() - 1) {
                actions.removeLabel().goTo(TREES);
            } else if (i == arcs.size() - 2) {
                actions.group(forwarding.lastHop(detour, arcs.get(i).dstPort())).goTo(ACCEPT);
            } else {
                actions.send(arcs.get(i + 1));
            }
            rule(arcs.get(i).dst(), transport.match().label(label), actions);
        }
    }

    private void flood(ProtectionTree tree) {
        for (Switch at : tree.switches()) {
            for (Arc back : tree.arcsFrom(at)) {
                Treatment actions = transport.actions();
                tree.arcsFrom(at).stream().filter(arc -> !arc.equals(back)).forEach(actions::send);
                if (tree.neighbours().contains(at)) {
                    actions.goTo(ACCEPT);
                }
                rule(at, transport.match().label(forwarding.label(tree)).from(back.srcPort()), actions);
            }
        }
    }

    private void rule(Switch at, Selector match, Treatment actions) {
        transport.rule(Rule.PATH, at, TUNNELS, 0, match, actions);
    }
}
