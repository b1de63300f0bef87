package org.backstop.disaster;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.junit.Test;
import org.onlab.packet.Ethernet;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.PacketContext;

public class PuntProcessorTest {
    private final AtomicLong clock = new AtomicLong(-5);
    private final AtomicInteger rechecks = new AtomicInteger();
    private final PuntProcessor processor = new PuntProcessor(rechecks::incrementAndGet, clock::get);

    private boolean blocks(Ethernet frame) {
        PacketContext context = new DefaultPacketContext(0, new DefaultInboundPacket(null, frame, null), null, false) {
            @Override
            public void send() {
                throw new AssertionError("a punted packet must not be sent on");
            }
        };
        processor.process(context);
        return context.isHandled();
    }

    private static Ethernet taggedBy(int slot) {
        return new Ethernet().setDestinationMACAddress(new ProgramBuilder(Layout.offline(slot)).tag("any"));
    }

    @Test
    public void aFloodIsBlockedAndAsksOnceInAWhile() {
        Ethernet punt = taggedBy(DisasterScheme.SLOT);
        for (int i = 0; i < 10_000; i++) {
            assertTrue(blocks(punt));
            clock.addAndGet(PuntProcessor.QUIET_NANOS / 1000);
        }
        assertEquals(10, rechecks.get());
    }

    @Test
    public void otherPacketsAreLeftAlone() {
        assertFalse(blocks(taggedBy(DisasterScheme.SLOT + 1)));
        assertFalse(blocks(null));
        assertEquals(0, rechecks.get());
    }
}
