package org.backstop.experiments.benchmark;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.math.PairedStatsAccumulator;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;

/** Measures schemes on networks, and holds the ratios against their targets. */
public final class PlanningBenchmark {
    private static final int STEP = 10;
    private static final double MOST_GROWTH = 12;
    private static final double MOST_PERCENT_FOR_ONE = 5;
    private static final double LEAST_SPEEDUP = 10;
    /** A case runs the whole way from plan to verdict about this often at its largest size. */
    private static final double PASSES = 4;
    /** And it repeats about this many short measurements. */
    private static final double SLICES = 40;

    private static final double LONGEST_SLICE_MS = 1_000;
    /** Beyond this share of the heap, the collector would be what is measured. */
    private static final double USABLE_HEAP = 0.7;

    private final int streams;
    private final long seed;
    private final double budgetMs;
    private final double sliceMs;
    private final Consumer<String> progress;
    private final Table costs = new Table(
            "scheme", "network", "switches", "streams", "rules", "planMs", "compileMs", "verifyMs", "megabytes");
    private final Table scaling = new Table("scheme", "network", "streams", "timeRatio", "memoryRatio", "met");
    private final Table additions = new Table(
            "scheme",
            "network",
            "streams",
            "planMs",
            "percent",
            "withCompilePercent",
            "withVerifyPercent",
            "writes",
            "moved",
            "met");
    private final Table walks = new Table(
            "scheme",
            "network",
            "streams",
            "failures",
            "walked",
            "naiveMs",
            "fastMs",
            "speedup",
            "hopsRatio",
            "sharedPercent",
            "same",
            "met");
    private final Table replans =
            new Table("scheme", "network", "streams", "reactMs", "replanMs", "verifyMs", "totalMs", "writes");
    /** By scheme and number of streams, the time by number of switches. */
    private final Map<String, NavigableMap<Integer, NavigableMap<Integer, Double>>> times = new TreeMap<>();

    private final List<String> notes = new ArrayList<>();
    private final List<String> wrong = new ArrayList<>();

    /** A case is one scheme on one network, with that many streams if they fit its budget. */
    public PlanningBenchmark(int streams, long seed, Duration budget, Consumer<String> progress) {
        this.streams = streams;
        this.seed = seed;
        this.budgetMs = (double) budget.toMillis();
        this.sliceMs = Math.min(LONGEST_SLICE_MS, budgetMs / SLICES);
        this.progress = progress;
    }

    /** Measures one case. */
    public void run(Scheme<?> scheme, Settings settings, String name, Network network) {
        String label = scheme.name() + " on " + name;
        progress.accept("Measuring " + label + "...");
        try {
            // Made anew each time, as in ONOS: a planner must not know a stream again by its identity.
            IntFunction<Problem> problem = count -> {
                Traffic traffic = Workloads.random(network, scheme.kind(), streams + 1, seed);
                return new Problem(
                        network, Resolution.of(traffic, network).orThrow().subList(0, count), settings);
            };
            List<Cost> ladder = climb(scheme, problem, label);
            ladder.forEach(cost -> record(scheme.name(), name, network, cost));
            Cost top = Iterables.getLast(ladder);
            if (ladder.size() > 1) {
                Cost tenth = ladder.get(ladder.size() - 2);
                double time = top.totalMs() / tenth.totalMs();
                double memory = top.megabytes / tenth.megabytes;
                scaling.add(
                        scheme.name(),
                        name,
                        tenth.streams + " > " + top.streams,
                        round(time),
                        round(memory),
                        yes(time <= MOST_GROWTH && !(memory > MOST_GROWTH)));
            }
            changes(Deployment.of(scheme, problem.apply(top.streams)), problem.apply(top.streams + 1), name, top);
        } catch (OutOfMemoryError e) {
            notes.add(label + " ran out of memory; its missing rows were not measured.");
        } catch (BadInputException e) {
            notes.add(label + " was not measured: " + e.getMessage() + ".");
        }
    }

    /** A hundredth of the streams, a tenth, and all, as far as the budget and the heap allow. */
    private List<Cost> climb(Scheme<?> scheme, IntFunction<Problem> problem, String label) {
        List<Cost> ladder = new ArrayList<>();
        for (int count = streams % (STEP * STEP) == 0 ? streams / STEP / STEP : streams / STEP;
                count <= streams;
                count *= STEP) {
            Optional<String> obstacle = ladder.size() > 1 ? obstacle(ladder) : Optional.empty();
            if (obstacle.isPresent()) {
                notes.add(label + " stops at " + count / STEP + " streams: " + count + " would need " + obstacle.get()
                        + ".");
                break;
            }
            try {
                Cost cost = new Cost(scheme, problem.apply(count), sliceMs);
                progress.accept("  " + count + " streams: " + round(cost.totalMs()) + " ms");
                ladder.add(cost);
            } catch (OutOfMemoryError e) {
                if (ladder.isEmpty()) {
                    throw e;
                }
                notes.add(label + " does not fit the heap with " + count + " streams.");
                break;
            }
        }
        return ladder;
    }

    /** What the next step would need more of than it has, going by the last two. */
    private Optional<String> obstacle(List<Cost> ladder) {
        double megabytes = next(ladder, cost -> cost.megabytes);
        double ms = PASSES * next(ladder, Cost::totalMs);
        if (megabytes > USABLE_HEAP * (Runtime.getRuntime().maxMemory() >> 20)) {
            return Optional.of("about " + Math.round(megabytes) + " MB of live heap");
        }
        return ms > budgetMs ? Optional.of("--seconds " + Math.round(Math.ceil(ms / 1000))) : Optional.empty();
    }

    private static double next(List<Cost> ladder, ToDoubleFunction<Cost> measure) {
        double last = measure.applyAsDouble(Iterables.getLast(ladder));
        return last + STEP * Math.max(0, last - measure.applyAsDouble(ladder.get(ladder.size() - 2)));
    }

    private void record(String scheme, String name, Network network, Cost cost) {
        int switches = network.switches().size();
        costs.add(
                scheme,
                name,
                switches,
                cost.streams,
                cost.rules,
                round(cost.planMs),
                round(cost.compileMs),
                round(cost.verifyMs),
                round(cost.megabytes));
        times.computeIfAbsent(scheme, key -> new TreeMap<>())
                .computeIfAbsent(cost.streams, key -> new TreeMap<>())
                .put(switches, cost.totalMs());
    }

    private void changes(Deployment deployment, Problem larger, String name, Cost cost) {
        String scheme = deployment.scheme().name();
        Addition one = new Addition(deployment, larger, sliceMs);
        double percent = 100 * one.planMs / cost.planMs;
        additions.add(
                scheme,
                name,
                cost.streams,
                round(one.planMs),
                round(percent),
                round(100 * one.deployMs / (cost.planMs + cost.compileMs)),
                round(100 * one.verifiedMs / cost.totalMs()),
                one.changes,
                one.moved,
                cost.streams < streams ? null : yes(percent <= MOST_PERCENT_FOR_ONE && one.moved == 0));
        if (one.moved > 0) {
            wrong.add(scheme + " on " + name + ": a new stream moved " + one.moved + " others");
        }
        NaiveWalk naive = new NaiveWalk(deployment, seed, 2 * sliceMs);
        double speedup = naive.ms / cost.verifyMs;
        walks.add(
                scheme,
                name,
                cost.streams,
                naive.failures,
                naive.walked,
                round(naive.ms),
                round(cost.verifyMs),
                round(speedup),
                round(naive.hopsRatio),
                round(100 * naive.sharedMs / cost.verifyMs),
                yes(naive.agrees),
                yes(naive.agrees && speedup >= LEAST_SPEEDUP));
        if (!naive.agrees) {
            wrong.add(scheme + " on " + name + ": the two ways of verifying give different answers");
        }
        Replanning next = new Replanning(deployment, sliceMs);
        replans.add(
                scheme,
                name,
                cost.streams,
                round(next.reactMs),
                round(next.deployMs),
                round(next.verifyMs),
                round(next.deployMs + next.verifyMs),
                next.changes);
    }

    /** Hands over the tables. A missed ratio shows in them; only a wrong answer fails the run. */
    public void report(Results results) {
        results.figure("processors", Runtime.getRuntime().availableProcessors());
        results.figure("heapMegabytes", Runtime.getRuntime().maxMemory() >> 20);
        results.figure("java", System.getProperty("java.version"));
        results.table("costs", "From nothing to a verified Program", costs);
        results.table("scaling", "Ten times the streams (target: at most 12 times the time and memory)", scaling);
        growth(results);
        results.table(
                "adding", "One more stream (target: at most 5% of planning all, and no other stream moved)", additions);
        results.table(
                "verifying",
                "All single failures, beside walking every stream under each (target: 10 times faster)",
                walks);
        results.table(
                "replanning", "After the busiest link fails: the work before the next plan can be installed", replans);
        results.note("Where only a random sample of the failures was walked, the naive time is scaled up from it.");
        notes.forEach(results::note);
        wrong.forEach(results::fail);
    }

    /** For the most streams that every network reached: the slope of log time over log switches, by least squares. */
    private void growth(Results results) {
        Table table = new Table("scheme", "streams", "switches", "exponent");
        Plot plot =
                Plot.lines("Plan, compile and verify", "switches", "ms").logX().logY();
        times.forEach((scheme, byStreams) -> {
            int networks = byStreams.firstEntry().getValue().size();
            int count = Iterables.getLast(Maps.filterValues(byStreams, points -> points.size() == networks)
                    .keySet());
            NavigableMap<Integer, Double> points = byStreams.get(count);
            PairedStatsAccumulator fit = new PairedStatsAccumulator();
            points.forEach((switches, ms) -> {
                fit.add(Math.log(switches), Math.log(ms));
                plot.point(scheme + ", " + count + " streams", switches, ms);
            });
            if (networks > 1) {
                table.add(
                        scheme,
                        count,
                        points.firstKey() + " > " + points.lastKey(),
                        round(fit.leastSquaresFit().slope()));
            }
        });
        if (!table.rows().isEmpty()) {
            results.table("growth", "Growth with the network: time as a power of the number of switches", table);
            results.plot("growth", plot);
        }
    }

    private static String yes(boolean met) {
        return met ? "yes" : "no";
    }

    /** Timings do not bear more than three digits. */
    private static double round(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue()
                : value;
    }
}
