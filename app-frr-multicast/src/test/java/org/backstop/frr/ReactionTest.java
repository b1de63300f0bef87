package org.backstop.frr;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Collections;
import java.util.List;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Outcome;
import org.backstop.core.verify.Verifier;
import org.junit.Test;

/** The paper's second part: what changes once the controller knows. */
public class ReactionTest {
    /** The detour of s-v ends at x, and the way from s to r without v does not pass x. */
    private static final String CABLES = "s-v v-r s-x x-v s-a a-b b-r";

    @Test
    public void oneDeadLinkNeedsNoRule() {
        Scenario net = new Scenario(CABLES, "s", "r");
        assertTrue(net.deployment.react(net.failure("s-v")).isEmpty());
    }

    @Test
    public void aFailedSwitchPutsItsParentStraightOntoTheProtectionTree() {
        Scenario net = new Scenario(CABLES, "s", "r", "a");
        assertEquals("s x s a b r", net.way(net.bySwitches("v"), 0));
        assertEquals("s a b r", net.way(net.afterReaction("v"), 0));
    }

    @Test
    public void twoDeadLinksAreEnough() {
        Scenario net = new Scenario(CABLES, "s", "r");
        assertEquals("s x v r", net.way(net.bySwitches("s-v"), 0));
        assertEquals("s a b r", net.way(net.afterReaction("s-v x-v"), 0));
    }

    @Test
    public void aSuspectThatStillServesItsOwnReceiverKeepsItsDetour() {
        Scenario net = new Scenario(CABLES + " b-v", "s", "r", "v");
        assertEquals("s x v", net.way(net.afterReaction("s-v b-v"), 1));
        Scenario transit = new Scenario(CABLES + " b-v", "s", "r");
        assertEquals("s a b r", transit.way(transit.afterReaction("s-v b-v"), 0));
    }

    @Test
    public void afterTheReactionNoLinkCarriesMoreThanTwoCopies() {
        FrrScheme scheme = new FrrScheme();
        Settings paper = scheme.defaults().with("detours", "colored-trees");
        for (int seed = 0; seed < 4; seed++) {
            Network network = Networks.biconnected(16, 9, seed);
            List<Stream> streams = Networks.randomStreams(network, scheme.kind(), 8, seed);
            Verifier verifier =
                    Deployment.of(scheme, new Problem(network, streams, paper)).verifier();
            for (Failure failure : Failure.singles(network)) {
                for (Outcome outcome : verifier.whatIf(failure)) {
                    List<Arc> arcs = outcome.afterReaction().arcs();
                    arcs.forEach(arc -> assertTrue(arc + " without " + failure, Collections.frequency(arcs, arc) <= 2));
                }
            }
        }
    }

    @Test
    public void noReactionWaitsForANewGroup() {
        FrrScheme scheme = new FrrScheme();
        Network network = Networks.awkward(16, 14, 1);
        List<Stream> streams = Networks.randomStreams(network, scheme.kind(), 8, 1);
        Deployment deployment = Deployment.of(scheme, new Problem(network, streams, scheme.defaults()));
        for (Failure failure : Failure.singles(network)) {
            assertEquals(
                    0, deployment.react(failure).minus(deployment.program()).groupCount());
        }
    }

    @Test
    public void theNextTreeIsProtectedInTurnAndARepairIsTakenBack() {
        Scenario net = new Scenario("s-r s-a a-r s-b b-c c-r", "s", "r");
        Deployment moved = net.deployment.next(net.deployment.problem().without(net.failure("s-r")));
        Fabric fabric = moved.verifier().fabric();
        assertEquals("s a r", net.way(fabric.send(net.stream), 0));
        assertEquals("s b c r", net.way(fabric.under(net.failure("a")).send(net.stream), 0));
        Deployment repaired = moved.next(net.deployment.problem());
        assertEquals("s r", net.way(repaired.verifier().fabric().send(net.stream), 0));
    }
}
