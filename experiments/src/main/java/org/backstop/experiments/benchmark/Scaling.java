package org.backstop.experiments.benchmark;

import static org.backstop.experiments.benchmark.Cells.round;
import static org.backstop.experiments.benchmark.Cells.yes;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.math.PairedStatsAccumulator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Network;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;

/** How the time and memory from nothing to a verified Program grow with the streams and with the network. */
final class Scaling {
    static final int STEP = 10;
    private static final double MOST_GROWTH = 12;
    /** A case runs the whole way from plan to verdict about this often at its largest size. */
    private static final double PASSES = 6;
    /** Beyond this share of the heap, the collector would be what is measured. */
    private static final double USABLE_HEAP = 0.7;

    private final double budgetMs;
    private final double sliceMs;
    private final Consumer<String> progress;
    private final Consumer<String> note;
    private final Table costs = new Table(
            "scheme", "network", "switches", "streams", "rules", "planMs", "compileMs", "verifyMs", "megabytes");
    private final Table scaling = new Table("scheme", "network", "streams", "timeRatio", "memoryRatio", "met");
    /** By scheme and number of streams, the time by number of switches. */
    private final Map<String, NavigableMap<Integer, NavigableMap<Integer, Double>>> times = new TreeMap<>();

    Scaling(double budgetMs, double sliceMs, Consumer<String> progress, Consumer<String> note) {
        this.budgetMs = budgetMs;
        this.sliceMs = sliceMs;
        this.progress = progress;
        this.note = note;
    }

    /** Returns the cost at the most streams that fit the budget and the heap. */
    Cost measure(Case of) {
        List<Cost> sizes = bySize(of);
        sizes.forEach(cost -> record(of.scheme.name(), of.networkName, of.network, cost));
        Cost top = Iterables.getLast(sizes);
        if (sizes.size() > 1) {
            Cost tenth = sizes.get(sizes.size() - 2);
            double time = top.totalMs() / tenth.totalMs();
            double memory = top.megabytes / tenth.megabytes;
            scaling.add(
                    of.scheme.name(),
                    of.networkName,
                    tenth.streams + " > " + top.streams,
                    round(time),
                    round(memory),
                    yes(time <= MOST_GROWTH && !(memory > MOST_GROWTH)));
        }
        return top;
    }

    /** A hundredth of the streams, a tenth, and all, as far as the budget and the heap allow. */
    private List<Cost> bySize(Case of) {
        int streams = of.streams;
        List<Cost> sizes = new ArrayList<>();
        for (int count = streams % (STEP * STEP) == 0 ? streams / STEP / STEP : streams / STEP;
                count <= streams;
                count *= STEP) {
            Optional<String> obstacle = sizes.size() > 1 ? obstacle(sizes) : Optional.empty();
            if (obstacle.isPresent()) {
                note.accept(of + " stops at " + count / STEP + " streams: " + count + " would need " + obstacle.get()
                        + ".");
                break;
            }
            try {
                Cost cost = new Cost(of.scheme, of.problem(count), sliceMs);
                progress.accept("  " + count + " streams: " + round(cost.totalMs()) + " ms");
                sizes.add(cost);
            } catch (OutOfMemoryError e) {
                if (sizes.isEmpty()) {
                    throw e;
                }
                note.accept(of + " does not fit the heap with " + count + " streams.");
                break;
            }
        }
        return sizes;
    }

    /** What the next step would need more of than it has, going by the last two. */
    private Optional<String> obstacle(List<Cost> sizes) {
        double megabytes = next(sizes, cost -> cost.megabytes);
        double ms = PASSES * next(sizes, Cost::totalMs);
        if (megabytes > USABLE_HEAP * (Runtime.getRuntime().maxMemory() >> 20)) {
            return Optional.of("about " + Math.round(megabytes) + " MB of live heap");
        }
        return ms > budgetMs ? Optional.of("--seconds " + Math.round(Math.ceil(ms / 1000))) : Optional.empty();
    }

    private static double next(List<Cost> sizes, ToDoubleFunction<Cost> measure) {
        double last = measure.applyAsDouble(Iterables.getLast(sizes));
        return last + STEP * Math.max(0, last - measure.applyAsDouble(sizes.get(sizes.size() - 2)));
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

    void report(Results results) {
        results.table("costs", "From nothing to a verified Program", costs);
        results.table("scaling", "Ten times the streams (target: at most 12 times the time and memory)", scaling);
        growth(results);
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
}
