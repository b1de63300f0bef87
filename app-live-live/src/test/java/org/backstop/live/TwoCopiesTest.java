package org.backstop.live;

import static org.backstop.live.Fixtures.SCHEME;
import static org.backstop.live.Fixtures.assertLossless;
import static org.backstop.live.Fixtures.deploy;
import static org.backstop.live.Fixtures.plan;
import static org.backstop.live.Fixtures.withTwoPorts;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.live.plan.LivePlan;
import org.backstop.live.plan.StreamPlan;
import org.backstop.live.plan.Way;
import org.junit.Test;
import org.onosproject.net.ConnectPoint;

public class TwoCopiesTest {
    @Test
    public void sharesOnlyWhatEveryPathMustCross() {
        for (int seed = 0; seed < 40; seed++) {
            Network network = Networks.awkward(10 + seed / 2, 3 + seed / 3, seed);
            List<Stream> streams = Networks.randomStreams(network, StreamKind.GROUP, 3, seed);
            assertLossless(Deployment.of(SCHEME, new Problem(network, streams, SCHEME.defaults())));
        }
    }

    @Test
    public void namesTheBridgeThatBothCopiesCross() {
        Deployment deployment = deploy(Networks.of("a-b b-c c-a c-d"), StreamSpec.demand("x", "a", "d"));
        assertTrue(assertLossless(deployment).unavoidable().keySet().toString().contains("link c/4 - d/2"));
        assertEquals(
                "[c]",
                plan(deployment, "x").receptions().get(0).sharedSwitches().toString());
    }

    @Test
    public void leavesAShortestPathThatWouldBlockEveryOther() {
        Deployment deployment =
                deploy(Networks.of("s-a a-b b-t s-c c-d d-b a-e e-f f-t"), StreamSpec.demand("x", "s", "t"));
        assertLossless(deployment);
        assertEquals(8.0, deployment.plan().summary().get("cost"));
    }

    @Test
    public void keepsADemandsOwnPath() {
        Deployment deployment = deploy(
                Networks.of("s-t s-a a-t s-b b-c c-t"),
                StreamSpec.demand("x", "s", "t").withPath(List.of("s", "b", "c", "t")));
        assertLossless(deployment);
        assertEquals(
                "[s > b > c > t, s > t]",
                plan(deployment, "x").receptions().get(0).ways().toString());
    }

    /** From s to t directly in 1 ms, over a in 10 ms, or over b and c in 3 ms. */
    private static Network slowShortcut() {
        Network plain = Networks.of("s-t s-a a-t s-b b-c c-t");
        NetworkBuilder builder = plain.toBuilder();
        plain.arcs()
                .forEach(arc -> builder.putArc(
                        arc.from(),
                        arc.to(),
                        arc.traits().withLatencyMs(arc.toString().contains("a") ? 5 : 1)));
        return builder.build();
    }

    @Test
    public void paysForTheDelayBudgetOrSaysThatItIsMissed() {
        StreamSpec demand = StreamSpec.demand("x", "s", "t");
        assertEquals(9.0, deploy(slowShortcut(), demand).plan().summary().get("largestSkewMs"));
        Deployment timely = deploy(slowShortcut(), demand.withMaxDelayMs(4));
        assertLossless(timely);
        assertEquals(2.0, timely.plan().summary().get("largestSkewMs"));
        assertTrue(deploy(slowShortcut(), demand.withMaxDelayMs(2))
                .gaps()
                .toString()
                .contains("maxDelayMs allows 2.00 ms"));
    }

    @Test
    public void paysForTheLimitOnSkewOrSaysThatItIsMissed() {
        Problem problem =
                deploy(slowShortcut(), StreamSpec.demand("x", "s", "t")).problem();
        Function<Double, Deployment> within = ms -> Deployment.of(
                SCHEME,
                new Problem(
                        problem.network(), problem.streams(), SCHEME.defaults().with("maxSkewMs", ms)));
        assertLossless(within.apply(2.5));
        assertTrue(within.apply(1.0).gaps().toString().contains("maxSkewMs allows 1.00 ms"));
    }

    @Test
    public void hostsWithTwoPortsSurviveTheirOwnSwitches() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            Network network = Networks.biconnected(12, seed % 7, seed);
            for (int n = 1; n <= 4; n++) {
                int first = random.nextInt(12);
                network = withTwoPorts(network, n, "" + first, "" + (first + 1 + random.nextInt(11)) % 12);
            }
            Deployment deployment = deploy(
                    network,
                    "sendOnBothPorts",
                    "10.1.0.1",
                    StreamSpec.group(
                            "prp", "01:0c:cd:04:00:01", "10.1.0.1", List.of("10.1.0.2", "10.1.0.3", "10.1.0.4")));
            assertEquals(Map.of(), assertLossless(deployment).unavoidable());
            List<ConnectPoint> ports = new ArrayList<>();
            for (Stream leg : deployment.problem().streams()) {
                deployment.verifier().fabric().send(leg).deliveries().forEach(copy -> ports.add(copy.port()));
            }
            assertEquals(List.of(6, 6), List.of(ports.size(), Set.copyOf(ports).size()));
        }
    }

    @Test
    public void aPortNamesOnlyItself() {
        Network network = withTwoPorts(Networks.of("a-b b-c c-d d-a"), 1, "a", "b");
        Deployment deployment = deploy(network, StreamSpec.demand("x", "b/201", "d"));
        assertEquals(1, deployment.problem().streams().size());
        assertTrue(deployment
                .verifier()
                .fabric()
                .send(deployment.problem().streams().get(0))
                .isPerfect(2));
    }

    @Test
    public void twinsTakeOneWayEach() {
        Deployment deployment = deploy(
                Networks.nsfnet(),
                StreamSpec.group("red", "239.1.0.1", "0", List.of("9", "4")),
                StreamSpec.group("blue", "239.2.0.1", "1", List.of("10", "9")).withTwin("red"));
        // Only switch 9 has a receiver of both.
        assertEquals(
                "[switch 9]", assertLossless(deployment).unavoidable().keySet().toString());
        deployment
                .problem()
                .streams()
                .forEach(twin ->
                        assertTrue(deployment.verifier().fabric().send(twin).isPerfect()));
    }

    @Test
    public void aStreamWithoutItsTwinFlowsAndSaysSo() {
        Deployment deployment =
                deploy(Networks.nsfnet(), StreamSpec.demand("x", "0", "9").withTwin("y"));
        SchemeContract.assertVerified(deployment);
        assertTrue(deployment
                .verifier()
                .fabric()
                .send(deployment.problem().streams().get(0))
                .isPerfect());
        assertEquals(
                "['x': only one copy is sent, because no stream 'y' is carried by live-live as its twin]",
                deployment.gaps().toString());
    }

    @Test
    public void neverMovesBothWaysOfAReceiverAndEndsUpDisjoint() {
        int steps = 0;
        for (int seed = 0; seed < 25; seed++) {
            Random random = new Random(seed);
            Network network = Networks.biconnected(12, 6, seed);
            Problem healthy =
                    new Problem(network, Networks.randomStreams(network, StreamKind.GROUP, 3, seed), SCHEME.defaults());
            Deployment now = Deployment.of(SCHEME, healthy);
            for (int round = 0; round < 4; round++) {
                Failure failure = round == 3
                        ? Failure.NONE
                        : Failure.of(network.cables()
                                .get(random.nextInt(network.cables().size())));
                do {
                    Deployment next = now.next(healthy.without(failure));
                    assertKeepsAWay(now, next, failure);
                    SchemeContract.assertVerified(next);
                    now = next;
                    assertTrue("it does not settle", ++steps < 1000);
                } while (now.plan().isInterim());
                assertLossless(now);
            }
        }
    }

    private static void assertKeepsAWay(Deployment before, Deployment after, Failure failure) {
        for (StreamPlan old : ((LivePlan) before.plan()).streams()) {
            for (int r = 0; r < old.receptions().size(); r++) {
                List<Way> intact = new ArrayList<>(old.receptions().get(r).ways());
                intact.removeIf(way -> way.arcs().stream().anyMatch(failure::contains));
                List<Way> next =
                        plan(after, old.stream().name()).receptions().get(r).ways();
                assertTrue(intact + " became " + next, intact.isEmpty() || !Collections.disjoint(intact, next));
            }
        }
    }

    @Test
    public void aFailureElsewhereLeavesAStreamsPlanAsItIs() {
        Network network = Networks.of("a-b b-c c-a c-d d-e e-c");
        Deployment before = deploy(network, StreamSpec.demand("x", "a", "b"));
        Deployment after = before.next(before.problem()
                .without(Failure.of(Networks.arc(network, "d", "e").cable())));
        assertSame(plan(before, "x"), plan(after, "x"));
    }

    @Test
    public void aRepairWritesNothingBeyondTheNextFork() {
        Network network = Networks.of("s-a a-b b-c c-d d-e e-s b-x x-c a-y y-s e-z z-d c-p p-q q-r r-d");
        Deployment before = deploy(network, StreamSpec.group("g", "239.0.0.1", "s", List.of("b", "c", "d", "p", "r")));
        Deployment after = before.next(before.problem()
                .without(Failure.of(Networks.arc(network, "s", "a").cable())));
        assertLossless(after);
        Set<String> written = new TreeSet<>();
        after.program()
                .changesFrom(before.program())
                .devices()
                .forEach(id -> written.add(network.findSwitch(id).orElseThrow().name()));
        assertTrue(written.toString(), Set.of("s", "y", "a", "b", "c").containsAll(written) && written.contains("y"));
    }
}
