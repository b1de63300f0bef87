package org.backstop.experiments.recovery;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;

/** Samples by name. */
final class Means {
    private final Map<String, DoubleSummaryStatistics> samples = new HashMap<>();

    void add(String name, double value) {
        of(name).accept(value);
    }

    void addAll(Means other) {
        other.samples.forEach((name, values) -> of(name).combine(values));
    }

    /** Zero without samples. */
    double mean(String name) {
        return of(name).getAverage();
    }

    double most(String name) {
        return Math.max(0, of(name).getMax());
    }

    private DoubleSummaryStatistics of(String name) {
        return samples.computeIfAbsent(name, same -> new DoubleSummaryStatistics());
    }
}
