package org.backstop.frr.compile;

import static org.backstop.frr.compile.Forwarding.IPV4;
import static org.backstop.frr.compile.Forwarding.TUNNEL_STAGE;
import static org.backstop.frr.compile.Forwarding.actions;
import static org.backstop.frr.compile.Forwarding.labelled;

import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.ProtectionTree;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** Writes the rules that depend on the topology alone. */
final class TunnelRules {
    private final Forwarding forwarding;

    TunnelRules(Forwarding forwarding) {
        this.forwarding = forwarding;
    }

    void write(Protection protection) {
        Network network = protection.network();
        for (Switch at : network.switches()) {
            // A switch without links may be one that has failed, and cannot confirm a rule.
            if (!network.arcsInto(at).isEmpty()) {
                dispatch(at, Ethernet.TYPE_IPV4, forwarding.treeTable);
                dispatch(at, Ethernet.MPLS_UNICAST, forwarding.tunnelTable);
            }
        }
        protection.detours().stream().filter(Detour::exists).forEach(this::detour);
        protection.trees().forEach(this::flood);
    }

    private void dispatch(Switch at, short ethType, int table) {
        TrafficSelector.Builder tagged = DefaultTrafficSelector.builder()
                .matchEthType(ethType)
                .matchEthDstMasked(forwarding.program.layout().tagPrefix(), Layout.TAG_MASK);
        forwarding.rule(
                TUNNEL_STAGE, at, 0, 0, tagged, actions().transition(table).build());
    }

    private void detour(Detour detour) {
        MplsLabel label = forwarding.label(detour);
        List<Arc> arcs = detour.arcs();
        for (int i = 0; i < arcs.size(); i++) {
            TrafficTreatment.Builder actions = actions();
            if (i == arcs.size() - 1) {
                actions.popMpls(IPV4).transition(forwarding.treeTable);
            } else if (i == arcs.size() - 2) {
                actions.group(forwarding.lastHop(detour, arcs.get(i).dstPort())).transition(forwarding.acceptTable);
            } else {
                actions.setOutput(arcs.get(i + 1).srcPort());
            }
            rule(arcs.get(i).dst(), labelled(label), actions);
        }
    }

    private void flood(ProtectionTree tree) {
        for (Switch at : tree.switches()) {
            for (Arc back : tree.arcsFrom(at)) {
                TrafficTreatment.Builder actions = actions();
                tree.arcsFrom(at).stream()
                        .filter(arc -> !arc.equals(back))
                        .forEach(arc -> actions.setOutput(arc.srcPort()));
                if (tree.neighbours().contains(at)) {
                    actions.transition(forwarding.acceptTable);
                }
                rule(at, labelled(forwarding.label(tree)).matchInPort(back.srcPort()), actions);
            }
        }
    }

    private void rule(Switch at, TrafficSelector.Builder match, TrafficTreatment.Builder actions) {
        forwarding.rule(TUNNEL_STAGE, at, forwarding.tunnelTable, 0, match, actions.build());
    }
}
