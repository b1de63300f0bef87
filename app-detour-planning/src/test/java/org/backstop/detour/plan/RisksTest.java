package org.backstop.detour.plan;

import static java.util.stream.Collectors.toList;
import static org.backstop.detour.Fixture.SCHEME;
import static org.backstop.detour.Fixture.along;
import static org.backstop.detour.Fixture.cut;
import static org.backstop.detour.Fixture.deploy;
import static org.backstop.detour.Fixture.plan;
import static org.backstop.detour.Fixture.problem;
import static org.backstop.detour.Fixture.settings;
import static org.backstop.detour.Fixture.way;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Risks;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;

public class RisksTest {
    /** Three ways from a to b, of one, two and three links. */
    private final Network theta = Networks.of("a-b a-c c-b a-d d-e e-b");

    private static Failure duct(Network network, String... links) {
        return Failure.of(
                        network,
                        Lists.transform(
                                List.of(links), link -> Networks.arc(network, link.substring(0, 1), link.substring(1))
                                        .cable()),
                        List.of())
                .named("risk '" + String.join("+", links) + "'");
    }

    private static Problem with(Problem problem, Failure... risks) {
        return new Problem(problem.network(), problem.streams(), problem.settings(), Risks.of(List.of(risks)));
    }

    private static String wayUnder(Deployment deployment, Failure failure) {
        return way(
                deployment.verifier().fabric().under(failure),
                deployment.problem().streams().get(0),
                new Marks());
    }

    @Test
    public void aNewRiskMovesTheDetourOutOfIt() {
        Deployment before = deploy(theta, settings(), along("x", "ab", 1));
        Failure duct = duct(theta, "ab", "cb");
        assertEquals("adeb", wayUnder(before.next(with(before.problem(), duct)), duct));
    }

    @Test
    public void whereNoDetourAvoidsTwoRisksThePrimaryPathAvoidsOne() {
        Failure[] ducts = {duct(theta, "ab", "cb"), duct(theta, "ab", "eb")};
        Deployment free =
                Deployment.of(SCHEME, with(problem(theta, settings(), StreamSpec.demand("x", "a", "b")), ducts));
        assertEquals(List.of(), free.gaps(free.verifySingles()));
        Deployment given = Deployment.of(SCHEME, with(problem(theta, settings(), along("x", "ab", 1)), ducts));
        assertTrue(given.gaps(given.verifySingles()).get(0).reason().startsWith("under risk 'ab+eb'"));
    }

    @Test
    public void detoursThatOneRiskSetsOffTogetherFit() {
        Network network = Networks.of("a-b c-d a-m c-m m-n n-b n-d c-p p-q q-r r-d");
        Problem problem =
                problem(network, settings("capacity=10", "usableCapacity=1"), along("x", "ab", 6), along("y", "cd", 6));
        Failure duct = duct(network, "ab", "cd");
        Fabric fabric =
                Deployment.of(SCHEME, with(problem, duct)).verifier().fabric().under(duct);
        assertEquals(
                List.of("amnb", "cpqrd"),
                Lists.transform(problem.streams(), stream -> way(fabric, stream, new Marks())));
    }

    @Test
    public void aRiskWithoutRoomLeavesTheLinkProtected() {
        Arc thin = Networks.arc(theta, "d", "e");
        Network network = theta.toBuilder()
                .putArc(thin.from(), thin.to(), LinkTraits.DEFAULT.withMbps(1))
                .build();
        Deployment deployment = Deployment.of(
                SCHEME, with(problem(network, settings(), along("x", "ab", 5)), duct(network, "ab", "cb")));
        assertEquals("acb", wayUnder(deployment, cut(network, "a", "b")));
        assertEquals(
                "['x': no detours that are clear of all its risks have room]",
                deployment.gaps().toString());
    }

    @Test
    public void aPlanThatIgnoresARiskIsNotLoaded() {
        Problem problem = problem(theta, settings(), along("x", "ab", 1));
        LoadedPlan blind = LoadedPlan.parse(LoadedPlan.save(SCHEME.plan(problem, Optional.empty()))
                .toString()
                .getBytes(StandardCharsets.UTF_8));
        blind.check(problem);
        assertThrows(BadInputException.class, () -> blind.check(with(problem, duct(theta, "ab", "cb"))));
    }

    /** Counts the risks that it has checked. */
    private static int assertSurvivesWhatOneDetourCan(Deployment deployment, Routing routing) {
        Network network = deployment.problem().network();
        Stream stream = routing.stream();
        Predicate<Failure> leavesAPath = failure -> new Reachability(network, failure)
                .connects(
                        stream.source().attachment(), stream.receivers().get(0).attachment());
        List<Failure> left = new ArrayList<>(deployment.problem().failures());
        left.removeIf(leavesAPath.negate());
        int checked = 0;
        for (Arc hop : plan(deployment).primary(routing)) {
            List<Failure> detected =
                    left.stream().filter(failure -> failure.contains(hop)).collect(toList());
            left.removeAll(detected);
            if (leavesAPath.test(detected.stream().reduce(Failure.NONE, (all, one) -> all.and(one, network)))) {
                detected.retainAll(deployment.problem().risks().all());
                for (Failure risk : detected) {
                    Marks marks = new Marks();
                    way(deployment.verifier().fabric().under(risk), stream, marks);
                    way(deployment.verifier().fabric().under(risk), stream, marks);
                    checked++;
                }
            }
        }
        return checked;
    }

    @Test
    public void theSwitchesAloneSurviveEveryRiskThatOneDetourPerHopCanAlsoAfterAFailure() {
        int checked = 0;
        for (int seed = 0; seed < 30; seed++) {
            Network network = seed % 3 == 0 ? Networks.awkward(14, 10, seed) : Networks.biconnected(14, 8, seed);
            Problem problem = new Problem(
                    network,
                    Networks.randomStreams(network, StreamKind.DEMAND, 8, seed),
                    settings(),
                    Networks.randomRisks(network, 4, seed));
            Deployment first = Deployment.of(SCHEME, problem);
            for (Deployment deployment : List.of(
                    first,
                    first.next(problem.without(Failure.of(network.cables().get(seed % 14)))))) {
                SchemeContract.assertVerified(deployment);
                for (Routing routing : plan(deployment).routings()) {
                    checked += assertSurvivesWhatOneDetourCan(deployment, routing);
                }
            }
        }
        assertTrue(checked > 100);
    }
}
