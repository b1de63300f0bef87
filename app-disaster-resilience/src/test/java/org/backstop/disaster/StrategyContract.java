package org.backstop.disaster;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Risks;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Transition;
import org.junit.Test;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;

/** What both strategies must do beyond what every scheme must. */
public abstract class StrategyContract extends SchemeContract {
    protected abstract String strategy();

    @Override
    protected Scheme<?> scheme() {
        return new DisasterScheme();
    }

    @Override
    protected Settings settings() {
        return super.settings().with("strategy", strategy());
    }

    protected Deployment deploy(Network network, List<Stream> streams, String... settings) {
        return Fixtures.deploy(
                network,
                streams,
                Lists.asList("strategy=" + strategy(), settings).toArray(new String[0]));
    }

    protected static void assertSwitchesSurviveSingles(Deployment deployment) {
        Report report = assertVerified(deployment);
        assertTrue(report.due() > 0);
        assertEquals(report.due(), report.deliveredBySwitches());
    }

    @Test
    public void switchesAloneSurviveSingleFailuresOfAnyNetwork() {
        for (int seed = 0; seed < 6; seed++) {
            for (Network network : List.of(Networks.biconnected(9, 30, seed), Networks.awkward(12, 6, seed))) {
                assertSwitchesSurviveSingles(deploy(network, Fixtures.allPairs(network)));
            }
        }
    }

    @Test
    public void aDetourMayBeLongerThanAnyTtl() {
        Network ring = Networks.biconnected(80, 0, 1);
        assertSwitchesSurviveSingles(deploy(ring, Networks.streams(ring, StreamSpec.demand("d", "0", "3"))));
    }

    @Test
    public void followsAndProtectsAChosenPath() {
        Network network = Networks.of("a-b b-c c-d d-a a-c");
        List<Stream> streams = Networks.streams(
                network,
                StreamSpec.demand("own", "a", "d").withPath(List.of("a", "b", "c", "d")),
                StreamSpec.demand("plain", "b", "d"));
        Deployment deployment = deploy(network, streams);
        assertEquals(
                "[a > b, b > c, c > d]",
                deployment.verifier().fabric().send(streams.get(0)).arcs().toString());
        assertSwitchesSurviveSingles(deployment);
        Deployment next =
                deployment.next(deployment.problem().without(Failure.of(network, Networks.named(network, "c"))));
        assertTrue(next.verifier().fabric().send(streams.get(0)).isPerfect());
        assertTrue(next.plan().notes().get(0).contains("'own' takes another path"));
    }

    @Test
    public void carriesAStreamWithinOneSwitch() {
        NetworkBuilder builder = Networks.of("a-b").toBuilder();
        builder.addHost(
                builder.nextPort(builder.build().switches().get(0).id()),
                MacAddress.valueOf(99),
                Ip4Address.valueOf("10.9.9.9"));
        Network network = builder.build();
        List<Stream> streams = Networks.streams(network, StreamSpec.demand("d", "10.0.0.1", "10.9.9.9"));
        assertTrue(deploy(network, streams)
                .verifier()
                .fabric()
                .send(streams.get(0))
                .isPerfect());
    }

    @Test
    public void theReactionToADiscServesAllThatIsConnectedWithNoLossAndNoNewGroup() {
        for (int seed = 0; seed < 4; seed++) {
            Network network = Networks.biconnected(24, 20, seed);
            List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 30, seed);
            Deployment deployment = deploy(network, streams);
            List<Failure> discs = Atlas.of(network).randomFailures(60, 8, seed);
            Report report = deployment.verifier().verify(discs);
            assertEquals(List.of(), report.findings(false));
            assertEquals(report.due(), report.delivered());
            for (Failure disc : discs) {
                Program reacted = deployment.program().with(deployment.react(disc));
                assertEquals(deployment.program().groupCount(), reacted.groupCount());
                assertEquals(List.of(), Transition.check(network, streams, disc, deployment.program(), reacted, seed));
            }
            Program reacted = deployment.program().with(deployment.react(discs.get(0)));
            Deployment next = deployment.next(deployment.problem().without(discs.get(0)));
            assertVerified(next);
            assertEquals(List.of(), Transition.check(network, streams, discs.get(0), reacted, next.program(), seed));
        }
    }

    @Test
    public void changesStrategyWithoutLosingAPacket() {
        Network network = Networks.nsfnet();
        List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 20, 1);
        Deployment before = deploy(network, streams);
        Settings other = settings().with("strategy", strategy().equals("paper") ? "rim-walk" : "paper");
        Deployment after = before.next(new Problem(network, streams, other));
        assertEquals(List.of(), Transition.check(network, streams, Failure.NONE, before.program(), after.program(), 1));
    }

    @Test
    public void refusesWrongSettings() {
        Network network = Networks.nsfnet();
        for (String setting : List.of("strategy=best", "maxStretch=0.5", "maxRadius=1", "configurations=-1")) {
            assertThrows(BadInputException.class, () -> deploy(network, List.of(), setting));
        }
    }

    @Test
    public void underAnyRiskTheReactionServesAllThatIsConnectedAlsoAfterAnEdit() {
        for (int seed = 0; seed < 6; seed++) {
            Network network = Networks.biconnected(14, 14, seed);
            List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 25, seed);
            Risks risks = Networks.randomRisks(network, 5, seed);
            Deployment before =
                    Deployment.of(scheme(), new Problem(network, streams.subList(0, 24), settings(), risks));
            assertEquals(List.of(), before.verifySingles().findings(false));
            Deployment after = before.next(new Problem(network, streams, settings(), risks));
            assertEquals(List.of(), after.verifySingles().findings(false));
            assertEquals(assertVerified(after).counts(), after.verifySingles().counts());
        }
    }
}
