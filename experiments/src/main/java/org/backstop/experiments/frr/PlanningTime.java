package org.backstop.experiments.frr;

import java.util.Arrays;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.backstop.frr.FrrScheme;
import org.backstop.frr.plan.FrrPlan;

/** What one more group costs the planner, beside planning all from nothing. */
final class PlanningTime {
    /** Enough for the median to be of compiled code. */
    private static final int ROUNDS = 41;

    private PlanningTime() {}

    /** Medians. The larger problem has a network snapshot and streams of its own, as it has inside ONOS. */
    static Table measure(Network network, Settings settings, int groups, long seed) {
        FrrScheme scheme = new FrrScheme();
        FrrPlan before = scheme.plan(problem(network, settings, groups, seed), Optional.empty());
        Problem larger = problem(network.toBuilder().build(), settings, groups + 1, seed);
        double all = medianMs(() -> scheme.plan(larger, Optional.empty()));
        double one = medianMs(() -> scheme.plan(larger, Optional.of(before)));
        return new Table("groups", "allMs", "oneMoreMs", "percent").add(groups, all, one, 100 * one / all);
    }

    private static Problem problem(Network network, Settings settings, int groups, long seed) {
        Traffic traffic = Workloads.random(network, StreamKind.GROUP, groups, seed);
        return new Problem(network, Resolution.of(traffic, network).orThrow(), settings);
    }

    private static double medianMs(Runnable work) {
        double[] times = new double[ROUNDS];
        for (int i = 0; i < ROUNDS; i++) {
            long start = System.nanoTime();
            work.run();
            times[i] = (System.nanoTime() - start) / 1e6;
        }
        Arrays.sort(times);
        return times[ROUNDS / 2];
    }
}
