package org.backstop.experiments.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;

/** How the benchmark's tables show their values. */
final class Cells {
    private Cells() {}

    static String yes(boolean met) {
        return met ? "yes" : "no";
    }

    /** Timings do not bear more than three digits. */
    static double round(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue()
                : value;
    }
}
