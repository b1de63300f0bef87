package org.backstop.recovery;

import static org.backstop.recovery.Fixtures.groups;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;
import org.junit.Test;

/** Links and switches that fail together. */
public class RisksTest {
    @Test
    public void thePreparedReactionServesEveryReceiverThatARiskLeavesAPathTo() {
        for (int seed = 0; seed < 12; seed++) {
            Network network = seed % 3 == 0 ? Networks.awkward(14, 12, seed) : Networks.biconnected(14, 10, seed);
            Settings settings = Fixtures.settings(Fixtures.COMBINATIONS.get(seed % 4));
            Problem problem =
                    new Problem(network, groups(network, 5, seed), settings, Networks.randomRisks(network, 4, seed));
            Deployment deployment = Deployment.of(Fixtures.SCHEME, problem);
            for (Deployment tried : List.of(
                    deployment,
                    deployment.next(problem.without(Failure.of(network.cables().get(seed)))))) {
                Report report = tried.verifySingles();
                assertEquals("seed " + seed, List.of(), report.findings(false));
                assertEquals(List.of(), tried.gaps(report));
                if (settings.text("installation").equals("proactive")) {
                    tried.problem()
                            .risks()
                            .all()
                            .forEach(risk -> assertTrue(
                                    tried.react(risk).rules().stream().allMatch(rule -> rule.stage() == Rule.ENTRY)));
                }
            }
        }
    }

    @Test
    public void theBackupForOneLinkOfADuctSurvivesTheOthersToo() {
        Network network = Networks.of("s-t s-a a-t s-b b-c c-t");
        Failure direct = Failure.of(Networks.arc(network, "s", "t").cable());
        Failure duct = direct.and(Failure.of(Networks.arc(network, "a", "t").cable()), network);
        List<Stream> streams = Networks.streams(network, Fixtures.group("s", "t"));
        Deployment unaware = Fixtures.deploy(network, streams, "");
        Deployment aware =
                unaware.next(new Problem(network, streams, unaware.problem().settings(), Risks.of(List.of(duct))));
        assertEquals(0, unaware.verifier().verify(duct, unaware.react(direct)).delivered());
        assertEquals(1, aware.verifier().verify(duct, aware.react(direct)).delivered());
    }
}
