package org.backstop.detour.plan;

import com.google.common.primitives.Ints;
import java.util.Arrays;

/** A primary path with a backup path, or null, per hop: what an earlier or a loaded plan has for a demand. */
final class Paths {
    final int[] primary;
    final int[][] byHop;

    Paths(int[] primary, int[][] byHop) {
        this.primary = primary;
        this.byHop = byHop;
    }

    /** In another snapshot's indexes, given each arc's new index or -1; null if the primary path is gone. */
    Paths translate(int[] arcs) {
        int[] moved = translate(primary, arcs);
        return moved == null
                ? null
                : new Paths(
                        moved,
                        Arrays.stream(byHop).map(path -> translate(path, arcs)).toArray(int[][]::new));
    }

    private static int[] translate(int[] path, int[] arcs) {
        int[] moved =
                path == null ? null : Arrays.stream(path).map(arc -> arcs[arc]).toArray();
        return moved == null || Ints.contains(moved, -1) ? null : moved;
    }

    boolean sameAs(Paths other) {
        return other != null && Arrays.equals(primary, other.primary) && Arrays.deepEquals(byHop, other.byHop);
    }
}
