package org.backstop.core.verify;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.BiConsumer;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;

/** Each Program here looks right and fails on Open vSwitch. The verifier must see why. */
public class TrapsTest {
    private static final PortNumber HOST = NetworkBuilder.HOST_PORT;
    private static final EthType IPV4 = EthType.EtherType.IPV4.ethType();

    // The primary path is a, b, d. The way round the link from b to d turns back: b, a, c, d.
    private final Network network = Networks.of("a-b b-d a-c c-d");
    private final Stream stream =
            Networks.streams(network, StreamSpec.demand("s", "a", "d")).get(0);
    private final Layout layout = Layout.offline(0);
    private final ProgramBuilder program = new ProgramBuilder(layout);
    private final Failure cut = Failure.of(Networks.arc(network, "b", "d").cable());

    private static TrafficTreatment.Builder act() {
        return DefaultTrafficTreatment.builder();
    }

    private PortNumber port(String from, String to) {
        return Networks.arc(network, from, to).srcPort();
    }

    private void rule(String at, TrafficSelector.Builder match, TrafficTreatment.Builder actions) {
        program.rule(Networks.named(network, at), 0, layout.priority(0), match.build(), actions.build());
    }

    private static TrafficSelector.Builder labelled() {
        return DefaultTrafficSelector.builder().matchEthType(Ethernet.MPLS_UNICAST);
    }

    private GroupId failoverAtB(PortNumber watched, TrafficTreatment.Builder backup) {
        GroupBucket primary = ProgramBuilder.watching(
                port("b", "d"), act().setOutput(port("b", "d")).build());
        return program.failover(
                Networks.named(network, "b"), List.of(primary, ProgramBuilder.watching(watched, backup.build())));
    }

    /** Completes a crankback Program whose backup bucket at b is given. */
    private Report crankback(PortNumber watched, TrafficTreatment.Builder backup) {
        return verify(
                act().group(failoverAtB(watched, backup)), act().popMpls(IPV4).setOutput(HOST));
    }

    private Report verify(TrafficTreatment.Builder atB, TrafficTreatment.Builder endOfTunnel) {
        rule("a", stream.match(), act().setOutput(port("a", "b")));
        rule("b", stream.match(), atB);
        rule("d", stream.match(), act().setOutput(HOST));
        rule("a", labelled(), act().setOutput(port("a", "c")));
        rule("c", labelled(), act().setOutput(port("c", "d")));
        rule("d", labelled(), endOfTunnel);
        return new Verifier(network, List.of(stream), program.build(), failure -> Program.EMPTY).verify(List.of(cut));
    }

    private TrafficTreatment.Builder goodAtB() {
        return act().group(failoverAtB(port("b", "a"), act().pushMpls().setOutput(PortNumber.IN_PORT)));
    }

    private static void assertFinds(Report report, Finding.Kind kind, String words) {
        List<Finding> findings = report.findings(true);
        assertTrue(
                findings.toString(),
                findings.stream().anyMatch(f -> f.kind() == kind && f.detail().contains(words)));
    }

    @Test
    public void theSoundProgramPasses() {
        Report report = crankback(port("b", "a"), act().pushMpls().setOutput(PortNumber.IN_PORT));
        assertEquals(List.of(), report.findings(true));
        assertEquals(List.of(1L, 1L), List.of(report.due(), report.deliveredBySwitches()));
    }

    @Test
    public void outputToTheIngressPortsNumberIsDropped() {
        Report report = crankback(port("b", "a"), act().pushMpls().setOutput(port("b", "a")));
        assertFinds(report, Finding.Kind.LOSS, "IN_PORT");
        assertEquals(0, report.delivered());
    }

    @Test
    public void aBucketLosesItsSecondPush() {
        assertFinds(
                crankback(port("b", "a"), act().pushMpls().pushMpls().setOutput(PortNumber.IN_PORT)),
                Finding.Kind.DEFECT,
                "action set");
    }

    @Test
    public void aBucketKeepsOnlyItsLastOutput() {
        Report report = crankback(
                port("b", "a"), act().pushMpls().setOutput(PortNumber.IN_PORT).setOutput(HOST));
        assertFinds(report, Finding.Kind.STRAY, "b/1");
        assertEquals(0, report.delivered());
    }

    @Test
    public void aGroupCannotReturnToTheTables() {
        assertFinds(
                crankback(port("b", "a"), act().pushMpls().transition(layout.table(0))),
                Finding.Kind.DEFECT,
                "back to the tables");
    }

    @Test
    public void aBucketThatWatchesTheControllerIsNeverLive() {
        Report report = crankback(PortNumber.CONTROLLER, act().pushMpls().setOutput(PortNumber.IN_PORT));
        assertFinds(report, Finding.Kind.DEFECT, "never live");
        assertFinds(report, Finding.Kind.LOSS, "no bucket");
    }

    @Test
    public void aRuleThatNamesAMissingGroupIsRefused() {
        Report report = verify(act().group(new GroupId(7)), act().popMpls(IPV4).setOutput(HOST));
        assertFinds(report, Finding.Kind.DEFECT, "missing group");
        assertFinds(report, Finding.Kind.LOSS, "no rule");
    }

    @Test
    public void aFourthLabelDropsThePacket() {
        Report report = verify(
                act().pushMpls().pushMpls().pushMpls().pushMpls().setOutput(port("b", "d")), act().setOutput(HOST));
        assertFinds(report, Finding.Kind.DEFECT, "fourth MPLS label");
    }

    @Test
    public void aLabelLeftOnIsNoDelivery() {
        Report report = verify(goodAtB(), act().setOutput(HOST));
        assertFinds(report, Finding.Kind.TAGGED, "label");
        assertEquals(0, report.delivered());
    }

    @Test
    public void aSecondCopyIsCounted() {
        assertEquals(
                1,
                verify(goodAtB(), act().popMpls(IPV4).setOutput(HOST).setOutput(HOST))
                        .duplicates());
    }

    @Test
    public void aLoopIsFoundEvenIfItServesTheReceiver() {
        Switch d = Networks.named(network, "d");
        GroupId both = program.all(
                d,
                List.of(
                        act().popMpls(IPV4).setOutput(HOST).build(),
                        act().setOutput(PortNumber.IN_PORT).build()));
        program.rule(
                Networks.named(network, "c"),
                0,
                layout.priority(1),
                labelled().matchInPort(port("c", "d")).build(),
                act().setOutput(PortNumber.IN_PORT).build());
        assertEquals(1, verify(goodAtB(), act().group(both)).loops());
    }

    @Test
    public void aGroupsChangesStayInItsOwnCopy() {
        GroupId tunnel = program.indirect(
                Networks.named(network, "b"),
                act().pushMpls().setOutput(PortNumber.IN_PORT).build());
        Report report = verify(act().group(tunnel).setOutput(port("b", "d")), act().drop());
        assertEquals(
                "the plain copy arrives, until its link is cut",
                List.of(cut),
                Lists.transform(report.findings(true), Finding::failure));
    }

    @Test
    public void twoRulesOfOnePriorityAreAmbiguous() {
        rule("a", DefaultTrafficSelector.builder().matchInPort(HOST), act().setOutput(port("a", "c")));
        assertFinds(verify(goodAtB(), act().popMpls(IPV4).setOutput(HOST)), Finding.Kind.DEFECT, "one priority");
    }

    @Test
    public void aMarkSendsLaterPacketsStraightOntoTheDetour() {
        Switch a = Networks.named(network, "a");
        int table = layout.table(0);
        BiConsumer<Integer, PortNumber> byMark = (mark, out) -> program.rule(
                a,
                table,
                layout.priority(0),
                DefaultTrafficSelector.builder()
                        .extension(Conntrack.mark(mark), a.id())
                        .build(),
                act().setOutput(out).build());
        byMark.accept(0, port("a", "b"));
        byMark.accept(1, port("a", "c"));
        rule("a", stream.match().matchInPort(HOST), act().extension(Conntrack.lookup(5, table), a.id()));
        rule(
                "a",
                stream.match().matchInPort(port("a", "b")),
                act().extension(Conntrack.commit(5, 1), a.id()).setOutput(port("a", "c")));
        rule("b", stream.match(), act().group(failoverAtB(port("b", "a"), act().setOutput(PortNumber.IN_PORT))));
        rule("c", stream.match(), act().setOutput(port("c", "d")));
        rule("d", stream.match(), act().setOutput(HOST));
        Fabric fabric = Fabric.of(network, program.build());
        Marks marks = new Marks();
        assertEquals(
                "[a > b, b > a, a > c, c > d]",
                fabric.under(cut).send(stream, Packet.of(stream), marks).arcs().toString());
        assertEquals(
                "[a > c, c > d]",
                fabric.under(cut).send(stream, Packet.of(stream), marks).arcs().toString());
        assertEquals(
                "the mark outlives the repair",
                "[a > c, c > d]",
                fabric.send(stream, Packet.of(stream), marks).arcs().toString());
    }
}
