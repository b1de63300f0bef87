package org.backstop.core.verify;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;

/** One failure tried on the streams that it touches: first in the switches alone, then with the controller's patch. */
final class Trial {
    /** A state that has not settled after so many packets never will. */
    private static final int MOST_PACKETS = 4;

    final Report report = new Report();
    final Fabric alone;
    final Fabric reacted;

    private final Failure failure;
    private final Fabric healthy;

    private final Reachability reachability;

    Trial(Network network, Fabric healthy, Failure failure, Program patch) {
        this.failure = failure;
        this.healthy = healthy;
        this.alone = healthy.under(failure);
        this.reacted = patch.isEmpty() ? alone : alone.with(patch);
        this.reachability = new Reachability(network, failure);
        if (!patch.isEmpty()) {
            reacted.defects()
                    .forEach(
                            defect -> report.findings.add(new Finding(Finding.Kind.DEFECT, "", failure, () -> defect)));
        }
    }

    /**
     * Tries one stream.
     *
     * @param byFailure its hops that the failure touches
     * @param byBoth those, and its hops that the patch touches
     */
    void run(Baseline baseline, BitSet byFailure, BitSet byBoth, boolean shortcut) {
        long bits = baseline.probe.isOrdinary() ? LinkLoads.bitsPerSecond(baseline.stream) : 0;
        Map<Arc, Long> early = bits == 0 ? null : new HashMap<>();
        Map<Arc, Long> late = bits == 0 || reacted == alone ? early : new HashMap<>();
        int[] before = shortcut ? baseline.copies(alone, byFailure, report, early) : null;
        int[] after = before == null || reacted == alone ? before : baseline.copies(reacted, byBoth, report, late);
        if (after == null) {
            List<List<Trace>> phases = walk(baseline);
            judge(baseline.probe, Iterables.concat(phases));
            before = fewest(baseline.stream, phases.get(0));
            after = fewest(baseline.stream, phases.get(1));
            if (bits > 0) {
                early = baseline.crossingsOf(Iterables.getLast(phases.get(0)));
                late = baseline.crossingsOf(Iterables.getLast(phases.get(1)));
            }
        }
        if (bits > 0) {
            addLoad(baseline, bits, early, late);
        }
        count(
                baseline,
                baseline.cut(failure, byFailure),
                assured(baseline, before, alone),
                assured(baseline, after, reacted));
    }

    /**
     * Schemes react at different times, so a stream counts on each arc with the more of before and after its reaction.
     */
    private void addLoad(Baseline baseline, long bits, Map<Arc, Long> early, Map<Arc, Long> late) {
        Map<Arc, Long> own = new HashMap<>();
        Sets.union(early.keySet(), late.keySet())
                .forEach(arc -> own.put(arc, bits * Math.max(early.getOrDefault(arc, 0L), late.getOrDefault(arc, 0L))));
        Runnable addHealthy = () -> baseline.trace.arcs().forEach(arc -> LinkLoads.add(own, arc, bits));
        if (failure.isEmpty()) {
            addHealthy.run();
        }
        addTo(report.loadChanges, own);
        if (!failure.isEmpty() && isStranded(baseline.probe)) {
            addHealthy.run();
            addTo(report.strandedLoads, own);
        }
    }

    private void addTo(Map<Failure, Map<Arc, Long>> sums, Map<Arc, Long> loads) {
        Map<Arc, Long> sum = sums.computeIfAbsent(failure, same -> new HashMap<>());
        loads.forEach((arc, bits) -> LinkLoads.add(sum, arc, bits));
        sums.remove(failure, Map.of());
    }

    /** Whether the failure leaves the stream no receiver to reach. */
    boolean isStranded(Probe probe) {
        return IntStream.range(0, probe.stream.receivers().size()).noneMatch(r -> isConnected(probe, r));
    }

    /** Where the plan sends twice, the copies that come whether or not the failure is silent, the twin's included. */
    int[] assured(Baseline baseline, int[] own, Fabric fabric) {
        Redundancy redundancy = baseline.probe.redundancy;
        if (!redundancy.coversSilentFailures() || failure.isEmpty()) {
            return own;
        }
        int[] copies = Redundancy.underSilent(failure, baseline.trace);
        Arrays.setAll(copies, r -> Math.min(copies[r], own[r]));
        redundancy.twin().ifPresent(twin -> {
            int[] silent = Redundancy.underSilent(failure, healthy.send(twin.other()));
            Trace noticed = fabric.send(twin.other());
            Arrays.setAll(
                    copies,
                    r -> copies[r]
                            + twin.counterpart(r)
                                    .map(other -> Math.min(silent[other], noticed.copies(other)))
                                    .orElse(0));
        });
        return copies;
    }

    /** The packets before the reaction and those after it, each until the switches' state has settled. */
    List<List<Trace>> walk(Baseline baseline) {
        Probe probe = baseline.probe;
        Marks marks = new Marks();
        if (!baseline.reusable) {
            untilSettled(healthy, probe, marks);
        }
        List<Trace> before = untilSettled(alone, probe, marks);
        return List.of(before, reacted == alone ? before : untilSettled(reacted, probe, marks));
    }

    private List<Trace> untilSettled(Fabric fabric, Probe probe, Marks marks) {
        List<Trace> traces = new ArrayList<>();
        int changes;
        do {
            changes = marks.changes();
            traces.add(fabric.send(probe.stream, probe.packet, marks));
            report.noteAddedBytes(probe.stream, Iterables.getLast(traces).addedBytes());
            report.hops += Iterables.getLast(traces).hops().size();
        } while (marks.changes() != changes && traces.size() < MOST_PACKETS);
        return traces;
    }

    static int[] fewest(Stream stream, List<Trace> traces) {
        int[] copies = new int[stream.receivers().size()];
        Arrays.fill(copies, Integer.MAX_VALUE);
        traces.forEach(trace -> Arrays.setAll(copies, r -> Math.min(copies[r], trace.copies(r))));
        return copies;
    }

    private void judge(Probe probe, Iterable<Trace> traces) {
        Stream stream = probe.stream;
        Map<Finding.Kind, Finding> found = new EnumMap<>(Finding.Kind.class);
        int due = probe.redundancy.copies();
        int[] most = new int[stream.receivers().size()];
        for (Trace trace : traces) {
            if (!trace.isSafe(due)) {
                Finding.unsafe(trace, stream, due, failure)
                        .forEach(finding -> found.putIfAbsent(finding.kind(), finding));
                Arrays.setAll(most, r -> Math.max(most[r], trace.copies(r)));
            }
        }
        report.findings.addAll(found.values());
        if (probe.isOrdinary()) {
            report.loops += found.containsKey(Finding.Kind.LOOP) ? 1 : 0;
            report.duplicates +=
                    Arrays.stream(most).map(copies -> Math.max(0, copies - due)).sum();
        }
    }

    /** Whether any plan could serve the receiver, if need be at its other port. */
    boolean isConnected(Probe probe, int receiver) {
        return probe.redundancy.reaches(reachability, receiver)
                || Redundancy.reachesAnyPort(reachability, probe.stream, receiver);
    }

    private void count(Baseline baseline, BitSet cut, int[] before, int[] after) {
        Stream stream = baseline.stream;
        boolean counted = baseline.probe.isOrdinary();
        BitSet lost = new BitSet(0);
        BitSet late = new BitSet(0);
        boolean cutOff = false;
        for (int r = 0; r < before.length; r++) {
            boolean due = cut.get(r);
            if (!due && (before[r] > 0 && after[r] > 0)) {
                continue;
            }
            // A receiver that gets nothing even without a failure is reported once, not under every failure.
            if (!baseline.serves(r) && !failure.isEmpty()) {
                continue;
            }
            if (!baseline.probe.redundancy.reaches(reachability, r)) {
                cutOff |= due && counted;
                continue;
            }
            if (due && counted) {
                report.due++;
                report.delivered += after[r] > 0 ? 1 : 0;
                report.deliveredBySwitches += before[r] > 0 ? 1 : 0;
            }
            if (before[r] == 0 || after[r] == 0) {
                (after[r] == 0 ? lost : late).set(r);
            }
        }
        if (cutOff) {
            report.unavoidable
                    .computeIfAbsent(failure, key -> new LinkedHashSet<>())
                    .add(stream.name());
        }
        List<Finding> losses = counted ? report.findings : report.partialLosses;
        if (!lost.isEmpty()) {
            losses.add(loss(Finding.Kind.LOSS, baseline.probe, lost, reacted, failure));
        }
        if (!late.isEmpty()) {
            losses.add(loss(Finding.Kind.LOSS_UNTIL_REACTION, baseline.probe, late, alone, failure));
        }
    }

    private static Finding loss(Finding.Kind kind, Probe probe, BitSet receivers, Fabric fabric, Failure failure) {
        int receiver = receivers.length() - 1;
        Stream stream = probe.stream;
        return new Finding(kind, stream.name(), failure, receivers, () -> {
            Trace trace = fabric.send(stream, probe.packet, new Marks());
            boolean silent = probe.redundancy.coversSilentFailures() && trace.copies(receiver) > 0;
            return stream.receivers().get(receiver)
                    + (probe.isOrdinary() ? " gets nothing" : " gets no " + probe.kind)
                    + (silent ? " if the failure is silent" : "")
                    + trace.drops().stream()
                            .limit(3)
                            .map(drop -> "; " + Finding.describe(drop))
                            .collect(joining());
        });
    }
}
