package org.backstop.disaster;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Position;
import org.backstop.core.net.Risks;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Transition;
import org.backstop.disaster.analysis.Stretch;
import org.backstop.disaster.plan.Destination;
import org.backstop.disaster.plan.RimPlan;
import org.junit.Test;

public class RimWalkTest extends StrategyContract {
    @Override
    protected String strategy() {
        return "rim-walk";
    }

    @Test
    public void inAPlanarNetworkTheSwitchesSurviveAnyFailuresThatLeaveAPath() {
        for (int seed = 0; seed < 20; seed++) {
            Network network = Fixtures.mesh(4, 0.15, seed, false);
            Random random = new Random(seed);
            List<Failure> failures = new ArrayList<>();
            for (int i = 0; i < 40; i++) {
                failures.add(Failure.of(
                        network,
                        network.cables().stream()
                                .filter(cable -> random.nextInt(5) == 0)
                                .collect(toList()),
                        network.switches().stream()
                                .filter(at -> random.nextInt(16) == 0)
                                .collect(toList())));
            }
            // Few streams, so that most switches know nothing of a destination.
            Report report = deploy(network, Networks.randomStreams(network, StreamKind.DEMAND, 8, seed))
                    .verifier()
                    .verify(failures);
            assertEquals(List.of(), report.findings(true));
            assertEquals(report.due(), report.deliveredBySwitches());
        }
    }

    @Test
    public void aPacketThatCannotArriveExpires() {
        Network network = Fixtures.mesh(5, 0, 1, true);
        List<Stream> streams = Networks.streams(network, StreamSpec.demand("d", "0:0", "3:3"));
        Trace trace = deploy(network, streams)
                .verifier()
                .fabric()
                .under(Failure.of(network, Networks.named(network, "3:3")))
                .send(streams.get(0));
        assertTrue(trace.isSafe());
        assertEquals(
                Egress.Drop.NO_RULE, Iterables.getOnlyElement(trace.drops()).getValue());
        assertTrue(trace.arcs().size() < 64 + network.switches().size());
    }

    @Test
    public void admitsWhereAOneWayLinkLeavesNoWayBack() {
        Network network = Networks.of("s>a a-t s-b b-c c-t");
        Deployment deployment = deploy(network, Networks.streams(network, StreamSpec.demand("d", "s", "t")));
        Report report = assertVerified(deployment);
        Gap gap = Iterables.getOnlyElement(deployment.plan().gaps());
        assertTrue(gap.reason().contains("a > t"));
        assertEquals(
                List.of(Failure.of(Networks.arc(network, "a", "t").cable())),
                Failure.singles(network).stream().filter(gap::excuses).collect(toList()));
        assertEquals(List.of(3L, 3L, 2L), List.of(report.due(), report.delivered(), report.deliveredBySwitches()));
    }

    @Test
    public void aHubWithManyPortsIsProtectedAndRerouted() {
        Network wheel = Networks.of(IntStream.range(0, 20)
                .mapToObj(i -> "hub-" + i + " " + i + "-" + (i + 1) % 20)
                .collect(joining(" ")));
        Deployment deployment = deploy(wheel, Networks.randomStreams(wheel, StreamKind.DEMAND, 40, 1));
        assertSwitchesSurviveSingles(deployment);
        Report report = deployment
                .verifier()
                .verify(List.of(Failure.of(wheel, List.of(), wheel.switches().subList(1, 5))));
        assertEquals(List.of(), report.findings(true));
    }

    @Test
    public void theReactionLeavesALossyLinkWhosePortsAreUp() {
        Network network = Networks.nsfnet();
        List<Stream> streams = Fixtures.allPairs(network);
        Deployment deployment = deploy(network, streams);
        for (Cable lossy : network.cables()) {
            Fabric fabric = deployment.verifier().fabric().with(deployment.react(Failure.of(lossy)));
            for (Stream stream : streams) {
                Trace trace = fabric.send(stream);
                assertTrue(trace.isPerfect() && trace.arcs().stream().noneMatch(lossy.arcs()::contains));
            }
        }
    }

    @Test
    public void newPathsSurviveFailuresThatTheControllerHasNotHeardOfYet() {
        Network network = Fixtures.mesh(5, 0, 1, true);
        Deployment deployment = deploy(network, Networks.randomStreams(network, StreamKind.DEMAND, 100, 1));
        Failure whole = Atlas.of(network).failure(Disc.of(Position.grid(200, 150), 60));
        List<Cable> cables = ImmutableList.copyOf(whole.cables());
        List<Failure> partly = new ArrayList<>(Lists.transform(cables, Failure::of));
        partly.add(Failure.of(network, cables.subList(0, 3), List.of()));
        for (Failure known : partly) {
            Program patch = deployment.react(known);
            Report report = deployment.verifier().verify(whole, patch);
            assertTrue(report.due() > 0);
            assertEquals(List.of(), report.findings(true));
            assertEquals(
                    deployment.program().groupCount(),
                    deployment.program().with(patch).groupCount());
        }
    }

    @Test
    public void theControllerLowersThePeakLoadWithinTheAllowedStretch() {
        Network network = Fixtures.mesh(6, 0, 1, true);
        List<Stream> streams = Fixtures.allPairs(network);
        Failure disc = Atlas.of(network).failure(Disc.of(Position.grid(250, 200), 60));
        Deployment balanced = deploy(network, streams);
        Deployment shortest = deploy(network, streams, "maxStretch=1");
        ToIntFunction<Deployment> reacted = deployment ->
                Fixtures.maximalLoad(deployment.verifier().fabric().under(disc).with(deployment.react(disc)), streams);
        ToIntFunction<Deployment> replanned = deployment -> Fixtures.maximalLoad(
                deployment.next(deployment.problem().without(disc)).verifier().fabric(), streams);
        assertTrue(reacted.applyAsInt(balanced) < reacted.applyAsInt(shortest));
        assertTrue(replanned.applyAsInt(balanced) < replanned.applyAsInt(shortest));
        Stretch stretch = new Stretch(network, disc);
        balanced.verifier().whatIf(disc).forEach(outcome -> assertFalse(stretch.of(outcome.afterReaction()) > 1.5));
    }

    @Test
    public void aNewStreamTouchesOnlyItsOwnDestination() {
        Network network = Networks.nsfnet();
        List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 30, 1);
        Deployment before = deploy(network, streams.subList(0, 29));
        Deployment after = before.next(new Problem(network, streams, settings()));
        Set<Destination> fresh = new HashSet<>(((RimPlan) after.plan()).destinations());
        fresh.removeAll(((RimPlan) before.plan()).destinations());
        assertEquals(
                streams.get(29).receivers().get(0),
                Iterables.getOnlyElement(fresh).receiver());
    }

    @Test
    public void theSwitchesAloneSurviveEachRiskThatLeavesAPathEvenWhereLinksCross() {
        for (int seed = 0; seed < 12; seed++) {
            Network network = Networks.biconnected(14, 25, seed);
            Problem problem = new Problem(
                    network, Fixtures.allPairs(network), settings(), Networks.randomRisks(network, 3, seed));
            Report report = Deployment.of(scheme(), problem)
                    .verifier()
                    .verify(problem.risks().all());
            assertEquals("seed " + seed, List.of(), report.findings(true));
        }
    }

    @Test
    public void routesThatStandStayAndTheOthersMoveWithoutLosingAPacket() {
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            Network whole = seed % 2 == 0 ? Networks.biconnected(16, 16, seed) : Networks.awkward(16, 18, seed);
            List<Stream> streams = Networks.randomStreams(whole, StreamKind.DEMAND, 30, seed);
            Deployment first = deploy(whole, streams, "maxStretch=10");
            Deployment now = first;
            List<Cable> down = new ArrayList<>();
            for (int step = 0; step < 12; step++) {
                Network left = now.problem().network();
                Failure failure = step % 3 == 2
                        ? Failure.NONE
                        : Failure.of(
                                left.cables().get(random.nextInt(left.cables().size())));
                down.addAll(failure.cables());
                if (failure.isEmpty()) {
                    down.remove(random.nextInt(down.size()));
                }
                Deployment next = now.next(first.problem().without(Failure.of(whole, down, List.of())));
                assertVerified(next);
                assertEquals(
                        List.of(),
                        Transition.check(
                                next.problem().network(),
                                streams,
                                Failure.NONE,
                                now.program().with(now.react(failure)),
                                next.program(),
                                step));
                for (Stream stream : failure.isEmpty() ? List.<Stream>of() : streams) {
                    List<Arc> route = now.verifier().fabric().send(stream).arcs();
                    assertTrue(route.stream().anyMatch(failure::contains)
                            || route.equals(
                                    next.verifier().fabric().send(stream).arcs()));
                }
                now = next;
            }
            Deployment repaired = now.next(first.problem());
            assertEquals(
                    List.of(), Transition.check(whole, streams, Failure.NONE, now.program(), repaired.program(), seed));
            assertEquals(first.program().ruleCount(), repaired.program().ruleCount());
        }
    }

    @Test
    public void aDetourKeepsClearOfTheDuctOfItsLink() {
        Network network = Networks.of("s-t s-a a-t s-b b-c c-t");
        Failure duct = Failure.of(
                network,
                List.of(
                        Networks.arc(network, "s", "t").cable(),
                        Networks.arc(network, "a", "t").cable()),
                List.of());
        List<Stream> streams = Networks.streams(network, StreamSpec.demand("d", "s", "t"));
        Deployment deployment =
                deploy(network, streams).next(new Problem(network, streams, settings(), Risks.of(List.of(duct))));
        assertEquals(
                "[s > b, b > c, c > t]",
                deployment
                        .verifier()
                        .fabric()
                        .under(duct)
                        .send(streams.get(0))
                        .arcs()
                        .toString());
    }
}
