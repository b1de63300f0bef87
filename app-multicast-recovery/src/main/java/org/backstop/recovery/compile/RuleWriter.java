package org.backstop.recovery.compile;

import static java.util.stream.Collectors.partitioningBy;

import java.util.List;
import java.util.Map;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;

/**
 * Writes steps as rules. Marked packets pass three tables: the backups' rules by label, the primaries' rules by tag,
 * and delivery, which sees the packet without its label. Delivery has a table of its own so that forwarding rules need
 * not know the group, and can be shared.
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

    private final Transport transport;

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public RuleWriter(ProgramBuilder program) {
        this(Edge.ofRelease1(List.of(), program));
    }

    public RuleWriter(Transport transport) {
        this.transport = transport;
    }

    /** The rules that lead marked packets through the tables. With them, a leaf needs no forwarding rule. */
    public void writePipeline(Switch at) {
        transport.dispatch(at, transport.match().labelled(), BACKUPS);
        forward(at, BACKUPS, FALLBACK, transport.match().labelled(), List.of(Hop.toPrimaryRule(Key.NONE, Key.NONE)));
        forward(at, PRIMARIES, FALLBACK, transport.match().labelled(), List.of());
    }

    /** Leaves out the entry and the deliveries of a group that the transport does not carry. */
    public void write(Step step) {
        if (!step.isTransit() && !transport.carries(step.group.stream())) {
            return;
        }
        switch (step.kind) {
            case ENTRY:
                enter(step);
                break;
            case TAG:
                forward(
                        step.at,
                        PRIMARIES,
                        step.version > 0 ? OVERRIDING : NORMAL,
                        transport.match(tag(step)).labelled(),
                        step.hops);
                break;
            case LABEL:
                transport.piece(
                        step,
                        () -> forward(
                                step.at, BACKUPS, NORMAL, transport.match().label(label(step.key)), step.hops));
                break;
            default:
                deliver(step);
        }
    }

    private void enter(Step step) {
        Treatment actions = send(step.hops, transport.actions().addLabel(label(step.label)));
        if (!step.group.receiversAt(step.at).isEmpty()) {
            actions.removeLabel().goTo(DELIVERY);
        }
        transport.admit(step.group.stream(), tag(step), actions);
    }

    private void forward(Switch at, int table, int priority, Selector match, List<Hop> hops) {
        Treatment actions = send(hops, transport.actions());
        if (hops.stream().allMatch(Hop::leavesSwitch)) {
            actions.removeLabel().goTo(DELIVERY);
        } else {
            actions.goTo(PRIMARIES);
        }
        transport.rule(Rule.PATH, at, table, priority, match, actions);
    }

    private Treatment send(List<Hop> hops, Treatment actions) {
        for (Hop hop : hops) {
            if (hop.tag != Key.NONE) {
                actions.tag(tag(hop.tag));
            }
            if (hop.label != Key.NONE) {
                actions.swapLabel(label(hop.label));
            }
            if (hop.leavesSwitch()) {
                actions.send(hop.arc);
            }
        }
        return actions;
    }

    private void deliver(Step step) {
        Group group = step.group;
        Stream stream = group.stream();
        Map<Boolean, List<Endpoint>> unicast =
                group.receiversAt(step.at).stream().collect(partitioningBy(group::isUnicast));
        Treatment actions = transport.actions().deliver(stream, unicast.get(false));
        unicast.get(true).forEach(host -> actions.deliverAsUnicast(stream, host));
        boolean byTag = group.isDeliveredByTag();
        Selector match = transport.match(byTag ? tag(step) : transport.anyTag()).of(stream);
        transport.rule(Rule.PATH, step.at, DELIVERY, byTag ? OVERRIDING : NORMAL, match, actions);
    }

    /** The flag keeps tags with a version apart from plain ones, which other settings and release 1.0.0 have. */
    private Tag tag(Step step) {
        if (step.version == Step.PLAIN) {
            return tag(step.key);
        }
        Tag trunk = transport.countingTag(Long.toHexString(step.key));
        return (step.version == Step.EVERY ? trunk.inAnyState() : trunk.withCount(step.version)).withFlag(true);
    }

    private Tag tag(long key) {
        return transport.tag(Long.toHexString(key));
    }

    private Label label(long key) {
        return transport.label(Long.toHexString(key));
    }
}
