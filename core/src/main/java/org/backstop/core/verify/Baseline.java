package org.backstop.core.verify;

import com.google.common.base.Suppliers;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * The way of a stream when nothing has failed, kept so that a failure needs only the differences walked: the hops
 * that the failure or a patch touches, and what follows from them until a copy is back on its old way.
 */
final class Baseline {
    /** A way that is longer than this before it rejoins is probably a loop, and is left to a full walk. */
    private static final int MOST_NEW_HOPS = 4096;

    final Probe probe;
    final Stream stream;
    final Trace trace;
    /** Whether the shortcut applies: the packet changed no switch's state, and nothing was wrong to begin with. */
    final boolean reusable;

    private final Packet sent;
    private final List<Trace.Hop> hops;
    /** The hops that follow from hop i are those up to, but not including, {@code end[i]}. */
    private final int[] end;
    /** The index of each hop's switch. */
    private final int[] switches;

    private final Map<Integer, Trace.Hop> byArc = new HashMap<>();
    private final List<Trace.Delivery> deliveries;

    private final Supplier<BitSet> labelBlind;

    Baseline(Fabric fabric, Probe probe) {
        this.probe = probe;
        this.stream = probe.stream;
        this.sent = probe.packet;
        Marks marks = new Marks();
        this.trace = fabric.send(stream, sent, marks);
        this.reusable = marks.changes() == 0 && trace.isSafe(probe.redundancy.copies());
        this.labelBlind = Suppliers.memoize(() -> LabelBlindness.of(fabric, trace));
        this.hops = trace.hops();
        this.switches = hops.stream().mapToInt(hop -> hop.at().index()).toArray();
        this.end = new int[hops.size()];
        for (int i = hops.size() - 1; i >= 0; i--) {
            Trace.Hop hop = hops.get(i);
            end[i] = Math.max(end[i], i + 1);
            if (hop.parent() != null) {
                end[hop.parent().index()] = Math.max(end[hop.parent().index()], end[i]);
                byArc.put(hop.arc().index(), hop);
            }
        }
        this.deliveries = trace.deliveries();
    }

    /** How much more often than the baseline another trace crosses each arc. */
    Map<Arc, Long> crossingsOf(Trace other) {
        Map<Arc, Long> crossings = new HashMap<>();
        other.arcs().forEach(arc -> LinkLoads.add(crossings, arc, 1));
        trace.arcs().forEach(arc -> LinkLoads.add(crossings, arc, -1));
        return crossings;
    }

    boolean serves(int receiver) {
        return trace.copies(receiver) > 0;
    }

    /** The receivers whose primary path, or one of two, the failure cuts, given the hops that it touches. */
    BitSet cut(Failure failure, BitSet touched) {
        BitSet behind = new BitSet(hops.size());
        for (int i = touched.nextSetBit(0); i >= 0; i = touched.nextSetBit(i + 1)) {
            Trace.Hop hop = hops.get(i);
            if (hop.arc() == null ? failure.contains(hop.at()) : failure.contains(hop.arc())) {
                behind.set(i, end[i]);
            }
        }
        BitSet cut = new BitSet();
        for (int i = 0; i < deliveries.size() && !behind.isEmpty(); i++) {
            if (behind.get(deliveries.get(i).hop().index())) {
                cut.set(deliveries.get(i).receiver());
            }
        }
        return cut;
    }

    /**
     * The copies that each receiver gets in a fabric that differs from the baseline's only at the touched hops; or null
     * if anything but loss happens, which takes a full walk to describe.
     *
     * @param crossings told how much more often than in the baseline each arc is crossed; null if nobody asks
     */
    int[] copies(Fabric fabric, BitSet touched, Report report, Map<Arc, Long> crossings) {
        return reusable ? new Rewalk(fabric, touched, crossings).run(report) : null;
    }

    private final class Rewalk implements Egress {
        private final Fabric fabric;
        private final BitSet touched;
        private final Map<Arc, Long> crossings;
        private final int[] copies = new int[stream.receivers().size()];
        private final BitSet kept = new BitSet(hops.size());
        private final Deque<Map.Entry<Switch, Packet>> pending = new ArrayDeque<>();
        private boolean odd;
        private int addedBytes;

        Rewalk(Fabric fabric, BitSet touched, Map<Arc, Long> crossings) {
            this.crossings = crossings;
            this.fabric = fabric;
            this.touched = touched;
        }

        int[] run(Report report) {
            Marks marks = new Marks();
            rejoin(0);
            for (int steps = 0; !pending.isEmpty() && !odd; steps++) {
                Map.Entry<Switch, Packet> next = pending.pop();
                fabric.process(next.getKey(), next.getValue(), marks, this);
                report.hops++;
                odd |= steps > MOST_NEW_HOPS || marks.changes() > 0;
            }
            for (Trace.Delivery copy : deliveries) {
                copies[copy.receiver()] += kept.get(copy.hop().index()) ? 1 : 0;
            }
            int due = probe.redundancy.copies();
            for (int count : copies) {
                odd |= count > due;
            }
            report.noteAddedBytes(stream, addedBytes);
            if (crossings != null) {
                forgetUnkept();
            }
            return odd ? null : copies;
        }

        /** What a hop of the baseline sent is not sent unless that hop was kept. */
        private void forgetUnkept() {
            for (int i = kept.nextClearBit(0); i < hops.size(); i = kept.nextClearBit(i + 1)) {
                for (int child = i + 1; child < end[i]; child = end[child]) {
                    LinkLoads.add(crossings, hops.get(child).arc(), -1);
                }
            }
        }

        /**
         * A copy is where and as it was in the baseline, so all that followed follows again, up to the touched hops.
         */
        private void rejoin(int first) {
            int from = first;
            for (int i = touched.nextSetBit(from); i >= 0 && i < end[first]; i = touched.nextSetBit(from)) {
                keep(from, i);
                pending.push(Map.entry(hops.get(i).at(), hops.get(i).packet()));
                from = end[i];
            }
            keep(from, end[first]);
        }

        /** The same for a copy that differs only in its label, up to the hops to which that may matter. */
        private void rejoinWithLabel(int first, Field field, long label) {
            BitSet blind = labelBlind.get();
            BitSet readers = fabric.readersOf(label);
            int from = first;
            for (int i = first; i < end[first]; i = Math.max(from, i + 1)) {
                if (!blind.get(i) || touched.get(i) || readers.get(switches[i])) {
                    Trace.Hop hop = hops.get(i);
                    keep(from, i);
                    pending.push(Map.entry(hop.at(), hop.packet().with(field, label)));
                    from = end[i];
                }
            }
            keep(from, end[first]);
        }

        private void keep(int from, int to) {
            int clash = kept.nextSetBit(from);
            odd |= clash >= 0 && clash < to;
            kept.set(from, to);
        }

        @Override
        public void forwarded(Arc arc, Packet packet) {
            addedBytes = Math.max(addedBytes, packet.addedBytes());
            if (crossings != null) {
                LinkLoads.add(crossings, arc, 1);
            }
            Trace.Hop known = byArc.get(arc.index());
            if (known != null && known.packet().sameHeaders(packet)) {
                rejoin(known.index());
            } else if (known != null && known.packet().sameHeadersButLabel(packet)) {
                rejoinWithLabel(known.index(), packet.labelField(), packet.get(packet.labelField()));
            } else {
                pending.push(Map.entry(arc.dst(), packet));
            }
        }

        @Override
        public void delivered(Switch at, long port, Packet packet) {
            int receiver = stream.receiverAt(at, port);
            if (receiver >= 0 && packet.isCleanCopy(sent, stream.receivers().get(receiver))) {
                copies[receiver]++;
            } else {
                odd = true;
            }
        }

        @Override
        public void dropped(Switch at, Drop why) {
            odd |= why.isDefect();
        }
    }
}
