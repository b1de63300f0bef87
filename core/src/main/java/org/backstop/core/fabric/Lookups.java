package org.backstop.core.fabric;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * The table lookups that some hops make in one switch, to tell which of them a patch can affect. They are indexed when
 * a patch first has a rule of some shape, by running the hops again. Safe for several threads.
 */
public final class Lookups {
    /** An index entry has a hop's position in these bits, and the top of a hash above them. */
    private static final long POSITION = Integer.MAX_VALUE;

    private final Fabric fabric;
    private final Switch at;
    private final List<Trace.Hop> hops;
    private final Map<Shape, long[]> indexes = new ConcurrentHashMap<>();

    /** The hops are at that switch of that fabric, and change no state. */
    public Lookups(Fabric fabric, Switch at, List<Trace.Hop> hops) {
        this.fabric = fabric;
        this.at = at;
        this.hops = hops;
    }

    /**
     * Gives the position of every hop that may go otherwise with a patch, some more than once.
     *
     * @param patched this fabric with one patch, which has something for this switch
     */
    public void forEachAffected(Fabric patched, IntConsumer position) {
        Tables patch = patched.tablesOf(at);
        if (patch.replacesAGroup()) {
            IntStream.range(0, hops.size()).forEach(position);
            return;
        }
        patch.forEachRule((shape, hash) -> {
            long[] index = indexes.computeIfAbsent(shape, this::index);
            long key = hash & ~POSITION;
            // Positions count from 1, so the search ends just before the first entry with the key.
            int first = -1 - Arrays.binarySearch(index, key);
            for (int i = first; i < index.length && (index[i] & ~POSITION) == key; i++) {
                position.accept((int) (index[i] & POSITION) - 1);
            }
        });
    }

    private long[] index(Shape shape) {
        Recorder recorder = new Recorder(shape);
        for (Trace.Hop hop : hops) {
            recorder.position++;
            fabric.process(at, hop.packet(), new Marks(), recorder);
        }
        return recorder.entries.build().sorted().toArray();
    }

    private static final class Recorder implements Egress {
        final LongStream.Builder entries = LongStream.builder();
        /** Counted from 1. */
        int position;

        private final Shape shape;

        Recorder(Shape shape) {
            this.shape = shape;
        }

        @Override
        public void lookingUp(int table, Packet packet) {
            if (table == shape.table) {
                entries.add((shape.hash(packet.values) & ~POSITION) | position);
            }
        }

        @Override
        public void forwarded(Arc arc, Packet packet) {}

        @Override
        public void delivered(Switch at, long port, Packet packet) {}
    }
}
