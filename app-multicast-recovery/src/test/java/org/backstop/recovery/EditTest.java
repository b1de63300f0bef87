package org.backstop.recovery;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Transition;
import org.junit.Test;

/** Joins, leaves and failures change only what moves. */
public class EditTest {
    private static Problem problem(Network network, List<List<String>> receivers) {
        StreamSpec[] specs = IntStream.range(0, receivers.size())
                .mapToObj(i -> StreamSpec.group("g" + i, "239.1.0." + (i + 1), "0", receivers.get(i)))
                .toArray(StreamSpec[]::new);
        return new Problem(network, Networks.streams(network.whole(), specs), Fixtures.settings(""));
    }

    @Test
    public void aJoinAtTheEndOfALongTreeWritesNoRuleOnTheWay() {
        Network chain = Networks.of("0-1 1-2 2-3 3-4 4-5 5-6 6-7");
        Deployment before = Deployment.of(Fixtures.SCHEME, problem(chain, List.of(List.of("6"))));
        Deployment after = before.next(problem(chain, List.of(List.of("6", "7"))));
        SchemeContract.assertVerified(after);
        assertEquals(
                Set.of("0", "6", "7"),
                after.program().changesFrom(before.program()).devices().stream()
                        .map(id -> chain.findSwitch(id).orElseThrow().name())
                        .collect(java.util.stream.Collectors.toSet()));
    }

    /** They start with one tag between them, and must never follow each other's changes. */
    @Test
    public void groupsOnOneTreeGoTheirOwnWaysWithoutLosingAPacket() {
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            Network whole = Networks.biconnected(20, 6, seed);
            List<List<String>> receivers = IntStream.range(0, 4)
                    .mapToObj(i -> new ArrayList<>(List.of("3", "6", "9", "12", "15", "18")))
                    .collect(toList());
            Deployment now = Deployment.of(Fixtures.SCHEME, problem(whole, receivers));
            for (int step = 0; step < 12; step++) {
                Network network = now.problem().network();
                Failure failure = step % 6 == 2
                        ? Failure.of(network.cables()
                                .get(random.nextInt(network.cables().size())))
                        : Failure.NONE;
                List<String> edited = receivers.get(random.nextInt(receivers.size()));
                String host = String.valueOf(5 + random.nextInt(3));
                if (step % 3 != 2 && !edited.remove(host)) {
                    edited.add(host);
                }
                Problem problem = problem(step % 6 == 5 ? whole : network.without(failure), receivers);
                Deployment next = now.next(problem);
                assertEquals(
                        SchemeContract.assertVerified(next).counts(),
                        next.verifySingles().counts());
                assertEquals(
                        List.of(),
                        Transition.check(
                                network,
                                problem.streams(),
                                failure,
                                now.program().with(now.react(failure)),
                                next.program(),
                                step));
                now = next;
            }
        }
    }

    @Test
    public void oneMoreGroupAmongManyOfOneSourceIsVerifiedAlone() {
        Network network = Networks.of("0-1 1-2 2-0");
        StreamSpec[] specs = IntStream.range(1, 300)
                .mapToObj(i -> StreamSpec.group("g" + i, "239.1." + i / 256 + "." + i % 256, "0", List.of("1")))
                .toArray(StreamSpec[]::new);
        List<Stream> streams = Networks.streams(network, specs);
        Deployment before = Fixtures.deploy(network, streams.subList(1, streams.size()), "");
        long all = before.verifySingles().hops();
        assertTrue(100
                        * before.next(new Problem(
                                        network, streams, before.problem().settings()))
                                .verifySingles()
                                .hops()
                < all);
    }
}
