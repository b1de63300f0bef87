package org.backstop.membership.impl;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.backstop.core.traffic.GroupAddress;
import org.backstop.core.traffic.LearnRange;
import org.backstop.membership.MembershipComponent;
import org.backstop.membership.learn.Mute;
import org.backstop.membership.learn.Ranges;
import org.backstop.membership.learn.Tuning;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.Report;
import org.junit.Test;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;

public class GateTest implements Gate.Sink {
    private static final MacAddress MAC = MacAddress.valueOf(2);

    private final Multiset<String> passed = HashMultiset.create();
    private final Gate gate = new Gate(this);
    private final Ranges ranges = new Ranges(List.of(LearnRange.of("239.2.0.0/16", null, null, null)), Set.of());
    private final Tuning tuning = new Tuning(MembershipComponent.defaults());

    @Override
    public void frame(ConnectPoint port, ByteBuffer frame) {
        passed.add("frame " + port.port());
    }

    @Override
    public void flooded(Mute what, ConnectPoint port) {
        passed.add(what + " " + port.port());
    }

    private boolean offer(int port, byte[] frame, long now) {
        return gate.offer(ConnectPoint.deviceConnectPoint("of:1/" + port), ByteBuffer.wrap(frame), ranges, tuning, now);
    }

    private static byte[] report(String from) {
        return FrameWriter.write(new Report(0, MAC, IpAddress.valueOf(from), List.of()));
    }

    private static byte[] datagram(String group) {
        Ethernet frame = new Ethernet()
                .setSourceMACAddress(MAC)
                .setDestinationMACAddress(GroupAddress.parse(group).mac())
                .setEtherType(Ethernet.TYPE_IPV4);
        return frame.setPayload(new IPv4().setSourceAddress("10.0.0.1").setDestinationAddress(group))
                .serialize();
    }

    @Test
    public void aFloodIsCutAtItsOwnPortAndToldOnce() {
        for (int i = 0; i < 20_000; i++) {
            assertTrue(offer(1, report("10.0.0.1"), 5000));
        }
        offer(2, report("10.0.0.2"), 5000);
        assertEquals(
                List.of(1000, 1, 1),
                List.of(passed.count("frame 1"), passed.count("REPORTS 1"), passed.count("frame 2")));
    }

    @Test
    public void aFastNewSenderIsNoFlood() {
        for (int i = 0; i < 20_000; i++) {
            assertTrue(offer(1, datagram("239.2.0.1"), 5000));
        }
        assertEquals(HashMultiset.create(List.of("frame 1")), passed);
    }

    @Test
    public void whatIsNotLearntIsLeftToOtherApps() {
        assertFalse(offer(1, datagram("239.3.0.1"), 5000));
        assertFalse(offer(1, report("fe80::1"), 5000));
    }
}
