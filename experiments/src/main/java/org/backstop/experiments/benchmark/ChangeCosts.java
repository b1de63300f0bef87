package org.backstop.experiments.benchmark;

import static java.util.stream.Collectors.joining;
import static org.backstop.experiments.benchmark.Cells.round;
import static org.backstop.experiments.benchmark.Cells.yes;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;
import org.backstop.experiments.timing.Timing;

/** What a small change costs beside starting from nothing: one more stream, one more receiver, one failed link. */
final class ChangeCosts {
    private static final double MOST_PERCENT = 2;
    /** A timing takes turns between this many different streams or receivers to add. */
    private static final int VARIANTS = 5;

    private final double sliceMs;
    private final Table table = new Table(
            "scheme",
            "network",
            "streams",
            "rules",
            "allMs",
            "streamPercent",
            "receiverPercent",
            "met",
            "rulesPercent",
            "groupsPercent",
            "longerPercent");
    private final Plot plot = Plot.bars(
                    "The dearer of one more stream and one more receiver",
                    "network",
                    "% of planning, compiling and verifying all")
            .logY();

    ChangeCosts(double sliceMs) {
        this.sliceMs = sliceMs;
    }

    /**
     * Adds the case's row, and returns it as one line. {@code more} gets the verified deployment, to measure other
     * things on it.
     */
    String measure(Case of, Consumer<Deployment> more) {
        List<Object> row = new ArrayList<>(List.of(of.scheme.name(), of.networkName, of.streams));
        Repair repair = editAndFail(of, row, more);
        // Only now, when the other two deployments are garbage, is there room for a third.
        double afresh = Routes.meanHops(Deployment.of(of.scheme, repair.problem));
        Collections.addAll(
                row,
                round(repair.rulesPercent),
                round(repair.groupsPercent),
                Math.rint(10_000 * (repair.meanHops / afresh - 1)) / 100 + 0.0);
        table.add(row.toArray());
        return IntStream.range(0, row.size())
                .mapToObj(i -> table.columns().get(i) + " " + row.get(i))
                .skip(2)
                .filter(cell -> !cell.endsWith("NaN"))
                .collect(joining(", "));
    }

    private Repair editAndFail(Case of, List<Object> row, Consumer<Deployment> more) {
        List<Stream> streams = of.problem(of.streams).streams();
        Timing<Deployment> all = Timing.mean(sliceMs, () -> verified(Deployment.of(of.scheme, of.problem(streams))));
        Deployment before = all.result();
        double stream = 100 * editMs(of, before, of.withOneMoreStream(VARIANTS)) / all.ms();
        double receiver = 100 * editMs(of, before, of.withOneMoreReceiver(VARIANTS)) / all.ms();
        double dearer = receiver > stream ? receiver : stream;
        Collections.addAll(
                row,
                before.program().ruleCount(),
                round(all.ms()),
                round(stream),
                round(receiver),
                yes(dearer <= MOST_PERCENT));
        plot.bar(of.scheme.name(), of.networkName, dearer);
        more.accept(before);
        return new Repair(before);
    }

    /** Not a number if there is no such edit, as a demand has no second receiver. */
    private double editMs(Case of, Deployment before, List<List<Stream>> edits) {
        Iterator<List<Stream>> turns = Iterables.cycle(edits).iterator();
        return edits.isEmpty()
                ? Double.NaN
                : Timing.mean(sliceMs, () -> verified(before.next(of.problem(turns.next()))))
                        .ms();
    }

    private static Deployment verified(Deployment deployment) {
        deployment.verifySingles();
        return deployment;
    }

    void report(Results results) {
        results.table(
                "changes",
                "One more stream or receiver (target: at most 2% of all),"
                        + " and what the next plan writes after the busiest link fails",
                table);
        results.plot("changes", plot);
    }

    /** The next plan after the busiest link has failed, with all its steps if it takes several. */
    private static final class Repair {
        final Problem problem;
        final double rulesPercent;
        final double groupsPercent;
        final double meanHops;

        Repair(Deployment before) {
            problem = before.problem().without(Routes.busiestLink(before));
            Deployment after = before;
            long rules = 0;
            long groups = 0;
            do {
                Program installed = after.program();
                // A copy, because the very same problem would only be compiled again.
                after = after.next(problem.with(problem.streams()));
                Program written = after.program().changesFrom(installed);
                rules += written.ruleCount();
                groups += written.groupCount();
            } while (after.plan().isInterim());
            rulesPercent = 100.0 * rules / before.program().ruleCount();
            groupsPercent = 100.0 * groups / before.program().groupCount();
            meanHops = Routes.meanHops(after);
        }
    }
}
