package org.backstop.detour.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.backstop.core.traffic.Stream;

/** A stream with its primary path and the faults that a backup path can be found for. Immutable. */
public final class Demand {
    final Stream stream;
    final double mbps;
    final int[] primary;
    final List<Fault> faults;

    private Demand(Stream stream, double mbps, int[] primary, List<Fault> faults) {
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
        Demand bare = new Demand(stream, mbps(stream, options), primary, List.of());
        Predicate<Fault> possible = fault ->
                (known != null && bare.accepts(graph, fault, known[fault.first])) || search.exists(bare, fault);
        int last = primary.length - 1;
        if (options.model() == Model.END_TO_END && last >= 0) {
            Fault all = new Fault(graph, primary, 0, last, last);
            if (all.earliest == 0 && possible.test(all)) {
                return new Demand(stream, bare.mbps, primary, List.of(all));
            }
        }
        List<Fault> faults = new ArrayList<>();
        for (int hop = 0; hop <= last; hop++) {
            for (int switches = hop == last ? 0 : 1; switches >= 0; switches--) {
                Fault fault = new Fault(graph, primary, hop, hop, switches);
                if (possible.test(fault)) {
                    faults.add(fault);
                    break;
                }
            }
        }
        return new Demand(stream, bare.mbps, primary, faults);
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
