package org.backstop.experiments.timing;

import com.google.common.base.Throwables;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.backstop.experiments.timing.WorkBenchmark.Work;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The result of a piece of work, and the time that JMH measured for it.
 *
 * <p>JMH does not fork here. Most work starts from a plan that took up to a minute to make, and every fork would have
 * to make it again. Times are therefore to be compared within one run only.
 */
public final class Timing<T> {
    /** Work that outlasts this many slices warms the JIT up by itself, and is not repeated. */
    private static final int LONG_WORK_SLICES = 4;

    private static final double NANOS_PER_MILLI = 1e6;

    static {
        // JMH's lock is a file that all users of a machine share. With it, two commands could not run at once.
        System.setProperty("jmh.ignoreLock", "true");
    }

    private final T result;
    private final double ms;
    private final double cpuMs;

    private Timing(Work<T> work, RunResult measured) {
        result = work.result;
        ms = measured.getPrimaryResult().getScore();

        cpuMs = work.cpuNanos / NANOS_PER_MILLI / work.runs;
    }

    /** One run, with no warm-up. What the work throws is thrown here. */
    public static <T> Timing<T> once(Supplier<T> work) {
        return run(work, new OptionsBuilder().mode(Mode.SingleShotTime).warmupIterations(0));
    }

    /**
     * The mean over half a slice of time, after a first run and half a slice of warm-up. The best run would favour
     * short work, which can slip between two garbage collections.
     */
    public static <T> Timing<T> mean(double sliceMs, Supplier<T> work) {
        TimeValue half = TimeValue.microseconds(Math.round(500 * sliceMs));
        return Optional.of(once(work))
                .filter(first -> first.ms >= LONG_WORK_SLICES * sliceMs)
                .orElseGet(() -> run(
                        work,
                        new OptionsBuilder()
                                .mode(Mode.AverageTime)
                                .warmupIterations(1)
                                .warmupTime(half)
                                .measurementTime(half)));
    }

    private static synchronized <T> Timing<T> run(Supplier<T> body, ChainedOptionsBuilder options) {
        options.include(WorkBenchmark.class.getName())
                .forks(0)
                .measurementIterations(1)
                .syncIterations(false)
                .timeUnit(TimeUnit.MILLISECONDS)
                .timeout(TimeValue.days(365))
                .shouldFailOnError(true);
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        Work<T> work = new Work<>(body);
        WorkBenchmark.next = work;
        try {
            return new Timing<>(
                    work,
                    new Runner(options.build(), OutputFormatFactory.createFormatInstance(nowhere, VerboseMode.SILENT))
                            .runSingle());
        } catch (RunnerException e) {
            for (Throwable thrown : Throwables.getRootCause(e).getSuppressed()) {
                Throwables.throwIfUnchecked(thrown);
            }
            throw new IllegalStateException("JMH could not run", e);
        } finally {
            WorkBenchmark.next = null;
        }
    }

    /** What the last run returned. */
    public T result() {
        return result;
    }

    /** The wall time of one run. */
    public double ms() {
        return ms;
    }

    /** The processor time of one run, without that of any thread to which the work hands a part. */
    public double cpuMs() {
        return cpuMs;
    }
}
