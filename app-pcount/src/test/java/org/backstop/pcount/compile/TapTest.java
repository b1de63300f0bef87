package org.backstop.pcount.compile;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.plan.Span;
import org.backstop.pcount.plan.Tuning;
import org.junit.Before;
import org.junit.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;

/** Packets through hand-written rules of the kinds that schemes use, with every link watched. */
public class TapTest {
    private static final Network NETWORK = Networks.of("a-b b-c a-c");
    private static final Arc AB = Networks.arc(NETWORK, "a", "b");
    private static final Arc BA = Networks.arc(NETWORK, "b", "a");
    private static final Arc AC = Networks.arc(NETWORK, "a", "c");
    private static final Arc BC = Networks.arc(NETWORK, "b", "c");
    private static final Stream STREAM =
            Networks.streams(NETWORK, StreamSpec.demand("s", "a", "c")).get(0);

    private final Layout layout = Layout.offline(0);
    private final List<FlowRule> matched = new ArrayList<>();
    private Marking marking = marking(1504);
    private Program program;
    private Gauges gauges;

    /** From a by b to c; if b-c is down, back to a and straight to c. */
    @Before
    public void crankback() {
        ProgramBuilder rules = new ProgramBuilder(layout);
        GroupId failover = rules.failover(
                BC.src(),
                List.of(
                        ProgramBuilder.watching(BC.srcPort(), output(BC.srcPort())),
                        ProgramBuilder.watching(AB.dstPort(), output(PortNumber.IN_PORT))));
        add(rules, AB.src(), NetworkBuilder.HOST_PORT, output(AB.srcPort()));
        // The output to the ingress port's number must stay without effect.
        add(
                rules,
                BC.src(),
                AB.dstPort(),
                DefaultTrafficTreatment.builder()
                        .setOutput(AB.dstPort())
                        .group(failover)
                        .build());
        add(rules, AC.src(), BA.dstPort(), output(AC.srcPort()));
        add(rules, BC.dst(), BC.dstPort(), output(NetworkBuilder.HOST_PORT));
        add(rules, AC.dst(), AC.dstPort(), output(NetworkBuilder.HOST_PORT));
        program = rules.build();
    }

    private void add(ProgramBuilder rules, Switch at, PortNumber ingress, TrafficTreatment actions) {
        rules.rule(
                at, 0, layout.priority(1), STREAM.match().matchInPort(ingress).build(), actions);
    }

    private static TrafficTreatment output(PortNumber port) {
        return DefaultTrafficTreatment.builder().setOutput(port).build();
    }

    private static Marking marking(int linkMtu) {
        Layout own = Layout.of(Layout.offline(4).appId(), 4, Settings.core().with("linkMtu", linkMtu));
        return new Marking(own, new Tuning(PcountComponent.defaults()));
    }

    private void send(List<Span> spans, boolean overlaid, Failure failure, int vlan) {
        Tap tap = new Tap(marking, spans);
        gauges = new Gauges(marking, spans, new ProgramBuilder(marking.layout()));
        ProgramBuilder overlay = new ProgramBuilder(layout, List.of(program), id -> false);
        tap.watch(NETWORK, program, program, overlay);
        Program added =
                overlay.build().on(device -> overlaid || device.equals(AB.src().id()));
        Fabric fabric = Fabric.of(NETWORK, program.with(added).with(tap.support()));
        assertEquals(List.of(), fabric.defects());
        Trace trace = fabric.under(failure).send(STREAM, Packet.of(STREAM).with(Field.VLAN_VID, vlan), new Marks());
        assertTrue(trace.toString(), trace.isPerfect());
        assertTrue(marking.layout().hostMtu() + trace.addedBytes()
                <= marking.layout().linkMtu());
        matched.clear();
        trace.hops().forEach(hop -> fabric.under(failure).process(hop.at(), hop.packet(), new Marks(), new Egress() {
            @Override
            public void forwarded(Arc arc, Packet packet) {}

            @Override
            public void delivered(Switch at, long port, Packet packet) {}

            @Override
            public void matched(Rule rule) {
                matched.add(rule.flow());
            }
        }));
    }

    private List<Long> counts(Span span) {
        return Lists.transform(
                gauges.posts(span),
                post -> matched.stream().filter(post.counters(0)::contains).count());
    }

    private void assertCountedOn(Arc... taken) {
        for (Arc arc : NETWORK.arcs()) {
            long expected = List.of(taken).contains(arc) ? 1 : 0;
            assertEquals(arc.toString(), List.of(expected, expected), counts(Span.of(arc)));
        }
    }

    @Test
    public void countsOnTheLinksReallyTakenWithOrWithoutAVlan() {
        List<Span> links = Lists.transform(NETWORK.arcs(), Span::of);
        for (int vlan : new int[] {0, Packet.VLAN_PRESENT + 10}) {
            send(links, true, Failure.NONE, vlan);
            assertCountedOn(AB, BC);
            send(links, true, Failure.of(BC.cable()), vlan);
            assertCountedOn(AB, BA, AC);
        }
    }

    @Test
    public void aTaggedPacketPassesUnmeasuredWhereItsColourWouldNotFit() {
        marking = marking(1500);
        List<Span> links = Lists.transform(NETWORK.arcs(), Span::of);
        send(links, true, Failure.NONE, 0);
        assertCountedOn(AB, BC);
        send(links, true, Failure.NONE, Packet.VLAN_PRESENT + 10);
        assertCountedOn();
    }

    @Test
    public void aPathsColourComesOffWhereThePacketLeavesIt() {
        Span path = new Span(List.of(AB, BC));
        List<Span> spans = List.of(path, Span.of(BA));
        send(spans, true, Failure.NONE, 0);
        assertEquals(List.of(1L, 1L), counts(path));
        send(spans, true, Failure.of(BC.cable()), 0);
        assertEquals(List.of(1L, 0L), counts(path));
        assertEquals(List.of(1L, 1L), counts(Span.of(BA)));
        send(spans, true, Failure.NONE, Packet.VLAN_PRESENT + 10);
        assertEquals(List.of(0L, 0L), counts(path));
    }

    @Test
    public void aPathsColourComesOffEvenIfItsTransitRulesAreMissing() {
        Span path = new Span(List.of(AB, BC));
        send(List.of(path), false, Failure.NONE, 0);
        assertEquals(List.of(1L, 0L), counts(path));
    }
}
