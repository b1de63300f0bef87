package org.backstop.disaster;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.ToIntFunction;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Position;
import org.backstop.core.net.Risks;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.verify.Outcome;
import org.backstop.core.verify.Report;
import org.backstop.disaster.plan.PaperPlan;
import org.backstop.disaster.plan.Splice;
import org.junit.Test;

public class PaperTest extends StrategyContract {
    private final Network mesh = Fixtures.mesh(5, 0, 1, true);
    private final List<Stream> streams = Networks.randomStreams(mesh, StreamKind.DEMAND, 80, 1);
    private final List<Failure> discs = Atlas.of(mesh).randomFailures(70, 25, 1);

    @Override
    protected String strategy() {
        return "paper";
    }

    @Test
    public void aSecondFailureSendsThePacketToTheController() {
        List<Outcome> stuck =
                deploy(mesh, streams)
                        .verifier()
                        .whatIf(Atlas.of(mesh).failure(Disc.of(Position.grid(250, 200), 70)))
                        .stream()
                        .filter(outcome -> outcome.fates().contains(Outcome.Fate.CONTROLLER))
                        .collect(toList());
        assertFalse(stuck.isEmpty());
        for (Outcome outcome : stuck) {
            assertEquals(1, outcome.bySwitches().punts().size());
            assertEquals(List.of(), outcome.afterReaction().punts());
        }
    }

    @Test
    public void splicingWritesOnlyTheSplicePoints() {
        Deployment deployment = deploy(mesh, streams, "newPaths=false");
        int hops = 0;
        int rules = 0;
        for (Failure disc : discs) {
            List<Splice> splices = ((PaperPlan) deployment.plan()).splice(disc);
            hops += splices.stream().mapToInt(splice -> splice.path().size()).sum();
            rules += deployment.react(disc).ruleCount();
        }
        assertTrue(rules + " rules for " + hops + " hops", rules > 0 && rules < hops / 2);
    }

    @Test
    public void geographyLeavesMoreToSplice() {
        Report aware = deploy(mesh, streams, "newPaths=false", "configurations=6", "minRadius=10", "maxRadius=70")
                .verifier()
                .verify(discs);
        Report blind = deploy(mesh, streams, "newPaths=false", "configurations=6", "geography=false")
                .verifier()
                .verify(discs);
        assertTrue(aware + " against " + blind, aware.delivered() > blind.delivered());
        assertTrue(blind.delivered() > blind.deliveredBySwitches() && blind.delivered() < blind.due());
    }

    @Test
    public void loadAwareSplicingSpreadsTheReroutedPaths() {
        ToIntFunction<Deployment> peaks = deployment -> discs.stream()
                .mapToInt(disc -> Fixtures.maximalLoad(
                        deployment.verifier().fabric().under(disc).with(deployment.react(disc)),
                        Lists.transform(deployment.verifier().whatIf(disc), Outcome::stream)))
                .sum();
        assertTrue(peaks.applyAsInt(deploy(mesh, streams)) < peaks.applyAsInt(deploy(mesh, streams, "balance=false")));
    }

    @Test
    public void tooFewConfigurationsAreRefusedUnlessDamageIsTheCause() {
        Network ring = Networks.of("a-b b-c c-d d-e e-a");
        String message = assertThrows(BadInputException.class, () -> deploy(ring, List.of(), "configurations=3"))
                .getMessage();
        assertTrue(message, message.contains("at least 5"));
        Network wheel = Networks.of("a-b b-c c-d d-e e-a h-a h-b h-c h-d h-e");
        Deployment whole = deploy(wheel, Fixtures.allPairs(wheel), "configurations=4");
        Deployment damaged = whole.next(whole.problem().without(Failure.of(wheel, Networks.named(wheel, "h"))));
        assertSwitchesSurviveSingles(damaged);
        assertEquals(5, damaged.plan().summary().get("configurations"));
    }

    @Test
    public void theSwitchesAloneDeliverMoreUnderRisksOnceTheyAreDeclared() {
        long gain = 0;
        for (int seed = 0; seed < 4; seed++) {
            Network network = Networks.biconnected(10, 12, seed);
            Risks risks = Networks.randomRisks(network, 8, seed);
            Deployment unaware = deploy(network, Fixtures.allPairs(network));
            Deployment aware =
                    unaware.next(new Problem(network, unaware.problem().streams(), settings(), risks));
            gain += aware.verifier().verify(risks.all()).deliveredBySwitches()
                    - unaware.verifier().verify(risks.all()).deliveredBySwitches();
        }
        assertTrue("" + gain, gain > 0);
    }
}
