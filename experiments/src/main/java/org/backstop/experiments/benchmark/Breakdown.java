package org.backstop.experiments.benchmark;

import static org.backstop.experiments.benchmark.Cells.round;
import static org.backstop.experiments.benchmark.Cells.yes;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;

/** The steps behind {@link ChangeCosts}, each timed by itself, and the verifier beside a full walk. */
final class Breakdown {
    private static final double MOST_PERCENT_FOR_ONE = 5;
    private static final double LEAST_SPEEDUP = 10;

    private final double sliceMs;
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
    private final List<String> wrong = new ArrayList<>();

    Breakdown(double sliceMs) {
        this.sliceMs = sliceMs;
    }

    /** The deployment is verified, and has as many of the case's streams as the cost is for. */
    void measure(Case of, Deployment deployment, Cost cost) {
        String name = of.networkName;
        String scheme = deployment.scheme().name();
        Addition one = new Addition(deployment, of.with(cost.streams).problem(cost.streams + 1), sliceMs);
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
                cost.streams < of.streams ? null : yes(percent <= MOST_PERCENT_FOR_ONE && one.moved == 0));
        if (one.moved > 0) {
            wrong.add(scheme + " on " + name + ": a new stream moved " + one.moved + " others");
        }
        NaiveWalk naive = new NaiveWalk(deployment, of.seed, 2 * sliceMs);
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

    void report(Results results) {
        results.table(
                "adding", "One more stream (target: at most 5% of planning all, and no other stream moved)", additions);
        results.table(
                "verifying",
                "All single failures, beside walking every stream under each (target: 10 times faster)",
                walks);
        results.table(
                "replanning", "After the busiest link fails: the work before the next plan can be installed", replans);
        results.note("Where only a random sample of the failures was walked, the naive time is scaled up from it.");
        wrong.forEach(results::fail);
    }
}
