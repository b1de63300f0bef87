package org.backstop.experiments.detour;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.StreamKind;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Model;
import org.junit.Test;

/** The exact solver as the judge of the fast planner's claims, on small random networks. */
public class SolverAgreementTest {
    private static final List<String> WEIGHTS = List.of("1,1,1", "1,0,0", "0,0,1", "3,1,0.5", "0.5,1,4");

    private final DetourScheme fast = new DetourScheme();
    private final DetourScheme exact = new DetourScheme(new MilpSolver(Duration.ofMinutes(10)));

    static double figure(Plan plan, String key) {
        return ((Number) plan.summary().get(key)).doubleValue();
    }

    @Test
    public void boundsAndProofsHoldInEveryModel() {
        Set<Boolean> outcomes = new HashSet<>();
        for (int seed = 0; seed < 30; seed++) {
            Network network = seed % 2 == 0 ? Networks.biconnected(7, 4, seed) : Networks.awkward(7, 7, seed);
            Settings settings = fast.defaults()
                    .with("model", Model.values()[seed % 3])
                    .with("weights", WEIGHTS.get(seed % WEIGHTS.size()))
                    .with("capacity", 3 + seed % 4);
            Problem problem =
                    new Problem(network, Networks.randomStreams(network, StreamKind.DEMAND, 9, seed), settings);
            DetourPlan quick = fast.plan(problem, Optional.empty());
            Deployment deployment = Deployment.of(exact, problem);
            DetourPlan best = (DetourPlan) deployment.plan();
            String what = seed + ": " + quick.summary() + " " + best.summary();
            SchemeContract.assertVerified(deployment);
            assertEquals(what, best.fits(), quick.fits());
            outcomes.add(best.fits());
            if (best.fits()) {
                assertEquals(what, "exact", best.summary().get("solver"));
                assertTrue(what, figure(quick, "lowerBound") <= figure(best, "objective") + 1e-5);
                assertTrue(what, figure(best, "objective") <= figure(quick, "objective") + 1e-5);
                assertTrue(what, best.linkLoads().get(0).occupation() <= 0.8);
            }
        }
        assertEquals(Set.of(true, false), outcomes);
    }
}
