package org.backstop.experiments.disaster;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.verify.Outcome;
import org.backstop.disaster.analysis.Stretch;

/** The paper's metrics for one deployment under some discs, from packets that the verifier walks through its rules. */
final class Measurement {
    private final List<Double> stretches = new ArrayList<>();
    private final List<Double> stretchesAlone = new ArrayList<>();
    private long recoverable;
    private long unsafe;

    Measurement(Deployment deployment, List<Failure> discs) {
        for (Failure disc : discs) {
            Stretch stretch = new Stretch(deployment.problem().network(), disc);
            for (Outcome outcome : deployment.verifier().whatIf(disc)) {
                recoverable += outcome.fates().contains(Outcome.Fate.CUT_OFF) ? 0 : 1;
                unsafe +=
                        outcome.bySwitches().isSafe() && outcome.afterReaction().isSafe() ? 0 : 1;
                if (outcome.bySwitches().copies(0) > 0) {
                    stretchesAlone.add(stretch.of(outcome.bySwitches()));
                }
                if (outcome.afterReaction().copies(0) > 0) {
                    stretches.add(stretch.of(outcome.afterReaction()));
                }
            }
        }
    }

    /** Definition 5, in percent. */
    double recovered() {
        return percent(stretches.size(), recoverable);
    }

    double recoveredBySwitches() {
        return percent(stretchesAlone.size(), recoverable);
    }

    /** Definition 6, in percent: the recoverable paths that need the controller. */
    double overhead() {
        return percent(recoverable - stretchesAlone.size(), recoverable);
    }

    /** Of the recovered paths, with or without the controller's reaction. */
    List<Double> stretches(boolean reacted) {
        return reacted ? stretches : stretchesAlone;
    }

    /** The percentage of stretches that are at most 1.5. */
    double shortEnough(boolean reacted) {
        return percent(
                stretches(reacted).stream()
                        .filter(stretch -> stretch <= 1.5 + 1e-9)
                        .count(),
                stretches(reacted).size());
    }

    double meanStretch(boolean reacted) {
        return Math.rint(100
                        * stretches(reacted).stream()
                                .mapToDouble(x -> x)
                                .average()
                                .orElse(Double.NaN))
                / 100;
    }

    /** Packets that looped, doubled or strayed. */
    long unsafe() {
        return unsafe;
    }

    private static double percent(long part, long whole) {
        return Math.rint(1000.0 * part / whole) / 10;
    }
}
