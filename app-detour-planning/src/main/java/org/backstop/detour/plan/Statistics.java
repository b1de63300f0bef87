package org.backstop.detour.plan;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The three measures of the paper's Table II, in per cent. */
public final class Statistics {
    private final Spread growth = new Spread();
    private final Spread reverse = new Spread();
    private final Spread occupation = new Spread();

    /** The least, greatest and mean of some values, and their standard deviation; all 0 if there are none. */
    public static final class Spread {
        private final DoubleSummaryStatistics values = new DoubleSummaryStatistics();
        private double squares;

        private void add(double share) {
            values.accept(100 * share);
            squares += 100 * share * 100 * share;
        }

        public long count() {
            return values.getCount();
        }

        public double min() {
            return count() == 0 ? 0 : values.getMin();
        }

        public double max() {
            return count() == 0 ? 0 : values.getMax();
        }

        public double mean() {
            return values.getAverage();
        }

        double roundedMean() {
            return Math.rint(10 * mean()) / 10;
        }

        public double deviation() {
            return count() == 0 ? 0 : Math.sqrt(Math.max(0, squares / count() - mean() * mean()));
        }
    }

    public Statistics(DetourPlan plan) {
        for (Routing routing : plan.routings()) {
            for (Detour detour : plan.detours(routing)) {
                growth.add((double) detour.backup().size() / routing.demand.primary.length - 1);
                if (detour.hop() > 0) {
                    reverse.add(1 - (double) detour.reroute() / detour.hop());
                }
            }
        }
        if (Arrays.stream(plan.graph.usable).anyMatch(Double::isFinite)) {
            plan.linkLoads().stream()
                    .filter(load -> Double.isFinite(load.capacityMbps()))
                    .forEach(load -> occupation.add(load.occupation()));
        }
    }

    /** By how much a backup path is longer than its primary path. */
    public Spread growth() {
        return growth;
    }

    /** How much of the way back to the source a packet goes. Failures that the source itself detects are left out. */
    public Spread reverse() {
        return reverse;
    }

    /** Each link's worst load as a share of its capacity, where that is known. */
    public Spread occupation() {
        return occupation;
    }
}
