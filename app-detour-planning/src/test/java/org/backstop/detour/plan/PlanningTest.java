package org.backstop.detour.plan;

import static java.util.stream.Collectors.toList;
import static org.backstop.detour.Fixture.along;
import static org.backstop.detour.Fixture.cut;
import static org.backstop.detour.Fixture.deploy;
import static org.backstop.detour.Fixture.figure;
import static org.backstop.detour.Fixture.plan;
import static org.backstop.detour.Fixture.problem;
import static org.backstop.detour.Fixture.settings;
import static org.backstop.detour.Fixture.way;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Transition;
import org.backstop.detour.Fixture;
import org.junit.Test;

public class PlanningTest {
    /** Three ways from a to b, of one, two and three links. */
    private final Network theta = Networks.of("a-b a-c c-b a-d d-e e-b");

    private final Settings ten = settings("capacity=10", "usableCapacity=1");

    private static List<String> ways(Deployment deployment, Failure failure) {
        Fabric fabric = deployment.verifier().fabric().under(failure);
        return deployment.problem().streams().stream()
                .map(s -> way(fabric, s, new Marks()))
                .collect(toList());
    }

    @Test
    public void theObjectiveIsEquationOne() {
        // Backup paths a-d-c twice: one hop back, four links, and two links beside the primary path.
        Plan plan = deploy(Networks.of("a-b b-c a-d d-c"), settings("weights=1,10,100"), along("d", "abc", 1))
                .plan();
        assertEquals(241, figure(plan, "objective"), 0);
        assertEquals(241, figure(plan, "lowerBound"), 0);
    }

    @Test
    public void thePapersCyclesAreScoredButNotTravelled() {
        Plan plan = deploy(Networks.of("a-b b-c c-d a-e e-d"), settings("weights=1,0,0"), along("d", "abcd", 1))
                .plan();
        assertEquals(2, figure(plan, "objective"), 0);
        assertEquals(3, figure(plan, "travelledObjective"), 0);
    }

    @Test
    public void detoursSpreadOutToFit() {
        Deployment deployment = deploy(theta, ten, along("x", "ab", 5), along("y", "ab", 5), along("z", "ac", 5));
        assertEquals(List.of(), deployment.plan().gaps());
        assertEquals(Set.of("acb", "adeb", "ac"), Set.copyOf(ways(deployment, cut(theta, "a", "b"))));
    }

    @Test
    public void primaryPathsAreTheShortestWithRoom() {
        StreamSpec free = StreamSpec.demand("y", "a", "b").withMbps(6).withUdpPort(7);
        assertEquals(List.of("acb", "ab"), ways(deploy(theta, ten, free, along("x", "ab", 6)), Failure.NONE));
    }

    @Test
    public void capacitiesComeFromTheLinksUnlessOverridden() {
        Arc thin = Networks.arc(theta, "a", "c");
        Network network = theta.toBuilder()
                .putArc(thin.from(), thin.to(), LinkTraits.DEFAULT.withMbps(6))
                .build();
        Failure failure = cut(network, "a", "b");
        assertEquals(List.of("adeb"), ways(deploy(network, settings(), along("x", "ab", 5)), failure));
        assertEquals(List.of("acb"), ways(deploy(network, settings("capacity=7"), along("x", "ab", 5)), failure));
    }

    @Test
    public void whatDoesNotFitIsExplained() {
        Network triangle = Networks.of("a-b b-c c-a");
        StreamSpec[] demands = {along("x", "ab", 6), along("y", "ac", 6)};
        Deployment deployment = deploy(triangle, settings("capacity=10"), demands);
        Plan plan = deployment.plan();
        SchemeContract.assertVerified(deployment);
        assertEquals(true, plan.summary().get("infeasibilityProven"));
        assertEquals(15, figure(plan, "sufficientCapacity"), 0);
        assertTrue(
                plan.notes().toString(),
                plan.notes().contains("Overflow: a > c would carry 12 of 8 usable Mbit/s when link a/2 - b/2 fails."));
        assertEquals(2, plan.gaps().size());
        assertEquals(
                List.of(),
                deploy(triangle, settings("capacity=15"), demands).plan().gaps());
    }

    @Test
    public void aNewDemandThatDoesNotFitLeavesTheProtectedAlone() {
        Network triangle = Networks.of("a-b b-c c-a");
        Deployment before = deploy(triangle, ten, along("old", "ab", 6));
        Deployment after = before.next(problem(triangle, ten, along("new", "ac", 6), along("old", "ab", 6)));
        assertTrue(after.program().changesFrom(before.program()).isEmpty());
        assertEquals(List.of("new"), Lists.transform(after.plan().gaps(), Gap::stream));
        SchemeContract.assertVerified(after);
    }

    @Test
    public void oldDetoursMakeRoomForANewDemandOnlyIfTheyMust() {
        Deployment before = deploy(theta, ten, along("old", "ab", 6));
        Deployment roomy = before.next(problem(theta, ten, along("old", "ab", 6), along("new", "ac", 4)));
        assertEquals("acb", ways(roomy, cut(theta, "a", "b")).get(0));
        Network spare = Networks.of("a-b a-c c-b a-d d-e e-b c-f f-g g-b");
        Deployment tight = deploy(spare, ten, along("old", "ab", 6))
                .next(problem(spare, ten, along("old", "ab", 6), along("new", "cb", 6)));
        assertEquals(List.of(), tight.plan().gaps());
        assertEquals("adeb", ways(tight, cut(spare, "a", "b")).get(0));
    }

    @Test
    public void afterAFailureDemandsAreCarriedEvenIfTheyOverload() {
        Network triangle = Networks.of("a-b b-c c-a");
        Deployment before = deploy(triangle, ten, along("x", "ab", 6), along("y", "ac", 6));
        Deployment after = before.next(before.problem().without(cut(triangle, "a", "b")));
        assertEquals(List.of("acb", "ac"), ways(after, Failure.NONE));
        assertTrue(after.plan().gaps().get(0).reason().startsWith("it is carried although the link a > c"));
    }

    @Test
    public void endToEndProtectionSaysWhereThereIsNoDisjointPath() {
        Network trap = Networks.of("a-b b-c c-d a-e e-c b-f f-d");
        Deployment deployment = deploy(trap, settings("model=end-to-end"), along("d", "abcd", 1));
        assertTrue(deployment.plan().gaps().get(0).reason().startsWith("no end-to-end backup path"));
        assertEquals(List.of("aecd"), ways(deployment, cut(trap, "a", "b")));
    }

    /** The loads are measured by walking packets, so they owe nothing to the planner's own sums. */
    @Test
    public void noLinkIsOverloadedUnderAnyFailureInAnyModel() {
        Set<Boolean> outcomes = new HashSet<>();
        for (int seed = 0; seed < 12; seed++) {
            Network network = Networks.biconnected(9, 5, seed);
            int capacity = 3 + seed % 4;
            Settings settings =
                    settings("capacity=" + capacity, "usableCapacity=1", "model=" + Model.values()[seed % 3]);
            List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 20, seed);
            Deployment deployment = Deployment.of(Fixture.SCHEME, new Problem(network, streams, settings));
            outcomes.add(plan(deployment).fits());
            SchemeContract.assertVerified(deployment);
            for (Failure failure : Failure.singles(network)) {
                Fabric fabric = deployment.verifier().fabric().under(failure).with(deployment.react(failure));
                Multiset<Arc> load = LinkedHashMultiset.create();
                streams.stream().map(fabric::send).filter(Trace::isPerfect).forEach(trace -> load.addAll(trace.arcs()));
                load.entrySet().forEach(arc -> assertTrue(failure + ": " + arc, arc.getCount() <= capacity));
            }
        }
        assertEquals(Set.of(true, false), outcomes);
    }

    @Test
    public void wrongSettingsAreNamed() {
        for (String wrong : List.of(
                "weights=1,1",
                "weights=1,-1,1",
                "weights=a,b,c",
                "weights=NaN,1,1",
                "capacity=-1",
                "usableCapacity=80",
                "model=best",
                "loadedPlan=!")) {
            BadInputException error = assertThrows(BadInputException.class, () -> deploy(theta, settings(wrong)));
            assertTrue(
                    error.getMessage(),
                    error.getMessage().startsWith("setting " + wrong.substring(0, wrong.indexOf('='))));
        }
    }

    @Test
    public void aDetourLeavesALinkWithAHighMetric() {
        Arc dear = Networks.arc(theta, "a", "c");
        Network network = theta.toBuilder()
                .putArc(dear.from(), dear.to(), LinkTraits.DEFAULT.withMetric(4.5))
                .build();
        Deployment deployment =
                deploy(theta, settings(), along("x", "ab", 1)).next(problem(network, settings(), along("x", "ab", 1)));
        assertEquals(List.of("adeb"), ways(deployment, cut(network, "a", "b")));
    }

    @Test
    public void aGapExcusesOnlyTheFailureThatHasNoDetour() {
        Network network = Networks.of("a-b b-c c-a");
        Gap gap = deploy(network, settings("capacity=10"), along("x", "ab", 6), along("y", "ac", 6))
                .gaps()
                .get(0);
        assertEquals(
                List.of(cut(network, "a", "b")),
                Failure.singles(network).stream().filter(gap::excuses).collect(toList()));
    }

    @Test
    public void aBrokenDetourIsReplacedWhileThePrimaryPathAndTheOtherDetoursStayInUse() {
        int kept = 0;
        for (int seed = 0; seed < 10; seed++) {
            Network network = Networks.biconnected(16, 10, seed);
            Problem problem =
                    new Problem(network, Networks.randomStreams(network, StreamKind.DEMAND, 10, seed), settings());
            Failure first = Failure.of(network.cables().get(seed));
            Deployment before = Deployment.of(Fixture.SCHEME, problem);
            Deployment after = before.next(problem.without(first));
            for (Routing old : plan(before).routings()) {
                List<Arc> primary = plan(before).primary(old);
                for (Detour detour : plan(before).detours(old)) {
                    if (!Iterables.any(Iterables.concat(primary, detour.backup()), first::contains)) {
                        assertTrue(Iterables.any(
                                plan(after)
                                        .detours(
                                                plan(after).routing(old.stream().name())),
                                now -> now.hop() == detour.hop() && now.backup().equals(detour.backup())));
                        // The packets are on that detour while the next plan is installed.
                        Failure both =
                                first.and(Failure.of(primary.get(detour.hop()).cable()), network);
                        assertEquals(
                                List.of(),
                                Transition.check(
                                        network, List.of(old.stream()), both, before.program(), after.program(), seed));
                        kept++;
                    }
                }
            }
        }
        assertTrue(kept > 100);
    }
}
