package org.backstop.workbench.benchmark;

import java.util.function.Supplier;

/** The result of a piece of work, and the least wall time that it took in several runs. */
final class Timed<T> {
    private static final int MOST_RUNS = 200;
    private static final double NANOS_PER_MILLI = 1e6;

    final T result;
    final double ms;

    private Timed(T result, double ms) {
        this.result = result;
        this.ms = ms;
    }

    /** Runs it once, and again while another run fits the slice. Early runs pay for the JIT, so the best one counts. */
    static <T> Timed<T> best(double sliceMs, Supplier<T> work) {
        long start = System.nanoTime();
        double best = Double.POSITIVE_INFINITY;
        for (int runs = 1; ; runs++) {
            long before = System.nanoTime();
            T result = work.get();
            best = Math.min(best, since(before));
            if (runs == MOST_RUNS || since(start) + best > sliceMs) {
                return new Timed<>(result, best);
            }
        }
    }

    private static double since(long nanos) {
        return (System.nanoTime() - nanos) / NANOS_PER_MILLI;
    }
}
