package org.backstop.membership.impl;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.membership.learn.Mute;
import org.backstop.membership.learn.Ranges;
import org.backstop.membership.learn.Sender;
import org.backstop.membership.learn.Tuning;
import org.backstop.membership.wire.Datagram;
import org.backstop.membership.wire.FrameReader;
import org.backstop.membership.wire.MalformedException;
import org.backstop.membership.wire.Message;
import org.onosproject.net.ConnectPoint;

/** Decides on ONOS's packet threads, without waiting, which frames are ours and which of those go to the writer. */
final class Gate {
    private static final int BURST_S = 4;
    /** A new sender's packets keep coming until its rule is in; one of them is enough. */
    private static final long REPEAT_AFTER_MS = 1000;

    private static final int MOST_RECENT_SENDERS = 20_000;

    /** Where the gate sends what passes. */
    interface Sink {
        void frame(ConnectPoint port, ByteBuffer frame);

        void flooded(Mute what, ConnectPoint port);
    }

    private final Sink sink;
    private final Map<List<Object>, Bucket> buckets = new HashMap<>();
    private final Cache<Sender, Long> recent =
            CacheBuilder.newBuilder().maximumSize(MOST_RECENT_SENDERS).build();

    Gate(Sink sink) {
        this.sink = sink;
    }

    /** True if the frame is ours, whether it passes or not; no other app should then forward it. */
    boolean offer(ConnectPoint port, ByteBuffer frame, Ranges ranges, Tuning tuning, long now) {
        Sender sender = null;
        try {
            Optional<Message> read = FrameReader.read(frame);
            if (read.isEmpty()
                    || !ranges.has(read.get().source().version())
                    || !ranges.vlans().contains(read.get().vlan())) {
                return false;
            }
            if (read.get() instanceof Datagram) {
                sender = new Sender(port, (Datagram) read.get());
                if (!ranges.holds(sender)) {
                    return false;
                }
                Long seen = recent.getIfPresent(sender);
                if (seen != null && now - seen < REPEAT_AFTER_MS) {
                    return true;
                }
            }
        } catch (MalformedException e) {
            // The writer counts it, and it uses up the port's rate like any report.
            return pass(Mute.REPORTS, port, frame, tuning, now);
        }
        if (sender != null) {
            recent.put(sender, now);
        }
        return pass(sender == null ? Mute.REPORTS : Mute.SENDERS, port, frame, tuning, now);
    }

    private synchronized boolean pass(Mute kind, ConnectPoint port, ByteBuffer frame, Tuning tuning, long now) {
        Bucket own = buckets.computeIfAbsent(List.of(kind, port), key -> new Bucket());
        Bucket all = buckets.computeIfAbsent(List.of(kind), key -> new Bucket());
        if (own.take(tuning.maxRatePerPort, now) && all.take(tuning.maxRate, now)) {
            sink.frame(port, frame);
        } else if (now >= own.quietUntilMs) {
            own.quietUntilMs = now + REPEAT_AFTER_MS;
            sink.flooded(kind, port);
        }
        return true;
    }

    /** A leaky bucket, which starts empty. */
    private static final class Bucket {
        double level;
        long lastMs;
        long quietUntilMs = Long.MIN_VALUE;

        boolean take(int rate, long now) {
            level = Math.max(0, level - Math.max(0, now - lastMs) * rate / 1000.0);
            lastMs = now;
            boolean room = level + 1 <= BURST_S * rate;
            level += room ? 1 : 0;
            return room;
        }
    }
}
