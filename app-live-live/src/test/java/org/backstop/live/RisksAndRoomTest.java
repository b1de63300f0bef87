package org.backstop.live;

import static org.backstop.live.Fixtures.SCHEME;
import static org.backstop.live.Fixtures.deploy;
import static org.backstop.live.Fixtures.plan;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.junit.Test;

public class RisksAndRoomTest {
    /** From s to t by ways of one, two, three and four links. */
    private final Network fan = Networks.of("s-t s-a a-t s-b b-c c-t s-d d-e e-f f-t");

    private final StreamSpec demand = StreamSpec.demand("x", "s", "t");

    private static Set<String> ways(Deployment deployment, String stream) {
        return Set.copyOf(
                Lists.transform(plan(deployment, stream).receptions().get(0).ways(), way -> way.toString()
                        .replace(" > ", "")));
    }

    private Failure duct(String... links) {
        return Failure.of(
                        fan,
                        Lists.transform(
                                List.of(links), link -> Networks.arc(fan, link.substring(0, 1), link.substring(1))
                                        .cable()),
                        List.of())
                .named("risk 'duct'");
    }

    private Problem problem(Failure... risks) {
        return new Problem(fan, Networks.streams(fan, demand), SCHEME.defaults(), Risks.of(List.of(risks)));
    }

    private static Deployment settled(Deployment first) {
        Deployment now = first;
        for (int step = 0; now.plan().isInterim(); step++) {
            assertTrue("it does not settle", step < 20);
            now = now.next(now.problem().without(Failure.NONE));
        }
        return now;
    }

    @Test
    public void aNewRiskMovesOneCopyOutOfIt() {
        Deployment before = Deployment.of(SCHEME, problem());
        assertEquals(Set.of("st", "sat"), ways(before, "x"));
        assertEquals(Set.of("st", "sbct"), ways(settled(before.next(problem(duct("st", "at")))), "x"));
    }

    @Test
    public void aReplacedCopyKeepsOutOfTheRisksOfTheOther() {
        Problem problem = problem(duct("st", "bc"));
        assertEquals(
                Set.of("st", "sdeft"), ways(Deployment.of(SCHEME, problem).next(problem.without(duct("sa"))), "x"));
    }

    @Test
    public void aRiskThatCannotBeAvoidedIsNamed() {
        Deployment deployment = Deployment.of(SCHEME, problem(duct("st", "sa", "sb", "sd")));
        assertEquals(
                "[risk 'duct']",
                plan(deployment, "x").receptions().get(0).sharedRisks().toString());
        assertTrue(deployment.verifySingles().unavoidable().keySet().toString().contains("risk 'duct'"));
    }

    private static void addPaths(Network network, Switch at, Switch end, List<Arc> path, List<List<Arc>> paths) {
        if (at.equals(end)) {
            paths.add(List.copyOf(path));
            return;
        }
        for (Arc arc : network.arcsFrom(at)) {
            if (path.stream().noneMatch(taken -> taken.src().equals(arc.dst()))) {
                path.add(arc);
                addPaths(network, arc.dst(), end, path, paths);
                path.remove(path.size() - 1);
            }
        }
    }

    /** By trying every two paths. */
    private static boolean canSurviveAll(Problem problem, Stream stream) {
        Switch from = stream.source().attachment();
        Switch to = stream.receivers().get(0).attachment();
        List<List<Arc>> paths = new ArrayList<>();
        addPaths(problem.network(), from, to, new ArrayList<>(), paths);
        List<Failure> failures = new ArrayList<>(problem.failures());
        failures.removeIf(failure -> !new Reachability(problem.network(), failure).connects(from, to));
        List<BitSet> cuts = new ArrayList<>();
        for (List<Arc> path : paths) {
            BitSet cut = new BitSet();
            IntStream.range(0, failures.size())
                    .filter(f -> path.stream().anyMatch(failures.get(f)::contains))
                    .forEach(cut::set);
            cuts.add(cut);
        }
        return cuts.stream().anyMatch(red -> cuts.stream().anyMatch(blue -> !red.intersects(blue)));
    }

    private static void assertSurvivesWhatItCan(Deployment deployment, String when) {
        Report report = SchemeContract.assertVerified(deployment);
        for (Stream stream : deployment.problem().streams()) {
            boolean survives = report.findings(true).stream()
                    .noneMatch(finding -> finding.stream().equals(stream.name()));
            Switch from = stream.source().attachment();
            if (new Reachability(deployment.problem().network(), Failure.NONE)
                    .connects(from, stream.receivers().get(0).attachment())) {
                assertEquals(when + ", " + stream, canSurviveAll(deployment.problem(), stream), survives);
            }
        }
    }

    @Test
    public void aDemandSurvivesEveryRiskIfAnyTwoPathsDoAlsoAfterAFailure() {
        for (int seed = 0; seed < 30; seed++) {
            Network network = seed % 3 == 0 ? Networks.awkward(10, 7, seed) : Networks.biconnected(10, 7, seed);
            Problem problem = new Problem(
                    network,
                    Networks.randomStreams(network, StreamKind.DEMAND, 6, seed),
                    SCHEME.defaults(),
                    Networks.randomRisks(network, 2 + seed % 4, seed));
            Deployment first = Deployment.of(SCHEME, problem);
            assertSurvivesWhatItCan(first, "seed " + seed);
            Failure failure =
                    Failure.of(network.cables().get(seed % network.cables().size()));
            assertSurvivesWhatItCan(
                    settled(first.next(problem.without(failure))), "seed " + seed + " without " + failure);
        }
    }

    @Test
    public void groupsLoseFarLessToRisksThatTheyKnowOf() {
        long blind = 0;
        long aware = 0;
        for (int seed = 0; seed < 20; seed++) {
            Network network = Networks.biconnected(14, 12, seed);
            List<Stream> streams = Networks.randomStreams(network, StreamKind.GROUP, 4, seed);
            Risks risks = Networks.randomRisks(network, 4, seed);
            Deployment deployment = Deployment.of(SCHEME, new Problem(network, streams, SCHEME.defaults(), risks));
            assertEquals(List.of(), deployment.gaps());
            Report with = SchemeContract.assertVerified(deployment);
            Report without = Deployment.of(SCHEME, new Problem(network, streams, SCHEME.defaults()))
                    .verifier()
                    .verify(risks.all());
            aware += with.due() - with.deliveredBySwitches();
            blind += without.due() - without.deliveredBySwitches();
        }

        assertTrue(aware + " against " + blind, 4 * aware < blind);
    }

    private Network with(String from, String to, LinkTraits traits) {
        Arc arc = Networks.arc(fan, from, to);
        return fan.toBuilder().putArc(arc.from(), arc.to(), traits).build();
    }

    @Test
    public void copiesGoWhereTheOtherStreamsLeaveRoom() {
        Network thin = with("a", "t", LinkTraits.DEFAULT.withMbps(10));
        Deployment one = deploy(thin, demand.withMbps(6));
        StreamSpec more = StreamSpec.demand("y", "s", "t").withUdpPort(7).withMbps(6);
        Deployment two = one.next(deploy(thin, more, demand.withMbps(6)).problem());
        assertEquals(List.of(Set.of("st", "sat"), Set.of("st", "sbct")), List.of(ways(two, "x"), ways(two, "y")));
    }

    @Test
    public void aCopyLeavesALinkThatHasBecomeDearOrThin() {
        for (LinkTraits traits : List.of(LinkTraits.DEFAULT.withMetric(5), LinkTraits.DEFAULT.withMbps(1))) {
            Problem worse = deploy(with("a", "t", traits), demand.withMbps(6)).problem();
            assertEquals(
                    Set.of("st", "sbct"), ways(deploy(fan, demand.withMbps(6)).next(worse), "x"));
        }
    }
}
