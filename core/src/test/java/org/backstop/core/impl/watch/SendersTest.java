package org.backstop.core.impl.watch;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.junit.Test;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketContextAdapter;

public class SendersTest {
    private static final MacAddress RELAY = MacAddress.valueOf("00:30:a7:00:00:01");
    private static final MacAddress OTHER = MacAddress.valueOf("00:30:a7:00:00:02");

    private final Network network = Networks.of("a-b");
    private final StreamSpec trip =
            StreamSpec.group("trip", "01:0c:cd:01:00:01", "a/9", List.of("b")).with(Header.VLAN, "0");
    private final Map<String, String> stored = new HashMap<>();
    private final Senders senders = new Senders(stored, stored::put, stored::remove);

    private Stream stream() {
        return Resolution.of(Traffic.of(List.of(trip)), network, spec -> Senders.of(spec, stored))
                .orThrow()
                .get(0);
    }

    /** Whether the frame was kept from other apps. */
    private boolean punt(MacAddress source, int vlan) {
        senders.listenTo(List.of(stream()));
        Ethernet frame = new Ethernet()
                .setSourceMACAddress(source)
                .setDestinationMACAddress(stream().destinationMac())
                .setVlanID((short) vlan)
                .setEtherType((short) 0x88b8);
        PacketContext context = new PacketContextAdapter(
                0, new DefaultInboundPacket(stream().source().location(), frame, ByteBuffer.allocate(0)), null, false);
        senders.process(context);
        return context.isHandled();
    }

    @Test
    public void theFirstFrameNamesTheSenderAndASecondSenderTakesThatBack() {
        assertFalse(punt(OTHER, 5));
        assertEquals(Optional.empty(), stream().sourceMac());
        assertTrue(punt(RELAY, 0));
        assertTrue(punt(RELAY, Ethernet.VLAN_UNTAGGED));
        assertEquals(Optional.of(RELAY), stream().sourceMac());
        assertTrue(punt(OTHER, 0));
        assertEquals(
                "it has several senders (00:30:a7:00:00:01, 00:30:a7:00:00:02); declare a stream for each,"
                        + " with sourceMac",
                stream().sender().whyUnknown());
    }

    @Test
    public void aSenderOutlastsAnEditButNotTheStream() {
        punt(RELAY, 0);
        senders.retain(List.of(trip.withScheme("other")));
        assertEquals(Optional.of(RELAY), stream().sourceMac());
        senders.retain(List.of());
        assertEquals(Optional.empty(), stream().sourceMac());
    }
}
