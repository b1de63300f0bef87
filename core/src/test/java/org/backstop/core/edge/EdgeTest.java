package org.backstop.core.edge;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;
import org.junit.Test;
import org.onlab.packet.MacAddress;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;

/** Where the packets that a switch sees at a stream's source come out, and what the verifier makes of a bad edge. */
public class EdgeTest {
    private final Network network = Networks.of("a-b b-c c-a");
    private final PathScheme scheme = new PathScheme();

    private Deployment deploy(StreamSpec... specs) {
        return Deployment.of(scheme, new Problem(network, Networks.streams(network, specs), scheme.defaults()));
    }

    private static String way(Deployment deployment, int stream, UnaryOperator<Packet> change) {
        Stream own = deployment.problem().streams().get(stream);
        Trace trace = deployment.verifier().fabric().send(own, change.apply(Packet.of(own)), new Marks());
        return trace.isPerfect() ? trace.arcs().toString() : "lost";
    }

    @Test
    public void aPortTakesItsFragmentsAndItsRepliesButNoOtherPort() {
        Deployment deployment = deploy(
                StreamSpec.demand("d", "a", "b").withUdpPort(53).withBothWays(true),
                StreamSpec.demand("e", "a", "b").withUdpPort(54));
        assertEquals("[a > b]", way(deployment, 0, packet -> packet.fragments().get(0)));
        assertEquals("[a > b]", way(deployment, 2, packet -> packet.fragments().get(0)));
        assertEquals("lost", way(deployment, 0, packet -> packet.with(Field.UDP_DST, 55)));
        assertEquals("[b > a]", way(deployment, 1, packet -> packet.with(Field.UDP_DST, 40_000)));
        assertEquals("lost", way(deployment, 1, packet -> packet.with(Field.UDP_SRC, 54)));
    }

    @Test
    public void vlan0TakesUntaggedAndPriorityTaggedFramesOnly() {
        Deployment deployment = deploy(StreamSpec.demand("d", "a", "b").with(Header.VLAN, "0"));
        assertEquals("[a > b]", way(deployment, 0, packet -> packet));
        assertEquals("[a > b]", way(deployment, 0, packet -> packet.with(Field.VLAN_VID, Packet.VLAN_PRESENT)));
        assertEquals("lost", way(deployment, 0, packet -> packet.with(Field.VLAN_VID, Packet.VLAN_PRESENT | 5)));
    }

    @Test
    public void aSenderIsLearntFromItsFirstFrameAndASecondOneIsNoticed() {
        Traffic traffic = Traffic.of(List.of(StreamSpec.group("g", "01:0c:cd:01:00:01", "a/9", List.of("b"))));
        MacAddress first = MacAddress.valueOf("00:30:a7:00:00:01");
        Function<List<MacAddress>, Trace> send = seen -> {
            List<Stream> streams = Resolution.of(traffic, network, spec -> seen).orThrow();
            Deployment deployment = Deployment.of(scheme, new Problem(network, streams, scheme.defaults()));
            SchemeContract.assertVerified(deployment);
            return deployment
                    .verifier()
                    .fabric()
                    .send(streams.get(0), Packet.of(streams.get(0)).with(Field.ETH_SRC, first.toLong()), new Marks());
        };
        assertEquals(1, send.apply(List.of()).punts().size());
        assertTrue(send.apply(List.of(first)).isPerfect());
        assertEquals(List.of(), send.apply(List.of(first)).punts());
        assertEquals(
                1,
                send.apply(List.of(MacAddress.valueOf("00:30:a7:00:00:02")))
                        .punts()
                        .size());
    }

    private Report verifyChanged(
            Deployment deployment, UnaryOperator<TrafficTreatment.Builder> atIngress, Predicate<Instruction> kept) {
        ProgramBuilder changed = new ProgramBuilder(deployment.layout());
        for (Rule rule : deployment.program().rules()) {
            FlowRule flow = rule.flow();
            boolean last = !flow.table().equals(IndexTableId.of(0));
            if (last || rule.stage() == Rule.ENTRY) {
                TrafficTreatment.Builder actions =
                        last ? DefaultTrafficTreatment.builder() : atIngress.apply(DefaultTrafficTreatment.builder());
                flow.treatment().allInstructions().stream()
                        .filter(action -> !last || kept.test(action))
                        .forEach(actions::add);
                changed.rule(
                        rule.stage(),
                        flow.deviceId(),
                        ((IndexTableId) flow.table()).id(),
                        flow.priority(),
                        flow.selector(),
                        actions.build());
            }
        }
        return new Verifier(
                        network,
                        deployment.problem().streams(),
                        deployment.program().with(changed.build()),
                        none -> Program.EMPTY)
                .verify(List.of());
    }

    @Test
    public void theVerifierCatchesAnAddressThatIsLeftChanged() {
        Report report =
                verifyChanged(deploy(StreamSpec.demand("d", "a", "b")), same -> same, action -> !action.toString()
                        .startsWith("ETH_SRC"));
        assertEquals(Finding.Kind.TAGGED, report.findings(true).get(0).kind());
    }

    @Test
    public void theVerifierCatchesARuleThatCostsTtl() {
        Deployment deployment = deploy(StreamSpec.demand("d", "a", "b"));
        Report report = verifyChanged(deployment, TrafficTreatment.Builder::decNwTtl, action -> true);
        assertEquals(
                "['d': under no failure, b (10.0.0.2) gets no packets with TTL 1; at a its TTL is used up]",
                deployment.gaps(report).toString());
    }

    @Test
    public void theVerifierCatchesAProgramThatOverrunsTheMtu() {
        Deployment deployment = deploy(StreamSpec.demand("d", "a", "b"));
        Report report = verifyChanged(deployment, TrafficTreatment.Builder::pushMpls, action -> true);
        assertEquals(
                "['d': only packets of up to 1496 bytes are safe, and hostMtu is 1500: linkMtu is 1500 and labels add 4"
                        + " bytes; raise the links' MTU and linkMtu to 1504]",
                deployment.gaps(report).toString());
    }
}
