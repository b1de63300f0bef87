package org.backstop.core.verify;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;

/** The verifier skips hops that cannot go otherwise. These patches change hops that only look like such. */
public class ShortcutTest {
    private static final int OLD = 100;
    private static final int NEW = 200;

    private final Network network = Networks.of("a-b b-c c-d d-e b-x");
    private final Stream stream =
            Networks.streams(network, StreamSpec.demand("s", "a", "e")).get(0);
    private final Layout layout = Layout.offline(0);
    private final ProgramBuilder program = new ProgramBuilder(layout);
    private final ProgramBuilder patch = new ProgramBuilder(layout);

    private static TrafficTreatment.Builder act() {
        return DefaultTrafficTreatment.builder();
    }

    private static TrafficSelector.Builder labelled() {
        return DefaultTrafficSelector.builder().matchEthType(Ethernet.MPLS_UNICAST);
    }

    private static TrafficSelector.Builder labelled(int label) {
        return labelled().matchMplsLabel(MplsLabel.mplsLabel(label));
    }

    private PortNumber port(String from, String to) {
        return Networks.arc(network, from, to).srcPort();
    }

    private void rule(
            ProgramBuilder in, String at, int rank, TrafficSelector.Builder match, TrafficTreatment.Builder actions) {
        in.rule(Networks.named(network, at), 0, layout.priority(rank), match.build(), actions.build());
    }

    private void enter(ProgramBuilder in, int label) {
        rule(
                in,
                "a",
                0,
                stream.match(),
                act().pushMpls().setMpls(MplsLabel.mplsLabel(label)).setOutput(port("a", "b")));
    }

    /** Completes a path on which only the given rule at c may care for the label, and tries a patch. */
    private Report verify(TrafficSelector.Builder matchAtC, TrafficTreatment.Builder atC, Program patched) {
        enter(program, OLD);
        rule(program, "b", 0, labelled(), act().setOutput(port("b", "c")));
        rule(program, "c", 0, matchAtC, atC);
        rule(program, "d", 0, labelled(), act().setOutput(port("d", "e")));
        rule(
                program,
                "e",
                0,
                labelled(),
                act().popMpls(EthType.EtherType.IPV4.ethType()).setOutput(NetworkBuilder.HOST_PORT));
        Verifier verifier = new Verifier(network, List.of(stream), program.build(), failure -> patched);
        List<Failure> elsewhere =
                List.of(Failure.of(Networks.arc(network, "b", "x").cable()));
        Report report = verifier.verify(elsewhere);
        assertEquals(
                verifier.verifyExhaustively(elsewhere).findings(true).toString(),
                report.findings(true).toString());
        return report;
    }

    private Report relabel(TrafficSelector.Builder matchAtC, TrafficTreatment.Builder atC) {
        enter(patch, NEW);
        return verify(matchAtC, atC.setOutput(port("c", "d")), patch.build());
    }

    private static boolean loses(Report report) {
        return report.findings(false).stream().anyMatch(finding -> finding.kind() == Finding.Kind.LOSS);
    }

    @Test
    public void aLabelThatNobodyReadsCostsOneHop() {
        Report report = relabel(labelled(), act());
        assertEquals(List.of(), report.findings(true));
        assertEquals(1, report.hops());
    }

    @Test
    public void aRuleForTheOldLabelNoLongerMatches() {
        assertTrue(loses(relabel(labelled(OLD), act())));
    }

    @Test
    public void aRuleForTheNewLabelMatches() {
        rule(program, "d", 1, labelled(NEW), act());
        assertTrue(loses(relabel(labelled(), act())));
    }

    @Test
    public void aRuleForTheNewLabelMayComeWithThePatch() {
        rule(patch, "d", 1, labelled(NEW), act());
        assertTrue(loses(relabel(labelled(), act())));
    }

    @Test
    public void theNewLabelEndsWhereASwitchWritesTheOldOne() {
        rule(program, "d", 1, labelled(NEW), act());
        assertEquals(
                List.of(),
                relabel(labelled(), act().setMpls(MplsLabel.mplsLabel(OLD))).findings(true));
    }

    @Test
    public void aGroupThatOnlyWatchesAnotherPortIsAnotherGroup() {
        TrafficTreatment onward = act().setOutput(port("c", "d")).build();
        GroupId id = program.failover(
                Networks.named(network, "c"), List.of(ProgramBuilder.watching(port("c", "d"), onward)));
        GroupDescription dead = new DefaultGroupDescription(
                Networks.named(network, "c").id(),
                GroupDescription.Type.FAILOVER,
                new GroupBuckets(List.of(ProgramBuilder.watching(PortNumber.CONTROLLER, onward))),
                ProgramBuilder.keyOf(id),
                id.id(),
                layout.appId());
        assertTrue(loses(verify(labelled(), act().group(id), Program.of(List.of(), List.of(dead)))));
    }
}
