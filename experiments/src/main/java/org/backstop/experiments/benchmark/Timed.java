package org.backstop.experiments.benchmark;

import java.util.function.Supplier;

/** The result of a piece of work, and the wall time that it takes. */
final class Timed<T> {
    private static final int MOST_RUNS = 1000;
    private static final double NANOS_PER_MILLI = 1e6;

    final T result;
    final double ms;

    private Timed(T result, double ms) {
        this.result = result;
        this.ms = ms;
    }

    /**
     * Runs it once, and again while another run fits the slice. The first half of the runs pays for the JIT, and the
     * rest is averaged. The best run would favour short work, which can slip between two collections.
     */
    static <T> Timed<T> mean(double sliceMs, Supplier<T> work) {
        long start = System.nanoTime();
        double[] ends = new double[MOST_RUNS + 1];
        for (int runs = 1; ; runs++) {
            T result = work.get();
            ends[runs] = since(start);
            double ms = (ends[runs] - ends[runs / 2]) / (runs - runs / 2);
            if (runs == MOST_RUNS || ends[runs] + ms > sliceMs) {
                return new Timed<>(result, ms);
            }
        }
    }

    private static double since(long nanos) {
        return (System.nanoTime() - nanos) / NANOS_PER_MILLI;
    }
}
