package org.backstop.experiments.detour;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.verify.Report;
import org.backstop.detour.DetourScheme;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.formats.read.TrafficFiles;
import org.junit.Test;

/** Optima of objective 1 that HiGHS proved, on the OpenState group's primary paths. */
public class ReferenceValuesTest {
    private static final List<String> WEIGHTS = List.of("1,1,1", "1,0,0", "0,1,0", "0,0,1");

    private final DetourScheme fast = new DetourScheme();

    private Problem problem(String name, String weights, double capacity) {
        Network network =
                NetworkFiles.read(SharedData.path("detour/network.xml." + name)).network();
        Traffic traffic = TrafficFiles.read(SharedData.path("detour/" + name + ".traffic.json"));
        Settings settings = fast.defaults().with("weights", weights).with("capacity", capacity);
        return new Problem(network, Resolution.of(traffic, network).orThrow(), settings);
    }

    private void assertNear(Problem problem, double optimum) {
        DetourPlan plan = fast.plan(problem, Optional.empty());
        String what = problem.settings() + " " + plan.summary();
        assertTrue(what, plan.fits());
        assertEquals(what, optimum * 1.0025, SolverAgreementTest.figure(plan, "objective"), optimum * 0.0025 + 1e-9);
        assertTrue(what, SolverAgreementTest.figure(plan, "lowerBound") <= optimum);
        assertTrue(what, plan.linkLoads().get(0).occupation() <= 0.8);
    }

    private void assertNetwork(String name, int detours, double tight, double tightOptimum, double... optima) {
        for (int i = 0; i < optima.length; i++) {
            assertNear(problem(name, WEIGHTS.get(i), 0), optima[i]);
        }
        assertNear(problem(name, "1,1,1", tight), tightOptimum);
        Deployment deployment = Deployment.of(fast, problem(name, "1,1,1", tight));
        Report report = SchemeContract.assertVerified(deployment);
        assertEquals(report.due(), report.deliveredBySwitches());
        assertEquals(detours, SolverAgreementTest.figure(deployment.plan(), "detours"), 0);
    }

    @Test
    public void polska() {
        assertNetwork("polska", 168, 14, 979, 979, 6, 608, 254);
    }

    @Test
    public void fatTree() {
        assertNetwork("fat_tree", 208, 13, 1304, 1304, 0, 800, 208);
    }

    @Test
    public void norway() {
        assertNetwork("norway", 866, 35, 6507, 6466, 56, 4435, 1213);
    }

    @Test
    public void norwayIsProvenNotToFitAt32() {
        assertEquals(
                true,
                fast.plan(problem("norway", "1,1,1", 32), Optional.empty())
                        .summary()
                        .get("infeasibilityProven"));
    }

    @Test
    public void theExactSolverProvesPolskasOptimum() {
        Plan plan = new DetourScheme(new MilpSolver(Duration.ofMinutes(10)))
                .plan(problem("polska", "1,1,1", 14), Optional.empty());
        assertEquals(979, SolverAgreementTest.figure(plan, "objective"), 0);
        assertEquals(979, SolverAgreementTest.figure(plan, "lowerBound"), 0);
    }
}
