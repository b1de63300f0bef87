package org.backstop.experiments.benchmark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.experiments.Results;

/** Measures schemes on networks, and holds the ratios against their targets. */
public final class PlanningBenchmark {
    /** A case makes about this many short measurements. */
    private static final double SLICES = 40;

    private static final double LONGEST_SLICE_MS = 1_000;

    private final boolean changesOnly;
    private final double sliceMs;
    private final Consumer<String> progress;
    private final List<String> notes = new ArrayList<>();
    private final Set<Scheme<?>> warm = new HashSet<>();
    private final ChangeCosts changes;
    private final Scaling scaling;
    private final Breakdown breakdown;

    /**
     * A case is measured with all its streams if they fit the budget.
     *
     * @param changesOnly to measure only what small changes cost, and with all streams whatever the budget
     */
    public PlanningBenchmark(Duration budget, boolean changesOnly, Consumer<String> progress) {
        double budgetMs = (double) budget.toMillis();
        this.changesOnly = changesOnly;
        this.sliceMs = Math.min(LONGEST_SLICE_MS, budgetMs / SLICES);
        this.progress = progress;
        this.changes = new ChangeCosts(sliceMs);
        this.scaling = new Scaling(budgetMs, sliceMs, progress, notes::add);
        this.breakdown = new Breakdown(sliceMs);
    }

    public void run(Case of) {
        progress.accept("Measuring " + of + "...");
        try {
            if (changesOnly) {
                warmUp(of);
                progress.accept("  " + changes.measure(of, deployment -> {}));
            } else {
                Cost cost = scaling.measure(of);
                changes.measure(of.with(cost.streams), deployment -> breakdown.measure(of, deployment, cost));
            }
        } catch (OutOfMemoryError e) {
            notes.add(of + " ran out of memory; its missing rows were not measured.");
        } catch (BadInputException e) {
            notes.add(of + " was not measured: " + e.getMessage() + ".");
        }
    }

    /** Long work is timed only once. In code that the JIT has not yet seen, it would make every change look cheap. */
    private void warmUp(Case of) {
        if (warm.add(of.scheme)) {
            new ChangeCosts(sliceMs).measure(of.with(of.streams / Scaling.STEP), deployment -> {});
        }
    }

    /** Hands over the tables. A missed ratio shows in them; only a wrong answer fails the run. */
    public void report(Results results) {
        results.figure("processors", Runtime.getRuntime().availableProcessors());
        results.figure("heapMegabytes", Runtime.getRuntime().maxMemory() >> 20);
        results.figure("java", System.getProperty("java.version"));

        if (!changesOnly) {
            scaling.report(results);
            breakdown.report(results);
        }
        changes.report(results);
        notes.forEach(results::note);
    }
}
