package org.backstop.core.verify;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.traffic.Stream;

/**
 * What streams with a declared {@code mbps} put on each direction of each link, copies and detours included: in the
 * healthy network and under each failure that was tried. Loads add up, those of different schemes too. Immutable.
 */
public final class LinkLoads {
    /** No stream has a bandwidth. */
    public static final LinkLoads NONE = new LinkLoads(Map.of(), Map.of());

    /** Whole numbers, so that taking a stream's load away again leaves nothing behind. */
    private static final double BITS_PER_MBIT = 1e6;

    /** In bit/s: under {@link Failure#NONE} the loads, and under any other how they differ from those. */
    private final Map<Failure, Map<Arc, Long>> byFailure;

    /**
     * By failure, the loads of the streams that it leaves no receiver to reach. They take room, but cannot be harmed.
     */
    private final Map<Failure, Map<Arc, Long>> stranded;

    private final Supplier<Map<Arc, Failure>> highest = Suppliers.memoize(() -> findHighest(false));
    private final Supplier<Map<Arc, Failure>> worst = Suppliers.memoize(() -> findHighest(true));

    LinkLoads(Map<Failure, Map<Arc, Long>> byFailure, Map<Failure, Map<Arc, Long>> stranded) {
        this.byFailure = byFailure;
        this.stranded = stranded;
    }

    /** Zero if it has no declared bandwidth. */
    static long bitsPerSecond(Stream stream) {
        return Math.round(stream.spec().mbps().orElse(0.0) * BITS_PER_MBIT);
    }

    /** Adds to an entry, and leaves none for zero. */
    static void add(Map<Arc, Long> loads, Arc arc, long bits) {
        if (bits != 0) {
            loads.merge(arc, bits, (a, b) -> a + b == 0 ? null : a + b);
        }
    }

    public LinkLoads plus(LinkLoads other) {
        return isEmpty() ? other : plus(other, 1);
    }

    LinkLoads plus(LinkLoads other, int sign) {
        return other.isEmpty()
                ? this
                : new LinkLoads(sum(byFailure, other.byFailure, sign), sum(stranded, other.stranded, sign));
    }

    private static Map<Failure, Map<Arc, Long>> sum(
            Map<Failure, Map<Arc, Long>> first, Map<Failure, Map<Arc, Long>> second, int sign) {
        Map<Failure, Map<Arc, Long>> sum = new LinkedHashMap<>(first);
        second.forEach((failure, theirs) -> sum.compute(failure, (same, own) -> {
            Map<Arc, Long> both = own == null ? new HashMap<>() : new HashMap<>(own);
            theirs.forEach((arc, bits) -> add(both, arc, sign * bits));
            return both.isEmpty() ? null : both;
        }));
        return sum;
    }

    public boolean isEmpty() {
        return byFailure.isEmpty();
    }

    private long entry(Failure failure, Arc arc) {
        return byFailure.getOrDefault(failure, Map.of()).getOrDefault(arc, 0L);
    }

    /** Under a failure that was not tried, that of the healthy network. */
    public double mbps(Arc arc, Failure failure) {
        return (entry(Failure.NONE, arc) + (failure.isEmpty() ? 0 : entry(failure, arc))) / BITS_PER_MBIT;
    }

    /**
     * The highest load on the arc, with the first failure that causes it. A failure does not count if the arc then
     * carries only packets that have no receiver left.
     */
    public LinkLoad worst(Arc arc) {
        Failure failure = worst.get().getOrDefault(arc, Failure.NONE);
        return new LinkLoad(arc, failure, mbps(arc, failure));
    }

    private boolean isAllStranded(Failure failure, Arc arc) {
        return stranded.getOrDefault(failure, Map.of()).getOrDefault(arc, 0L)
                == entry(Failure.NONE, arc) + entry(failure, arc);
    }

    private Map<Arc, Failure> findHighest(boolean harmful) {
        Map<Arc, Long> most = new HashMap<>();
        Map<Arc, Failure> causes = new HashMap<>();
        byFailure.forEach((failure, changes) -> changes.forEach((arc, bits) -> {
            if (!failure.isEmpty() && bits > most.getOrDefault(arc, 0L) && !(harmful && isAllStranded(failure, arc))) {
                most.put(arc, bits);
                causes.put(arc, failure);
            }
        }));
        return causes;
    }

    /** Each case in which an arc carries more than it can: without a failure, or under one that changes its load. */
    public List<LinkLoad> overloads(Arc arc) {
        if (mbps(arc, highest.get().getOrDefault(arc, Failure.NONE))
                <= arc.traits().mbps()) {
            return List.of();
        }
        return byFailure.keySet().stream()
                .filter(failure -> entry(failure, arc) != 0)
                .map(failure -> new LinkLoad(arc, failure, mbps(arc, failure)))
                .filter(LinkLoad::isOverload)
                .collect(toList());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LinkLoads
                && byFailure.equals(((LinkLoads) other).byFailure)
                && stranded.equals(((LinkLoads) other).stranded);
    }

    @Override
    public int hashCode() {
        return byFailure.hashCode();
    }
}
