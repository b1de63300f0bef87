package org.backstop.pcount.compile;

import static org.backstop.pcount.compile.Marking.COLOURS;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.edge.Wire;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.pcount.plan.Span;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/**
 * PCOUNT's own rules. They stand for as long as a span is watched, whatever becomes of the flows on it.
 *
 * <p>A {@link Diversion} brings each packet that is about to leave by a watched port back to table 0. From there it
 * goes through the tables <i>sample</i> (is its flow measured?), <i>gate</i> (which colour is it now?), <i>mark</i> and
 * <i>fork</i>, then through table 0 once more, where it is counted, and out through <i>send</i>. At the far end one
 * rule counts it, and it returns to table 0 without its colour. A transit switch of a path remembers that colour, and
 * marks the packet again if it stays on the path.
 *
 * <p>The fork is a select group with one bucket. It makes Open vSwitch recirculate, so that the count belongs to a
 * cached flow of its own. Otherwise each flip would credit the new colour with the old one's packets of up to half a
 * second.
 */
public final class Gauges {
    /** The transit rules of a path lie between these two priorities. */
    static final int FIRST_TRANSIT = 503;

    static final int LAST_TRANSIT = 994;

    /** Priorities in table 0. */
    private static final int SINK = 500;

    private static final int STRIP = 501;
    private static final int INJECTED = 995;
    private static final int COUNT = 996;
    private static final int ENTER = 998;

    /** Tables. */
    private static final int SAMPLE = 0;

    private static final int GATE = 1;
    static final int MARK = 2;
    static final int FORK = MARK + COLOURS;
    private static final int SEND = FORK + 1;
    static final int RESTORE = SEND + 1;
    private static final int RESUBMIT = RESTORE + 1;

    /** Priorities in the mark tables. */
    private static final int HEADER = 1;

    private static final int UNPARSED_VLAN = 2;
    private static final int TAGGED_ON_PATH = 3;
    private static final int ANY_ADDRESS = 4;
    static final int KNOWN_ADDRESS = 5;

    private final Marking marking;
    private final Layout layout;
    private final Map<Span, List<Post>> posts = new HashMap<>();
    private final Program standing;

    /**
     * Compiles the standing rules. No two spans may share an arc.
     *
     * @param program takes the rules, and is built
     */
    public Gauges(Marking marking, Collection<Span> spans, ProgramBuilder program) {
        this.marking = marking;
        this.layout = marking.layout;
        spans.stream()
                .flatMap(span -> span.arcs().stream())
                .map(arc -> arc.src().id())
                .distinct()
                .forEach(at -> tables(program, at));
        for (Span span : spans) {
            List<Post> ends = new ArrayList<>(List.of(upstream(program, span)));
            for (Arc arc : span.arcs()) {
                carry(program, span, arc);
                if (span.after(arc).isEmpty()) {
                    ends.add(downstream(program, span, arc));
                } else {
                    transit(program, span, arc);
                }
            }
            posts.put(span, ImmutableList.copyOf(ends));
        }
        this.standing = program.build();
    }

    /** With these alone, diverted packets reach their ports uncoloured. */
    public Program standing() {
        return standing;
    }

    /** Where the span is counted: at its root, and then at each of its leaves. */
    public List<Post> posts(Span span) {
        return posts.get(span);
    }

    /** Writes the rules that choose the packets to be measured. */
    public void sample(Span span, List<TrafficSelector> flows, ProgramBuilder program) {
        for (TrafficSelector flow : flows) {
            TrafficSelector match = DefaultTrafficSelector.builder(flow)
                    .matchTunnelId(Marking.boundFor(span.root().srcPort()))
                    .build();
            program.entry(span.root().src(), layout.table(SAMPLE), layout.priority(1), match, to(GATE).build());
        }
    }

    /**
     * Writes the one rule that gives a span's packets a colour. A flip overwrites it; without it nothing is coloured.
     */
    public void gate(Span span, int colour, ProgramBuilder program) {
        TrafficSelector match = boundFor(span.root().srcPort()).build();
        program.entry(
                span.root().src(),
                layout.table(GATE),
                layout.priority(1),
                match,
                to(MARK + colour).build());
    }

    /** Whether the rule is a gate. */
    public static boolean isGate(Rule rule, Layout layout) {
        return isIn(GATE, rule, layout);
    }

    /** Whether the rule is a gate, a sample, a shadow or colours a label: no packet under way depends on it. */
    public static boolean isChoice(Rule rule, Layout layout) {
        boolean shadow = rule.flow().selector().getCriterion(Criterion.Type.TUNNEL_ID) == null
                && rule.flow().treatment().allInstructions().stream()
                        .anyMatch(action -> action.type() == Instruction.Type.GROUP);
        return shadow
                || isGate(rule, layout)
                || isIn(SAMPLE, rule, layout)
                || SourceColours.labelMarkedBy(rule, layout).isPresent();
    }

    private static boolean isIn(int table, Rule rule, Layout layout) {
        return rule.flow().table().equals(IndexTableId.of(layout.table(table)))
                && rule.flow().priority() > layout.priority(0);
    }

    /** What all watched ports of a switch share. */
    private void tables(ProgramBuilder program, DeviceId at) {
        add(
                program,
                at,
                0,
                ENTER,
                leaving(Marking.BACK),
                act().popVlan().setTunnelId(0).setOutput(PortNumber.IN_PORT));
        for (int table = SAMPLE; table < FORK; table++) {
            add(program, at, layout.table(table), 0, match(), to(SEND));
        }
        for (int colour = 0; colour < COLOURS; colour++) {
            int table = layout.table(MARK + colour);
            for (AddedHeader header : marking.headers(true)) {
                add(program, at, table, HEADER, header.suits(match()), header.push(to(FORK), colour));
            }
            // These have a VLAN header that the switch has not parsed.
            add(program, at, table, UNPARSED_VLAN, match().matchEthType(Ethernet.TYPE_VLAN), to(SEND));
            add(program, at, table, UNPARSED_VLAN, match().matchEthType(Ethernet.TYPE_QINQ), to(SEND));
            // A packet with a label address never grows, even while its label has no rules.
            add(program, at, table, ANY_ADDRESS, match().add(Wire.matchMark(0)), to(SEND));
        }
    }

    /** What every arc of a span needs, so that a colour crosses it. */
    private void carry(ProgramBuilder program, Span span, Arc arc) {
        DeviceId at = arc.src().id();
        PortNumber port = arc.srcPort();
        int send = layout.table(SEND);
        add(program, at, send, 1, boundFor(port), act().setTunnelId(0).setOutput(port));
        add(
                program,
                at,
                send,
                2,
                boundFor(port).matchInPort(port),
                act().setTunnelId(0).setOutput(PortNumber.IN_PORT));
        SourceColours.mark(arc, Layout.NO_LABEL, program);
        SourceColours.restore(arc, Layout.NO_LABEL, program);
        for (int colour = 0; !span.isLink() && colour < COLOURS; colour++) {
            // A transit switch that pops a label may no longer see what lies under a VLAN tag, and would lose count.
            add(
                    program,
                    at,
                    layout.table(MARK + colour),
                    TAGGED_ON_PATH,
                    boundFor(port).matchVlanId(VlanId.ANY),
                    to(SEND));
        }
    }

    private Post upstream(ProgramBuilder program, Span span) {
        DeviceId at = span.root().src().id();
        PortNumber port = span.root().srcPort();
        long bound = Marking.boundFor(port);
        TrafficTreatment.Builder enter = to(SAMPLE).popVlan().setTunnelId(bound);
        add(program, at, 0, ENTER, leaving(Marking.portAsVlan(port)), enter);
        add(program, at, 0, ENTER + 1, leaving(Marking.BACK).matchInPort(port), enter);
        // An output to the ingress port's number goes nowhere, and so must not count.
        add(program, at, 0, ENTER + 1, leaving(Marking.portAsVlan(port)).matchInPort(port), act());
        TrafficTreatment.Builder probe = to(GATE).setEthSrc(Layout.NO_LABEL).setTunnelId(bound);
        add(program, at, 0, INJECTED, injected(marking.probe(span.root())), probe);

        GroupBucket again = DefaultGroupBucket.createSelectGroupBucket(
                act().setTunnelId(bound).setOutput(PortNumber.TABLE).build());
        GroupId fork = program.group(at, GroupDescription.Type.SELECT, List.of(again));
        add(program, at, layout.table(FORK), 1, boundFor(port), act().group(fork));

        List<List<FlowRule>> counters = new ArrayList<>();
        for (int colour = 0; colour < COLOURS; colour++) {
            List<FlowRule> rules = new ArrayList<>();
            rules.add(add(program, at, 0, COUNT + 1, boundFor(port).add(SourceColours.match(colour)), to(SEND)));
            for (AddedHeader header : marking.headers(span.isLink())) {
                rules.add(add(program, at, 0, COUNT, header.coloured(boundFor(port), colour), to(SEND)));
            }
            counters.add(rules);
        }
        return post(program, at, counters, marking.pulse(port, true));
    }

    /** Where a path goes on after the arc. Should the schemes' transit rules be missing, the colour just stays off. */
    private void transit(ProgramBuilder program, Span span, Arc arc) {
        DeviceId at = arc.dst().id();
        add(program, at, layout.table(RESUBMIT), 0, match(), act().setOutput(PortNumber.TABLE));
        for (int colour = 0; colour < COLOURS; colour++) {
            TrafficSelector.Builder marked = from(arc).add(SourceColours.match(colour));
            add(program, at, 0, STRIP + 1, marked, remember(to(RESTORE), colour));
            for (AddedHeader header : marking.headers(false)) {
                add(
                        program,
                        at,
                        0,
                        STRIP,
                        header.coloured(from(arc), colour),
                        remember(header.pop(to(RESUBMIT)), colour));
            }
            for (Arc next : span.after(arc)) {
                PortNumber port = next.srcPort();
                add(
                        program,
                        at,
                        0,
                        ENTER,
                        match().matchTunnelId(Marking.leavingIn(colour)).matchVlanId(Marking.portAsVlan(port)),
                        to(MARK + colour).popVlan().setTunnelId(Marking.boundFor(port)));
                add(program, at, layout.table(FORK), 1, boundFor(port), to(SEND));
            }
        }
    }

    private static TrafficTreatment.Builder remember(TrafficTreatment.Builder actions, int colour) {
        return actions.setTunnelId(Marking.inTransit(colour)).writeMetadata(Marking.metadataInTransit(0, colour), -1L);
    }

    private Post downstream(ProgramBuilder program, Span span, Arc arc) {
        DeviceId at = arc.dst().id();
        TrafficSelector.Builder probes =
                match().matchEthType(Marking.PROBE_TYPE).matchEthDstMasked(layout.tagPrefix(), Layout.TAG_MASK);
        add(program, at, 0, SINK, probes, act());
        List<List<FlowRule>> counters = new ArrayList<>();
        for (int colour = 0; colour < COLOURS; colour++) {
            List<FlowRule> rules = new ArrayList<>();
            rules.add(add(program, at, 0, STRIP + 1, from(arc).add(SourceColours.match(colour)), to(RESTORE)));
            for (AddedHeader header : marking.headers(span.isLink())) {
                TrafficTreatment.Builder strip = header.pop(act()).setOutput(PortNumber.TABLE);
                rules.add(add(program, at, 0, STRIP, header.coloured(from(arc), colour), strip));
            }
            counters.add(rules);
        }
        return post(program, at, counters, marking.pulse(arc.dstPort(), false));
    }

    private Post post(ProgramBuilder program, DeviceId at, List<List<FlowRule>> counters, MacAddress pulse) {
        return new Post(counters, add(program, at, 0, INJECTED, injected(pulse), act()), pulse);
    }

    private FlowRule add(
            ProgramBuilder program,
            DeviceId at,
            int table,
            int priority,
            TrafficSelector.Builder match,
            TrafficTreatment.Builder actions) {
        program.rule(Rule.PATH, at, table, layout.priority(priority), match.build(), actions.build());
        // All that it takes to find the rule's counters.
        return DefaultFlowRule.builder()
                .fromApp(layout.appId())
                .forDevice(at)
                .forTable(table)
                .withPriority(layout.priority(priority))
                .withSelector(match.build())
                .makePermanent()
                .build();
    }

    private static TrafficSelector.Builder leaving(VlanId port) {
        return match().matchTunnelId(Marking.LEAVING).matchVlanId(port);
    }

    private static TrafficSelector.Builder boundFor(PortNumber port) {
        return match().matchTunnelId(Marking.boundFor(port));
    }

    private static TrafficSelector.Builder from(Arc arc) {
        return match().matchInPort(arc.dstPort());
    }

    private static TrafficSelector.Builder injected(MacAddress destination) {
        return match().matchInPort(PortNumber.CONTROLLER)
                .matchEthType(Marking.PROBE_TYPE)
                .matchEthDst(destination);
    }

    private TrafficTreatment.Builder to(int table) {
        return act().transition(layout.table(table));
    }

    private static TrafficSelector.Builder match() {
        return DefaultTrafficSelector.builder();
    }

    private static TrafficTreatment.Builder act() {
        return DefaultTrafficTreatment.builder();
    }
}
