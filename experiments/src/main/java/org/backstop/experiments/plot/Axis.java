package org.backstop.experiments.plot;

import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** A linear or logarithmic scale that ends on round numbers. */
final class Axis {
    private static final int TICKS = 6;

    private final boolean log;
    private final List<Double> ticks = new ArrayList<>();

    /** Covers the values, which must be finite, and positive on a logarithmic scale. */
    Axis(List<Double> values, boolean log) {
        this.log = log;
        double low = values.stream().mapToDouble(this::scaled).min().orElse(0);
        double high = values.stream().mapToDouble(this::scaled).max().orElse(1);
        if (high - low <= 1e-9 * Math.max(1, Math.abs(high))) {
            high = low + Math.max(1, Math.abs(low) / 10);
        }
        double step = log ? Math.ceil((high - low) / TICKS) : round((high - low) / TICKS);
        for (long n = (long) Math.floor(low / step + 1e-9); n <= (long) Math.ceil(high / step - 1e-9); n++) {
            ticks.add(log ? Math.pow(10, n * step) : n * step);
        }
    }

    private static double round(double step) {
        double power = Math.pow(10, Math.floor(Math.log10(step)));
        double first = step / power;
        return power * (first <= 1 ? 1 : first <= 2 ? 2 : first <= 5 ? 5 : 10);
    }

    private double scaled(double value) {
        return log ? Math.log10(value) : value;
    }

    List<Double> ticks() {
        return ticks;
    }

    /** From 0 at the first tick to 1 at the last. */
    double share(double value) {
        double low = scaled(ticks.get(0));
        return (scaled(value) - low) / Math.max(Double.MIN_NORMAL, scaled(Iterables.getLast(ticks)) - low);
    }

    static String label(double tick) {
        BigDecimal rounded = BigDecimal.valueOf(tick).round(new MathContext(6)).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 5 ? rounded.toString() : rounded.toPlainString();
    }
}
