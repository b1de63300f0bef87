package org.backstop.recovery.compile;

import java.util.List;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * Writes steps as OpenFlow rules. Table 0 lets packets in, or passes marked ones on to three tables: the backups' rules
 * by label, the primaries' rules by tag, and delivery, which sees the packet without its label and restores its
 * destination. Delivery has a table of its own so that forwarding rules need not know the group, and can be shared.
 */
public final class RuleWriter {
    /** How many rules {@link #writePipeline} puts on a switch. */
    public static final int PIPELINE_RULES = 3;

    private static final int BACKUPS = 0;
    private static final int PRIMARIES = 1;
    private static final int DELIVERY = 2;

    private static final int FALLBACK = 0;
    private static final int NORMAL = 100;
    private static final int OVERRIDING = 200;

    private final ProgramBuilder program;
    private final Layout layout;

    public RuleWriter(ProgramBuilder program) {
        this.program = program;
        this.layout = program.layout();
    }

    /** The rules that lead marked packets through the tables. With them, a leaf needs no forwarding rule. */
    public void writePipeline(Switch at) {
        program.rule(
                at,
                0,
                layout.priority(NORMAL),
                labelled()
                        .matchEthDstMasked(layout.tagPrefix(), Layout.TAG_MASK)
                        .build(),
                DefaultTrafficTreatment.builder()
                        .transition(layout.table(BACKUPS))
                        .build());
        forward(at, BACKUPS, FALLBACK, labelled(), List.of(Hop.toPrimaryRule(Key.NONE, Key.NONE)));
        forward(at, PRIMARIES, FALLBACK, labelled(), List.of());
    }

    public void write(Step step) {
        switch (step.kind) {
            case ENTRY:
                enter(step);
                break;
            case TAG:
                forward(step.at, PRIMARIES, NORMAL, labelled().matchEthDst(tag(step.key)), step.hops);
                break;
            case LABEL:
                forward(step.at, BACKUPS, NORMAL, labelled().matchMplsLabel(label(step.key)), step.hops);
                break;
            default:
                deliver(step);
        }
    }

    private void enter(Step step) {
        Stream stream = step.group.stream();
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder()
                .pushMpls()
                .setMpls(label(step.label))
                .setEthDst(tag(step.key));
        send(step.hops, actions);
        if (!step.group.receiversAt(step.at).isEmpty()) {
            toDelivery(actions);
        }
        TrafficSelector match =
                stream.match().matchInPort(stream.source().port()).build();
        program.entry(step.at, 0, layout.priority(NORMAL), match, actions.build());
    }

    private void forward(Switch at, int table, int priority, TrafficSelector.Builder match, List<Hop> hops) {
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
        send(hops, actions);
        if (hops.stream().allMatch(Hop::leavesSwitch)) {
            toDelivery(actions);
        } else {
            actions.transition(layout.table(PRIMARIES));
        }
        program.rule(at, layout.table(table), layout.priority(priority), match.build(), actions.build());
    }

    private void send(List<Hop> hops, TrafficTreatment.Builder actions) {
        for (Hop hop : hops) {
            if (hop.tag != Key.NONE) {
                actions.setEthDst(tag(hop.tag));
            }
            if (hop.label != Key.NONE) {
                actions.setMpls(label(hop.label));
            }
            if (hop.leavesSwitch()) {
                actions.setOutput(hop.arc.srcPort());
            }
        }
    }

    private void toDelivery(TrafficTreatment.Builder actions) {
        actions.popMpls(EthType.EtherType.IPV4.ethType()).transition(layout.table(DELIVERY));
    }

    private void deliver(Step step) {
        Group group = step.group;
        List<Endpoint> receivers = group.receiversAt(step.at);
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
        // The group's address is gone once it has been rewritten, so those who want it are served first.
        if (!receivers.stream().allMatch(group::isUnicast)) {
            actions.setEthDst(group.stream().destinationMac());
            receivers.stream().filter(host -> !group.isUnicast(host)).forEach(host -> actions.setOutput(host.port()));
        }
        receivers.stream().filter(group::isUnicast).forEach(host -> actions.setEthDst(
                        host.mac().orElseThrow())
                .setIpDst(host.ip().orElseThrow())
                .setOutput(host.port()));
        TrafficSelector.Builder match = group.stream().match();
        if (group.isDeliveredByTag()) {
            match.matchEthDst(tag(step.key));
        }
        int priority = layout.priority(group.isDeliveredByTag() ? OVERRIDING : NORMAL);
        program.rule(step.at, layout.table(DELIVERY), priority, match.build(), actions.build());
    }

    private static TrafficSelector.Builder labelled() {
        return DefaultTrafficSelector.builder().matchEthType(Ethernet.MPLS_UNICAST);
    }

    private MacAddress tag(long key) {
        return program.tag(Long.toHexString(key));
    }

    private MplsLabel label(long key) {
        return program.label(Long.toHexString(key));
    }
}
