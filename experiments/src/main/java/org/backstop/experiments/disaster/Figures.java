package org.backstop.experiments.disaster;

import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;
import org.backstop.experiments.disaster.Testbed.Contender;
import org.backstop.experiments.plot.Plot;

/** The paper's figures as tables and plots. The column "paper" holds what its text says of each. */
final class Figures {
    private static final int MOST_STRETCH_CURVES = 4;

    private final Results results;
    private final List<Double> radii;
    private final Table byK =
            new Table("network", "radius", "k", "mrc", "sdnMrc", "pathSplicing", "sdnFrrd", "rimWalk", "paper");
    private final Table byRadius =
            new Table("network", "radius", "scheme", "recovered", "bySwitches", "overhead", "paper");
    private final Table stretch = new Table("network", "radius", "scheme", "k", "mean", "percentShort", "paper");
    private final Table load = new Table(
            "network", "radius", "discs", "shortestSplicing", "loadAwareSplicing", "rimWalk", "ilpMovingAll", "paper");

    Figures(Results results, List<Double> radii) {
        this.results = results;
        this.radii = radii;
    }

    private static double recovered(Testbed testbed, Contender contender, int k, double radius) {
        Measurement measurement = testbed.measure(contender, k, radius);
        return contender.reacts() ? measurement.recovered() : measurement.recoveredBySwitches();
    }

    /** Figures 6 and 7. */
    void byConfigurations(Testbed testbed, List<Integer> counts) {
        for (double radius : radii) {
            String size = BigDecimal.valueOf(radius).stripTrailingZeros().toPlainString();
            Plot plot = Plot.lines(
                    "Recovery ratio, " + testbed.name + ", radius " + size, "backup topologies k", "recovered (%)");
            for (int k : counts) {
                List<Object> row = new ArrayList<>(List.of(testbed.name, radius, k));
                for (Contender contender : Contender.values()) {
                    row.add(recovered(testbed, contender, k, radius));
                    plot.point(contender.toString(), k, recovered(testbed, contender, k, radius));
                }
                row.add(radius == 50 ? "SDN-MRC > 90, SDN-FRRD near 100" : radius == 100 ? "SDN-FRRD near 100" : null);
                byK.add(row.toArray());
            }
            results.plot("recovery-by-k-" + testbed.name + "-" + size, plot);
        }
    }

    /** Figures 9 and 10. */
    void byRadius(Testbed testbed, int k) {
        Plot recovery = Plot.lines("Recovery ratio, " + testbed.name + ", k = " + k, "radius", "recovered (%)");
        Plot overhead = Plot.lines(
                "Controller overhead, " + testbed.name + ", k = " + k, "radius", "left to the controller (%)");
        for (double radius : radii) {
            for (Contender contender : Contender.values()) {
                Measurement measurement = testbed.measure(contender, k, radius);
                double left = contender.reacts() ? measurement.overhead() : Double.NaN;
                byRadius.add(
                        testbed.name,
                        radius,
                        contender,
                        recovered(testbed, contender, k, radius),
                        measurement.recoveredBySwitches(),
                        left,
                        contender == Contender.SDN_FRRD && radius <= 150 ? "recovered > 95, overhead about 40" : null);
                recovery.point(contender.toString(), radius, recovered(testbed, contender, k, radius));
                if (contender.reacts()) {
                    overhead.point(contender.toString(), radius, left);
                }
            }
        }
        results.plot("recovery-by-radius-" + testbed.name, recovery);
        results.plot("overhead-" + testbed.name, overhead);
    }

    /** Figure 8, at the first radius; ours at every radius, with and without the controller. */
    void stretch(Testbed testbed, List<Integer> counts) {
        Plot plot = Plot.cdf("Path stretch, " + testbed.name, "stretch", "share of recovered paths");
        double first = radii.get(0);
        for (Contender contender : EnumSet.range(Contender.MRC, Contender.SDN_FRRD)) {
            boolean papers = contender == Contender.SDN_FRRD;
            for (int k : Iterables.limit(counts, papers ? MOST_STRETCH_CURVES : 1)) {
                Measurement measurement = testbed.measure(contender, k, first);
                stretch.add(
                        testbed.name,
                        first,
                        contender,
                        k,
                        measurement.meanStretch(contender.reacts()),
                        measurement.shortEnough(contender.reacts()),
                        papers && first == 50 ? "about 90" : null);
                plot.samples(contender + ", k = " + k, measurement.stretches(contender.reacts()));
            }
        }
        plot.samples(
                Contender.RIM_WALK.toString(),
                testbed.measure(Contender.RIM_WALK, 0, first).stretches(true));
        for (double radius : radii) {
            Measurement ours = testbed.measure(Contender.RIM_WALK, 0, radius);
            for (boolean reacted : List.of(true, false)) {
                stretch.add(
                        testbed.name,
                        radius,
                        Contender.RIM_WALK + (reacted ? "" : ", switches alone"),
                        null,
                        ours.meanStretch(reacted),
                        ours.shortEnough(reacted),
                        null);
            }
        }
        results.plot("stretch-" + testbed.name, plot);
    }

    /** Figure 11, over the first discs that leave something for the paper's controller to do. */
    void load(Testbed testbed, int k, int samples) {
        Deployment shortest = testbed.deployPaper(k, false);
        Deployment aware = testbed.deployPaper(k, true);
        Deployment ours = testbed.deploy(Contender.RIM_WALK, k);
        List<String> names = List.of("shortest splicing", "load-aware splicing", "rim walk", "ILP, all cut paths free");
        Plot plot = Plot.lines("Maximal load, " + testbed.name, "radius", "maximal load over ILP1's");
        for (double radius : radii) {
            List<double[]> ratios = new ArrayList<>();
            for (Iterator<Failure> discs = testbed.discs(radius).iterator();
                    discs.hasNext() && ratios.size() < samples; ) {
                Failure disc = discs.next();
                MaximalLoad paper = new MaximalLoad(aware, disc);
                if (paper.needsController()) {
                    double optimum = paper.optimum();
                    double[] peaks = {
                        new MaximalLoad(shortest, disc).afterReaction(),
                        paper.afterReaction(),
                        new MaximalLoad(ours, disc).afterReaction(),
                        paper.optimumMovingAll()
                    };
                    if (Double.isNaN(optimum + peaks[peaks.length - 1])) {
                        results.note("The ILP of the " + disc + " was not solved in time, and is left out.");
                    } else {
                        ratios.add(
                                Arrays.stream(peaks).map(peak -> peak / optimum).toArray());
                    }
                }
            }
            List<Object> row = new ArrayList<>(List.of(testbed.name, radius, ratios.size()));
            for (int i = 0; i < names.size(); i++) {
                int column = i;
                double mean = ratios.stream()
                        .mapToDouble(ratio -> ratio[column])
                        .average()
                        .orElse(Double.NaN);
                row.add(Math.rint(mean * 1000) / 1000);
                plot.point(names.get(i), radius, mean);
            }
            row.add("load-aware below shortest");
            load.add(row.toArray());
        }
        results.plot("maximal-load", plot);
    }

    void finish() {
        results.table("recoveryByK", "Recovery ratio in percent by k (Figures 6 and 7)", byK);
        results.table(
                "recoveryByRadius",
                "Recovery ratio and controller overhead in percent, at the least k (Figures 9 and 10)",
                byRadius);
        results.table("stretch", "Path stretch (Figure 8); a short path has at most 1.5", stretch);
        if (!load.rows().isEmpty()) {
            results.table("maximalLoad", "Maximal load over that of ILP1 (Figure 11)", load);
        }
        results.note("SDN-FRRD is strategy=paper. As in the paper, it and SDN-MRC recover only by splicing here, "
                + "never by a whole new path.");
        results.note("The paper's values are those in its text, for germany50 and its own random networks.");
    }
}
