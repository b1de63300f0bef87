package org.backstop.experiments.disaster;

import com.google.common.collect.ImmutableSortedSet;
import java.util.List;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;

/**
 * Tries the radii that the backup topologies are laid out for, which the paper calls r_a and r_b and does not give.
 * Wide zones keep backup routes clear of a disaster and lengthen them, so the question is whether any pair gives both
 * the paper's recovery and its stretch.
 */
final class LayoutSweep {
    private static final double PAPERS_RECOVERED = 95;
    /** The least share of short paths that rounds to the paper's "about 90%". */
    private static final double PAPERS_SHORT = 85;

    private final List<Double> layoutRadii;
    private final List<Double> discRadii;
    private final Table table =
            new Table("network", "k", "minRadius", "maxRadius", "recovered", "bySwitches", "percentShort", "both");
    private int settingsWithBoth;

    LayoutSweep(List<Double> layoutRadii, List<Double> discRadii) {
        this.layoutRadii = ImmutableSortedSet.copyOf(layoutRadii).asList();
        this.discRadii = discRadii;
    }

    /** Tries each pair of the radii. */
    void run(Testbed testbed, int k, Results results) {
        Plot plot = Plot.lines(
                "Recovery against stretch, " + testbed.name + ", k = " + k,
                "paths with a stretch of at most 1.5 (%)",
                "not recovered (%)");
        for (int i = 0; i < layoutRadii.size(); i++) {
            double least = layoutRadii.get(i);
            for (double most : layoutRadii.subList(i, layoutRadii.size())) {
                List<Measurement> byDisc = testbed.measureLaidOutFor(k, least, most);
                double recovered = byDisc.stream()
                        .mapToDouble(Measurement::recovered)
                        .min()
                        .orElseThrow();
                double bySwitches = byDisc.stream()
                        .mapToDouble(Measurement::recoveredBySwitches)
                        .min()
                        .orElseThrow();
                double shortEnough = byDisc.get(0).shortEnough(true);
                boolean both = recovered > PAPERS_RECOVERED && shortEnough >= PAPERS_SHORT;
                settingsWithBoth += both ? 1 : 0;
                table.add(testbed.name, k, least, most, recovered, bySwitches, shortEnough, both ? "yes" : "no");
                plot.point("minRadius " + least, shortEnough, 100 - recovered);
            }
        }
        results.plot("layout-radii-" + testbed.name, plot);
    }

    void finish(Results results) {
        results.table(
                "layoutRadii", "SDN-FRRD by the radii that its backup topologies are laid out for, in percent", table);
        results.figure("settingsWithBoth", settingsWithBoth);
        results.note("Recovery is the worst over discs of the radii " + discRadii
                + ", and stretch is under the first. The paper has over 95% recovered,"
                + " and about 90% of paths short, with a stretch of at most 1.5. BOTH takes 85% for that.");
    }
}
