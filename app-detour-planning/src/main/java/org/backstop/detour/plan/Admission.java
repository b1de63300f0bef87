package org.backstop.detour.plan;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Decides who gets what when not all fits. Demands that were carried before are carried still, and keep the backup
 * paths that they have; new demands get the room that is left, in the order of their declaration. A backup path that
 * would overload a link is left out, since it would take the link's other traffic down with it.
 */
final class Admission {
    /** By demand and fault; null for a fault without a path, and for a demand that is refused. */
    final int[][][] backups;
    /** By demand, an arc of its primary path that is too full, or -1. */
    final int[] bottleneck;

    private final Instance instance;
    private final DemandSolver solver;
    private final Loads loads;

    /**
     * Admits and protects what it can.
     *
     * @param owed the demands that were carried before
     * @param held by demand, the backup paths that it has, with nulls
     * @param attempt by demand, a path for every fault, which nearly fit
     */
    Admission(Instance instance, BackupSearch search, BitSet owed, int[][][] held, int[][][] attempt) {
        this.instance = instance;
        this.solver = new DemandSolver(instance.graph, instance.options.weights(), search);
        this.loads = new Loads(instance.graph, instance.graph.usable);
        this.backups = new int[attempt.length][][];
        this.bottleneck = new int[attempt.length];
        owed.stream().forEach(this::carry);
        owed.stream().forEach(d -> bottleneck[d] = firstFull(d, arc -> !loads.hasRoom(Loads.HEALTHY, arc, 0)));
        protect(owed, held);
        BitSet admitted = new BitSet();
        for (int d = owed.nextClearBit(0); d < attempt.length; d = owed.nextClearBit(d + 1)) {
            Demand demand = carry(d);
            bottleneck[d] = firstFull(d, this::isEverFull);
            if (bottleneck[d] < 0) {
                admitted.set(d);
            } else {
                loads.protect(demand, backups[d], -1);
                loads.carry(demand, -1);
                backups[d] = null;
            }
        }
        protect(admitted, attempt);
    }

    /** Whether there was room for everything after all. */
    boolean isComplete() {
        return Arrays.stream(bottleneck).allMatch(arc -> arc < 0)
                && Arrays.stream(backups).flatMap(Arrays::stream).allMatch(path -> path != null);
    }

    private Demand carry(int d) {
        Demand demand = instance.demands.get(d);
        backups[d] = new int[demand.faults.size()][];
        loads.carry(demand, 1);
        loads.protect(demand, backups[d], 1);
        return demand;
    }

    private int firstFull(int d, IntPredicate full) {
        return Arrays.stream(instance.demands.get(d).primary)
                .filter(full)
                .findFirst()
                .orElse(-1);
    }

    private boolean isEverFull(int arc) {
        return IntStream.range(Loads.HEALTHY, instance.graph.scenarios()).anyMatch(s -> !loads.hasRoom(s, arc, 0));
    }

    /**
     * Gives the group its wishes, takes back those that overflow from the last demand on, and fills what room is left.
     */
    private void protect(BitSet group, int[][][] wishes) {
        group.stream().forEach(d -> replace(d, wishes[d].clone()));
        for (boolean dropped = true; dropped; ) {
            dropped = false;
            for (int d = group.length() - 1; d >= 0; d = group.previousSetBit(d - 1)) {
                dropped |= dropOverflowing(d);
            }
        }
        group.stream().filter(d -> Arrays.asList(backups[d]).contains(null)).forEach(this::fill);
    }

    private boolean dropOverflowing(int d) {
        Demand demand = instance.demands.get(d);
        int[][] kept = backups[d].clone();
        for (int f = 0; f < kept.length; f++) {
            Fault fault = demand.faults.get(f);
            int[] stub = demand.stub(fault);
            if (kept[f] != null
                    && Arrays.stream(kept[f]).anyMatch(a -> !loads.hasRoom(fault, a, 0) && !Ints.contains(stub, a))) {
                kept[f] = null;
            }
        }
        boolean changed = !Arrays.equals(kept, backups[d]);
        replace(d, kept);
        return changed;
    }

    private void fill(int d) {
        Demand demand = instance.demands.get(d);
        int[][] had = backups[d];
        loads.protect(demand, had, -1);
        int[][] found = solver.improve(demand, had, loads.barringFull());
        Arrays.setAll(found, f -> had[f] == null ? found[f] : had[f]);
        backups[d] = found;
        loads.protect(demand, found, 1);
    }

    private void replace(int d, int[][] paths) {
        loads.protect(instance.demands.get(d), backups[d], -1);
        backups[d] = paths;
        loads.protect(instance.demands.get(d), paths, 1);
    }
}
