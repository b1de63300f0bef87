package org.backstop.frr;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Report;
import org.junit.Test;

/** Where packets go when the switches are on their own. */
public class RerouteTest {
    @Test
    public void aDetourMayTurnBackAtItsStart() {
        Scenario ring = new Scenario("s-a a-b b-c c-d d-s", "s", "b");
        assertEquals("s a b", ring.way(ring.bySwitches(""), 0));
        assertEquals("s a s d c b", ring.way(ring.bySwitches("a-b"), 0));
    }

    @Test
    public void aDeadLastHopEscalatesToTheProtectionTree() {
        Scenario net = new Scenario("s-v v-r s-x x-v x-y y-r", "s", "r");
        assertEquals("s x v r", net.way(net.bySwitches("s-v"), 0));
        assertEquals("s x y r", net.way(net.bySwitches("v"), 0));
    }

    @Test
    public void theSwitchThatFloodsMayBeAChild() {
        Scenario net = new Scenario("s-v v-x v-r s-a a-b b-x x-r", "s", "x", "r");
        assertEquals("s v x", net.way(net.bySwitches(""), 0));
        assertEquals("s a b x", net.way(net.bySwitches("v"), 0));
        assertEquals("s a b x r", net.way(net.bySwitches("v"), 1));
        assertEquals("s a b x v r", net.way(net.bySwitches("s-v"), 1));
    }

    @Test
    public void aNeighbourThatIsNoChildIgnoresTheFlood() {
        Scenario net = new Scenario("s-v v-r s-n n-v n-y y-r", "s", "r", "n");
        assertEquals("s n y r", net.way(net.bySwitches("v"), 0));
        assertEquals("s n", net.way(net.bySwitches("v"), 1));
    }

    @Test
    public void aFloodedCopyMayTurnBackOnTheTree() {
        Scenario net = new Scenario("s-v v-w w-r s-x x-v x-y y-z z-r", "s", "r");
        assertEquals("s x y z r w r", net.way(net.bySwitches("v"), 0));
    }

    @Test
    public void withParallelLinksTheFirstSwitchFloods() {
        Scenario net = new Scenario("s-v s-v v-r s-a a-b b-r", "s", "r");
        assertEquals("s v r", net.way(net.bySwitches("s-v"), 0));
        assertEquals("s a b r", net.way(net.bySwitches("v"), 0));
    }

    @Test
    public void aCutVertexCostsOnlyWhatLiesBehindIt() {
        Scenario net = new Scenario("s-v v-r s-a a-b b-r v-far", "s", "r", "far");
        Trace trace = net.bySwitches("v");
        assertEquals(List.of(1, 0), List.of(trace.copies(0), trace.copies(1)));
        assertEquals(List.of(), net.deployment.plan().gaps());
    }

    @Test
    public void aOneWayLinkServesAsADetour() {
        Scenario net = new Scenario("s-r s>a a>r", "s", "r");
        assertEquals("s a r", net.way(net.bySwitches("s-r"), 0));
    }

    @Test
    public void whatOneWayLinksLeaveOpenIsAdmitted() {
        Scenario net = new Scenario("s>a a>r s>b b>c c>r", "s", "r");
        assertEquals(0, net.bySwitches("a").copies(0));
        assertTrue(net.deployment.plan().gaps().get(0).reason().contains("one-way"));
        SchemeContract.assertVerified(net.deployment);
    }

    @Test
    public void gapsAreExactlyTheLossesOnRandomNetworksWithOneWayLinks() {
        FrrScheme scheme = new FrrScheme();
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            String links = IntStream.range(0, 16)
                    .mapToObj(i -> i % 8 + (random.nextInt(3) == 0 ? ">" : "-") + (i + 1 + random.nextInt(7)) % 8)
                    .collect(joining(" "));
            Network network = Networks.of(links);
            Settings settings = scheme.defaults()
                    .with("tolerate", 1 + seed % 3)
                    .with("detours", seed % 2 == 0 ? "shortest" : "colored-trees");
            Deployment deployment = Deployment.of(
                    scheme, new Problem(network, Networks.randomStreams(network, scheme.kind(), 4, seed), settings));
            Set<String> lost = new TreeSet<>();
            for (Finding loss : SchemeContract.assertVerified(deployment).findings(true)) {
                loss.receivers().forEach(receiver -> lost.add(loss.stream() + " " + receiver + " " + loss.failure()));
            }
            Set<String> excused = new TreeSet<>();
            for (Gap gap : deployment.plan().gaps()) {
                for (Failure failure : Failure.singles(network)) {
                    IntStream.range(0, network.hosts().size())
                            .filter(receiver -> gap.excuses(failure, receiver))
                            .forEach(receiver -> excused.add(gap.stream() + " " + receiver + " " + failure));
                }
            }
            assertEquals(links, lost, excused);
        }
    }

    @Test
    public void noTwoFailuresCauseADuplicateOrALoop() {
        FrrScheme scheme = new FrrScheme();
        for (int seed = 0; seed < 4; seed++) {
            Network network = Networks.awkward(9, 9, seed);
            List<Failure> singles = Failure.singles(network);
            List<Failure> pairs = new ArrayList<>();
            for (int i = 0; i < singles.size(); i++) {
                for (Failure other : singles.subList(0, i)) {
                    Failure one = singles.get(i);
                    pairs.add(Failure.of(
                            network,
                            Sets.union(one.cables(), other.cables()),
                            Sets.union(one.switches(), other.switches())));
                }
            }
            List<Stream> streams = Networks.randomStreams(network, scheme.kind(), 4, seed);
            Report report = Deployment.of(scheme, new Problem(network, streams, scheme.defaults()))
                    .verifier()
                    .verify(pairs);
            assertEquals(
                    List.of(),
                    report.findings(true).stream()
                            .filter(finding -> !finding.kind().isLoss())
                            .collect(toList()));
            assertTrue(report.delivered() >= report.deliveredBySwitches());
        }
    }
}
