package org.backstop.detour.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Reachability;
import org.backstop.core.traffic.Stream;

/** A stream with its primary path and the faults that a backup path can be found for. Immutable. */
public final class Demand {
    final Stream stream;
    final double mbps;
    final int[] primary;
    final List<Fault> faults;
    /** By the scenario of each risk that cuts the primary path, the first hop that it cuts. */
    final Map<Integer, Integer> risks;

    private Demand(Stream stream, double mbps, int[] primary, Map<Integer, Integer> risks, List<Fault> faults) {
        this.risks = risks;
        this.stream = stream;
        this.mbps = mbps;
        this.primary = primary;
        this.faults = ImmutableList.copyOf(faults);
    }

    /**
     * Finds the faults. Where the next switch is a cut vertex, which the paper does not foresee, the backup path avoids
     * the link alone; a bridge gets no fault.
     *
     * @param known by hop, a path from source to destination or null; one that serves saves a search
     */
    static Demand of(Graph graph, Options options, BackupSearch search, Stream stream, int[] primary, int[][] known) {
        Demand bare = new Demand(stream, mbps(stream, options), primary, graph.firstCuts(primary), List.of());
        Predicate<Fault> possible = fault ->
                (known != null && bare.accepts(graph, fault, known[fault.first])) || search.exists(bare, fault);
        int last = primary.length - 1;
        if (options.model() == Model.END_TO_END && last >= 0) {
            Fault all = new Fault(graph, primary, 0, last, last);
            if (all.earliest == 0 && possible.test(all)) {
                return bare.with(List.of(bare.clearOfRisks(graph, all, possible)));
            }
        }
        List<Fault> faults = new ArrayList<>();
        for (int hop = 0; hop <= last; hop++) {
            for (int switches = hop == last ? 0 : 1; switches >= 0; switches--) {
                Fault fault = new Fault(graph, primary, hop, hop, switches);
                if (possible.test(fault)) {
                    faults.add(bare.clearOfRisks(graph, fault, possible));
                    break;
                }
            }
        }
        return bare.with(faults);
    }

    Demand with(List<Fault> others) {
        return new Demand(stream, mbps, primary, risks, others);
    }

    /**
     * A switch cannot tell which failure took its link down, so one backup path must avoid them all. Where none does,
     * the link and the next switch come first, and then the risks in the order of their declaration.
     */
    private Fault clearOfRisks(Graph graph, Fault fault, Predicate<Fault> possible) {
        Fault clear = fault;
        for (Map.Entry<Integer, Integer> risk : risks.entrySet()) {
            if (risk.getValue() >= fault.first && risk.getValue() <= fault.last) {
                Fault wider = new Fault(graph, clear, risk.getKey());
                clear = possible.test(wider) ? wider : clear;
            }
        }
        return clear;
    }

    /** How many failures its backup paths avoid, summed over the faults. */
    int avoided() {
        return faults.stream()
                .mapToInt(fault -> fault.scenarios.length + fault.avoidedSwitches.length)
                .sum();
    }

    /** Whether a fault includes the risk of that scenario. */
    boolean covers(int risk) {
        return faults.stream().anyMatch(fault -> Ints.contains(fault.scenarios, risk));
    }

    /** The risks that cut the primary path and leave another, but that no fault includes. */
    List<Failure> missedRisks(Graph graph) {
        return risks.keySet().stream()
                .filter(risk -> !covers(risk))
                .map(graph::failure)
                .filter(risk -> hasPathUnder(graph, risk))
                .collect(toList());
    }

    boolean hasPathUnder(Graph graph, Failure failure) {
        return new Reachability(graph.network, failure)
                .connects(
                        stream.source().attachment(), stream.receivers().get(0).attachment());
    }

    static double mbps(Stream stream, Options options) {
        return stream.spec().mbps().orElse(options.defaultMbps);
    }

    public Stream stream() {
        return stream;
    }

    public double mbps() {
        return mbps;
    }

    /** Empty if both ends are on one switch. */
    public int[] primary() {
        return primary.clone();
    }

    public List<Fault> faults() {
        return faults;
    }

    /** Whether a simple path from source to destination, or null, can be the fault's backup path. */
    boolean accepts(Graph graph, Fault fault, int[] path) {
        return path != null
                && reroute(path) >= fault.earliest
                && Arrays.stream(path).allMatch(arc -> fault.allows(graph, arc));
    }

    /** The place on the primary path of the switch at which a backup path leaves it. */
    int reroute(int[] backup) {
        return Arrays.mismatch(primary, backup);
    }

    /** Equation 12: the links before the failure that the backup path does not use. */
    int skipped(Fault fault, int[] backup) {
        int skipped = 0;
        for (int k = reroute(backup); k < fault.first; k++) {
            skipped += Ints.contains(backup, primary[k]) ? 0 : 1;
        }
        return skipped;
    }

    /** Where packets still go under a fault that has no backup path. */
    int[] stub(Fault fault) {
        return Arrays.copyOf(primary, fault.last);
    }

    /** Backup paths by fault from paths by hop, null where there is none that serves. */
    int[][] byFault(Graph graph, int[][] byHop) {
        int[][] backups = new int[faults.size()][];
        for (int f = 0; f < backups.length && byHop != null; f++) {
            int[] path = byHop[faults.get(f).first];
            backups[f] = accepts(graph, faults.get(f), path) ? path : null;
        }
        return backups;
    }

    int[][] byHop(int[][] backups) {
        int[][] byHop = new int[primary.length][];
        for (int f = 0; f < backups.length; f++) {
            Arrays.fill(byHop, faults.get(f).first, faults.get(f).last + 1, backups[f]);
        }
        return byHop;
    }
}
