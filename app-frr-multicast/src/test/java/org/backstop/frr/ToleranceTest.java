package org.backstop.frr;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.verify.LinkSets;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Transition;
import org.junit.Test;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.criteria.Criterion;

/** Several links at once, and risks. */
public class ToleranceTest {
    private final FrrScheme scheme = new FrrScheme();

    private Settings tolerating(int links) {
        return scheme.defaults().with("tolerate", links);
    }

    private Deployment deploy(Network network, Settings settings, Risks risks, long seed) {
        return Deployment.of(
                scheme, new Problem(network, Networks.randomStreams(network, scheme.kind(), 5, seed), settings, risks));
    }

    /** Also that sets which split the network, or have one link too many, cause nothing worse than loss. */
    private static void assertTolerates(int links, Deployment deployment) {
        Network network = deployment.problem().network();
        assertEquals(links, deployment.plan().toleratedLinks());
        List<Failure> failures = new ArrayList<>(deployment.problem().failures());
        Set<Failure> due = new HashSet<>(failures);
        for (int size = 2; size <= links; size++) {
            LinkSets sets = LinkSets.of(network, size, Optional.empty(), Integer.MAX_VALUE, 0);
            due.addAll(sets.inOnePiece());
            failures.addAll(sets.inOnePiece());
            failures.addAll(sets.splitting());
        }
        failures.addAll(Failure.cableSets(network, links + 1, 50, 0));
        Report report = deployment.verifier().verify(failures);
        assertTrue(report.due() > 0);
        assertEquals(
                List.of(),
                report.findings(true).stream()
                        .filter(finding -> !finding.kind().isLoss() || due.contains(finding.failure()))
                        .limit(3)
                        .collect(toList()));
    }

    @Test
    public void nsfnetSurvivesEveryTripleThatLeavesItInOnePiece() {
        assertTolerates(3, deploy(Networks.nsfnet(), tolerating(3), Risks.NONE, 1));
    }

    @Test
    public void soDoRandomNetworks() {
        for (int seed = 0; seed < 24; seed++) {
            int links = 2 + seed % 2;
            Network network = seed % 4 < 2
                    ? Networks.biconnected(5 + seed / 4, 6, seed)
                    : Networks.awkward(5 + seed / 4, 8, seed);
            Settings settings = tolerating(links).with("detours", seed % 3 == 0 ? "colored-trees" : "shortest");
            assertTolerates(links, deploy(network, settings, Risks.NONE, seed));
        }
    }

    @Test
    public void twoDeadLinksAtASwitchDoNotCostItsOwnReceiver() {
        Scenario net = new Scenario(tolerating(2), "", "s-v v-r s-x x-v x-y y-r", "s", "v", "r");
        assertEquals("s x y r v", net.way(net.bySwitches("s-v x-v"), 0));
        assertEquals("s x y r v", net.way(net.afterReaction("s-v x-v"), 0));
    }

    @Test
    public void aChildThatFindsItsParentDeadGetsItsCopyBack() {
        Scenario net = new Scenario(tolerating(2), "", "s-v v-r s-x x-v x-y y-r", "s", "r");
        assertEquals("s x y r y r", net.way(net.bySwitches("v"), 0));
    }

    @Test
    public void aDetourIsClearOfTheWholeDuct() {
        Scenario net = new Scenario(tolerating(1), "s-r a-r b-r", "s-r s-a a-r s-b b-r s-c c-d d-r", "s", "r");
        assertEquals("s c d r", net.way(net.bySwitches("s-r a-r b-r"), 0));
    }

    @Test
    public void whereNoDetourIsClearOfTwoDuctsEachGetsItsOwn() {
        Scenario net = new Scenario(tolerating(1), "s-r a-r,s-r b-r", "s-r s-a a-r s-b b-r", "s", "r");
        assertEquals("s b r", net.way(net.bySwitches("s-r a-r"), 0));
        assertEquals("s b s a r", net.way(net.bySwitches("s-r b-r"), 0));
    }

    @Test
    public void aRiskThatCutsSwitchesOffCostsOnlyThose() {
        for (String risk : List.of("s-v w-r", "v w")) {
            Scenario net = new Scenario(tolerating(1), risk, "s-v v-w w-r s-a a-b b-c c-r", "s", "r");
            assertEquals("s v w r", net.way(net.bySwitches(""), 0));
            assertTrue(net.bySwitches(risk).isPerfect());
            assertTrue(net.bySwitches("v").isPerfect());
        }
    }

    @Test
    public void theSwitchesAloneSurviveEveryRandomRiskThatLeavesAPath() {
        for (int seed = 0; seed < 120; seed++) {
            int links = seed % 5 == 0 ? 2 : 1;
            int size = 6 + seed % 7;
            Network network = seed % 2 == 0
                    ? Networks.biconnected(size, seed % 6, seed)
                    : Networks.awkward(size, 3 + seed % 8, seed);
            assertTolerates(
                    links,
                    deploy(network, tolerating(links), Networks.randomRisks(network, 1 + seed % 11, seed), seed));
        }
    }

    @Test
    public void theMoveRoundAFailedRiskLosesNothing() {
        for (int seed = 0; seed < 12; seed++) {
            Network network = Networks.biconnected(10, 2 + seed % 5, seed);
            Deployment before = deploy(network, tolerating(1 + seed % 2), Networks.randomRisks(network, 4, seed), seed);
            Failure risk = before.problem().risks().all().get(0);
            Deployment after = before.next(before.problem().without(risk));
            Program reacted = before.program().with(before.react(risk));
            assertEquals(
                    List.of(),
                    Transition.check(network, before.problem().streams(), risk, reacted, after.program(), seed));
            assertEquals(List.of(), after.verifySingles().findings(true));
        }
    }

    @Test
    public void aChangeOfToleranceLosesNoPacket() {
        Deployment one = deploy(Networks.nsfnet(), tolerating(1), Risks.NONE, 1);
        Problem problem = one.problem();
        Deployment two = one.next(new Problem(problem.network(), problem.streams(), tolerating(2)));
        for (Failure failure : Failure.singles(problem.network())) {
            assertEquals(
                    List.of(),
                    Transition.check(problem.network(), problem.streams(), failure, one.program(), two.program(), 1));
            assertEquals(
                    List.of(),
                    Transition.check(problem.network(), problem.streams(), failure, two.program(), one.program(), 1));
        }
    }

    private static boolean isTunnelRule(Rule rule) {
        return !rule.flow().table().equals(IndexTableId.of(0))
                && rule.flow().selector().getCriterion(Criterion.Type.ETH_DST) == null;
    }

    @Test
    public void aToleranceBeyondTheBudgetIsRefusedWithTheRulesThatItNeeds() {
        Network network = Networks.nsfnet();
        Program program = deploy(network, tolerating(2), Risks.NONE, 1).program();
        long most = program.devices().stream()
                .mapToLong(at -> program.rules(at).stream()
                        .filter(ToleranceTest::isTunnelRule)
                        .count())
                .max()
                .orElseThrow();
        assertEquals(
                2,
                deploy(network, tolerating(2).with("ruleBudget", most), Risks.NONE, 1)
                        .plan()
                        .toleratedLinks());
        String refusal = assertThrows(
                        BadInputException.class,
                        () -> deploy(network, tolerating(2).with("ruleBudget", most - 1), Risks.NONE, 1))
                .getMessage();
        assertTrue(refusal, refusal.startsWith("tolerate=2 needs " + most + " tunnel rules on switch "));
    }

    @Test
    public void whileLinksAreDownTheBudgetLowersTheToleranceInstead() {
        Network left =
                Networks.nsfnet().without(Failure.of(Networks.nsfnet().cables().get(0)));
        Plan plan = deploy(left, tolerating(3).with("ruleBudget", 200), Risks.NONE, 1)
                .plan();
        assertEquals(2, plan.toleratedLinks());
        assertTrue(plan.notes().get(0), plan.notes().get(0).contains("tolerate=3 needs"));
    }
}
