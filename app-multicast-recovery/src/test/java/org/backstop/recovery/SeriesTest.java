package org.backstop.recovery;

import static org.backstop.recovery.Fixtures.deploy;
import static org.backstop.recovery.Fixtures.groups;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Transition;
import org.junit.Test;
import org.onosproject.net.DeviceId;

/** Random series of failures and repairs, with every state on the way walked by the verifier. */
public class SeriesTest {
    @Test
    public void everyCombinationSurvivesFailuresAndRepairs() {
        for (String combination : Fixtures.COMBINATIONS) {
            for (int seed = 0; seed < 4; seed++) {
                Network network = seed % 2 == 0 ? Networks.biconnected(16, 8, seed) : Networks.awkward(16, 12, seed);
                series(deploy(network, groups(network, 6, seed), combination), new Random(seed));
            }
        }
    }

    private static void series(Deployment first, Random random) {
        Problem healthy = first.problem();
        Network whole = healthy.network();
        List<Cable> down = new ArrayList<>();
        Deployment now = first;
        for (int step = 0; step < 10; step++) {
            Network left = now.problem().network();
            boolean repair = !down.isEmpty() && random.nextInt(3) == 0;
            Failure failure = repair ? Failure.NONE : someFailure(left, random);
            if (repair) {
                down.remove(random.nextInt(down.size()));
            }
            down.addAll(failure.cables());
            Program reacted = now.program().with(now.react(failure));
            assertEquals(List.of(), now.verifier().verify(List.of(failure)).findings(false));
            // A lossy link still carries packets, so the move must be safe with the link up as well.
            for (Failure meanwhile : List.of(failure, Failure.NONE)) {
                assertSafe(Transition.check(left, healthy.streams(), meanwhile, now.program(), reacted, step), failure);
            }
            Deployment next = now.next(healthy.without(Failure.of(whole, down, List.of())));
            SchemeContract.assertVerified(next);
            assertEquals(
                    List.of(),
                    Transition.check(
                            next.problem().network(), healthy.streams(), Failure.NONE, reacted, next.program(), step));
            now = next;
        }
        double repaired = (Double) now.next(healthy).plan().summary().get("treeCost");
        assertTrue(repaired <= (Double) first.plan().summary().get("treeCost"));
    }

    private static void assertSafe(List<Finding> findings, Failure failure) {
        assertEquals(failure.toString(), List.of(), findings);
    }

    /** A link, a switch, or two links at once. */
    private static Failure someFailure(Network network, Random random) {
        List<Cable> cables = new ArrayList<>(network.cables());
        Collections.shuffle(cables, random);
        int kind = random.nextInt(4);
        return kind == 0
                ? Failure.of(network, cables.get(0).a())
                : Failure.of(network, cables.subList(0, kind == 1 ? 2 : 1), List.of());
    }

    @Test
    public void aSwitchThatFailsLinkByLinkIsSurvivedAtEachStep() {
        Network network = Networks.biconnected(14, 12, 5);
        for (String combination : Fixtures.COMBINATIONS) {
            Deployment deployment = deploy(network, groups(network, 5, 5), combination);
            for (Switch failing : network.switches()) {
                List<Cable> down = new ArrayList<>();
                for (Cable cable : network.cablesAt(failing)) {
                    down.add(cable);
                    Failure sofar = Failure.of(network, down, List.of());
                    assertEquals(
                            List.of(),
                            deployment.verifier().verify(List.of(sofar)).findings(false));
                }
            }
        }
    }

    @Test
    public void theActiveBackupBecomesThePrimary() {
        Network network = Networks.biconnected(20, 10, 2);
        Deployment before = deploy(network, groups(network, 5, 2), "");
        for (Cable cable : network.cables()) {
            Failure failure = Failure.of(cable);
            Fabric reacted = before.verifier().fabric().with(before.react(failure));
            Fabric planned =
                    before.next(before.problem().without(failure)).verifier().fabric();
            for (Stream stream : before.problem().streams()) {
                Set<Arc> route = Set.copyOf(reacted.send(stream).arcs());
                assertEquals(route, Set.copyOf(planned.send(stream).arcs()));
                assertTrue("a lossy link would still be used", Collections.disjoint(route, cable.arcs()));
            }
        }
    }

    @Test
    public void aNewSnapshotWithOtherIndexesMovesNoGoodTree() {
        Network network = Networks.biconnected(12, 6, 1);
        List<Stream> streams = groups(network, 4, 1);
        Deployment before = deploy(network, streams, "");
        Network grown = network.toBuilder()
                .putSwitch(DeviceId.deviceId("of:0000000000000000"), "first", null, false)
                .build();
        StreamSpec[] specs = streams.stream().map(Stream::spec).toArray(StreamSpec[]::new);
        Deployment after = before.next(new Problem(
                grown, Networks.streams(grown, specs), before.problem().settings()));
        SchemeContract.assertVerified(after);
        assertTrue(after.program().changesFrom(before.program()).isEmpty());
    }
}
