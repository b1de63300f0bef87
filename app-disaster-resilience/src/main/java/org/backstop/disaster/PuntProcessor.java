package org.backstop.disaster;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.backstop.core.program.Layout;
import org.onlab.packet.Ethernet;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;

/**
 * Takes the packets that met a second failure. Splicing never waits for them, so they only say "look at the ports
 * again". A flood costs a comparison and a clock reading per packet, queues nothing, and reaches no other app.
 */
final class PuntProcessor implements PacketProcessor {
    static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Runnable recheck;
    private final LongSupplier nanos;
    private final AtomicLong quietUntil;

    PuntProcessor(Runnable recheck, LongSupplier nanos) {
        this.recheck = recheck;
        this.nanos = nanos;
        this.quietUntil = new AtomicLong(nanos.getAsLong());
    }

    @Override
    public void process(PacketContext context) {
        Ethernet frame = context.inPacket().parsed();
        if (frame == null || !Layout.isTag(frame.getDestinationMAC(), DisasterScheme.SLOT)) {
            return;
        }
        context.block();
        long now = nanos.getAsLong();
        long until = quietUntil.get();
        if (now - until >= 0 && quietUntil.compareAndSet(until, now + QUIET_NANOS)) {
            recheck.run();
        }
    }
}
