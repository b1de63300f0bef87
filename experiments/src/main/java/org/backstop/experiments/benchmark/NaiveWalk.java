package org.backstop.experiments.benchmark;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;
import org.backstop.experiments.timing.Timing;

/**
 * The measure for the verifier: every stream walked in full under every failure, on one core. Where that would take too
 * long, it walks a random sample of the failures and scales the time up.
 */
final class NaiveWalk {
    private static final int FIRST_BATCH = 4;

    final int failures;
    final int walked;
    /** For all failures, with the making of the model, as in {@link Cost#verifyMs}. */
    final double ms;
    /** Whether the fast way gives the same counts and findings for the failures that were walked. */
    final boolean agrees;
    /** How many times as many hops it walked as the fast way, under those failures. */
    final double hopsRatio;
    /** What the fast way cannot avoid: making the model, and the scheme's reactions on all cores. */
    final double sharedMs;

    NaiveWalk(Deployment deployment, long seed, double sliceMs) {
        List<Failure> all = Failure.singles(deployment.problem().network());
        Collections.shuffle(all, new Random(seed));
        failures = all.size();
        Timing<Verifier> verifier = Timing.mean(sliceMs / 4, () -> Cost.freshVerifier(deployment));
        // Every call also tries the healthy network, which must not be scaled up.
        double healthyMs = Timing.mean(sliceMs / 8, () -> verifier.result().verifyExhaustively(List.of()))
                .ms();
        int size = Math.min(failures, FIRST_BATCH);
        Timing<Report> naive = walk(verifier.result(), all.subList(0, size), 0);
        size = (int) Math.min(failures, Math.max(size, size * sliceMs / naive.ms()));
        naive = walk(verifier.result(), all.subList(0, size), sliceMs);
        walked = size;
        ms = verifier.ms() + healthyMs + Math.max(0, naive.ms() - healthyMs) * failures / walked;
        Report fast = verifier.result().verify(all.subList(0, walked));
        agrees = fast.counts().equals(naive.result().counts())
                && fast.unavoidable().equals(naive.result().unavoidable())
                && findings(fast).equals(findings(naive.result()));
        hopsRatio = (double) naive.result().hops() / fast.hops();
        sharedMs = verifier.ms()
                + Timing.mean(sliceMs / 4, () -> all.parallelStream()
                                .mapToInt(failure -> deployment.react(failure).ruleCount())
                                .sum())
                        .ms();
    }

    private static Timing<Report> walk(Verifier verifier, List<Failure> sample, double sliceMs) {
        return Timing.mean(sliceMs, () -> verifier.verifyExhaustively(sample));
    }

    private static Multiset<List<Object>> findings(Report report) {
        return HashMultiset.create(
                Lists.transform(report.findings(true), f -> List.<Object>of(f.kind(), f.stream(), f.failure())));
    }
}
