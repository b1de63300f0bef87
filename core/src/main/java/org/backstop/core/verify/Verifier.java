package org.backstop.core.verify;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;

/**
 * Runs a Program against failures. Making one walks every stream once; after that a failure costs only the hops that it
 * changes. Safe for several threads.
 */
public final class Verifier {
    private final Network network;
    private final Fabric fabric;
    private final Function<Failure, Program> reaction;
    private final List<Baseline> baselines;
    private final Visits visits;

    /** The reaction gives the patch that the controller installs under a failure. */
    public Verifier(Network network, List<Stream> streams, Program program, Function<Failure, Program> reaction) {
        this(network, streams, program, reaction, false);
    }

    /** The same for a plan that may send every packet twice, and must then survive silent failures too. */
    public Verifier(
            Network network,
            List<Stream> streams,
            Program program,
            Function<Failure, Program> reaction,
            boolean twice) {
        this(network, streams, Fabric.of(network, program), reaction, twice);
    }

    /** The same for switches that have been modelled already. */
    public Verifier(
            Network network, List<Stream> streams, Fabric fabric, Function<Failure, Program> reaction, boolean twice) {
        this.network = network;
        this.fabric = fabric;
        this.reaction = reaction;
        this.baselines = Probe.of(streams, fabric, twice).parallelStream()
                .map(probe -> new Baseline(fabric, probe))
                .collect(toList());
        this.visits = new Visits(network, fabric, baselines);
    }

    /** The modelled switches with the Program in them, and nothing failed. */
    public Fabric fabric() {
        return fabric;
    }

    /** Tries the healthy network, and every single cable and switch failure. */
    public Report verifySingles() {
        return verify(Failure.singles(network));
    }

    /** Tries the healthy network and each of the failures, on all processors. */
    public Report verify(List<Failure> failures) {
        return healthy().add(trials(failures));
    }

    private Report trials(List<Failure> failures) {
        // A parallel stream would deal the failures out in a few long runs, and switches cost far more than cables.
        Report[] reports = new Report[failures.size()];
        AtomicInteger next = new AtomicInteger();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(processor -> {
                    for (int i = next.getAndIncrement(); i < reports.length; i = next.getAndIncrement()) {
                        reports[i] = trial(failures.get(i), reaction.apply(failures.get(i)), true);
                    }
                });
        return sum(Arrays.stream(reports));
    }

    /** Tries sets of links. Under one that splits the network no delivery is due, but nothing unsafe may happen. */
    public Report verify(LinkSets sets) {
        return verify(sets.inOnePiece()).add(trials(sets.splitting()).withoutLoss());
    }

    /** The same answers by walking every stream in full under every failure: the measure for {@link #verify}. */
    public Report verifyExhaustively(List<Failure> failures) {
        return healthy().add(sum(failures.stream().map(failure -> trial(failure, reaction.apply(failure), false))));
    }

    /** Tries one failure with a given patch. */
    public Report verify(Failure failure, Program patch) {
        return trial(failure, patch, true);
    }

    private static Report sum(java.util.stream.Stream<Report> reports) {
        return reports.collect(Report::new, Report::add, Report::add);
    }

    private Report healthy() {
        Trial trial = new Trial(network, fabric, Failure.NONE, Program.EMPTY);
        fabric.defects()
                .forEach(defect ->
                        trial.report.findings.add(new Finding(Finding.Kind.DEFECT, "", Failure.NONE, () -> defect)));
        for (Baseline baseline : baselines) {
            trial.report.noteAddedBytes(baseline.stream, baseline.trace.addedBytes());
            trial.run(baseline, new BitSet(), new BitSet(), true);
        }
        return trial.report;
    }

    private Report trial(Failure failure, Program patch, boolean shortcut) {
        BitSet[] byFailure = visits.touchedBy(failure);
        // Most failures are nowhere near the few streams of an edit.
        if (shortcut
                && patch.isEmpty()
                && IntStream.range(0, byFailure.length)
                        .allMatch(s -> byFailure[s] == null && baselines.get(s).reusable)) {
            Report untouched = new Report();
            untouched.failures = 1;
            return untouched;
        }
        Trial trial = new Trial(network, fabric, failure, patch);
        BitSet[] byBoth =
                patch.isEmpty() || !shortcut ? byFailure : visits.touchedBy(failure, trial.reacted, patch.devices());
        for (int s = 0; s < baselines.size(); s++) {
            if (byBoth[s] != null || !shortcut || !baselines.get(s).reusable) {
                trial.run(baselines.get(s), orNone(byFailure[s]), orNone(byBoth[s]), shortcut);
            }
        }
        trial.report.failures = 1;
        return trial.report;
    }

    private static BitSet orNone(BitSet hops) {
        return hops == null ? new BitSet(0) : hops;
    }

    /** The streams of which the failure affects a receiver, with their ways before and after the reaction. */
    public List<Outcome> whatIf(Failure failure) {
        Trial trial = new Trial(network, fabric, failure, reaction.apply(failure));
        BitSet[] touched = visits.touchedBy(failure);
        List<Outcome> outcomes = new ArrayList<>();
        for (int s = 0; s < baselines.size(); s++) {
            BitSet cut = baselines.get(s).cut(failure, orNone(touched[s]));
            if (!cut.isEmpty() && baselines.get(s).probe.isOrdinary()) {
                outcomes.add(outcome(trial, baselines.get(s), cut));
            }
        }
        return outcomes;
    }

    /**
     * Tells of every arc that each stream crosses under a failure, before or after the reaction. A stream that has no
     * receiver left is passed over.
     */
    public void forEachCrossing(Failure failure, BiConsumer<Stream, Arc> action) {
        Program patch = reaction.apply(failure);
        Trial trial = new Trial(network, fabric, failure, patch);
        BitSet[] touched = visits.touchedBy(failure, trial.reacted, patch.devices());
        for (int s = 0; s < baselines.size() && baselines.get(s).probe.isOrdinary(); s++) {
            Baseline baseline = baselines.get(s);
            if (trial.isStranded(baseline.probe)) {
                continue;
            }
            List<Trace> traces = touched[s] == null
                    ? List.of(baseline.trace)
                    : Lists.transform(trial.walk(baseline), Iterables::getLast);
            traces.forEach(trace -> trace.arcs().forEach(arc -> action.accept(baseline.stream, arc)));
        }
    }

    private static Outcome outcome(Trial trial, Baseline baseline, BitSet cut) {
        Stream stream = baseline.stream;
        List<List<Trace>> phases = trial.walk(baseline);
        int[] before = trial.assured(baseline, Trial.fewest(stream, phases.get(0)), trial.alone);
        int[] after = trial.assured(baseline, Trial.fewest(stream, phases.get(1)), trial.reacted);
        List<Outcome.Fate> fates = new ArrayList<>();
        for (int r = 0; r < before.length; r++) {
            if (!trial.isConnected(baseline.probe, r)) {
                fates.add(Outcome.Fate.CUT_OFF);
            } else if (before[r] > 0) {
                fates.add(cut.get(r) ? Outcome.Fate.SWITCHES : Outcome.Fate.UNAFFECTED);
            } else {
                fates.add(after[r] > 0 ? Outcome.Fate.CONTROLLER : Outcome.Fate.NEW_PLAN);
            }
        }
        return new Outcome(
                stream, fates, baseline.trace, Iterables.getLast(phases.get(0)), Iterables.getLast(phases.get(1)));
    }
}
