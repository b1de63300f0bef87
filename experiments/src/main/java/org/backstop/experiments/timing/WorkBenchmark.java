package org.backstop.experiments.timing;

import java.lang.management.ManagementFactory;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The JMH benchmark that runs whatever work {@link Timing} hands it. JMH makes the instances, so that goes by a field.
 */
@State(Scope.Thread)
public class WorkBenchmark {
    static volatile Work<?> next;

    private Work<?> work;
    private long cpuAtStart;

    /** What to run, and what its last iteration left. */
    static final class Work<T> {
        final Supplier<T> body;
        T result;
        long cpuNanos;
        long runs;

        Work(Supplier<T> body) {
            this.body = body;
        }

        T run() {
            // The last result may be most of the heap.
            result = null;
            result = body.get();
            runs++;
            return result;
        }
    }

    @Setup(Level.Iteration)
    public void start() {
        work = next;
        work.runs = 0;
        cpuAtStart = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    @Benchmark
    public Object run() {
        return work.run();
    }

    @TearDown(Level.Iteration)
    public void stop() {
        work.cpuNanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuAtStart;
        work = null;
    }
}
