package org.backstop.membership.wire;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.io.BaseEncoding;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.Test;
import org.onlab.packet.Data;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

public class FrameReaderTest {
    // What Linux sent when a socket joined and left, under each version.
    private static final String IGMP3_SOURCE =
            "01005e000016020000000001080046c0002c000040000102f9f40a000001e0000016940400002200dff000000001"
                    + "05000001ef0200010a000009";
    private static final String MLD2_JOIN =
            "33330000001602000000000186dd6000000000240001fe80000000000000000000fffe000001ff02000000000000"
                    + "00000000000000163a000502000001008f0070ed0000000104000000ff1e0000000000000000000000000001";
    private static final String IGMP2_JOIN =
            "01005e020001020000000001080046c00020000040000102eb130a000001ef020001940400001600fafbef020001";
    private static final String IGMP2_LEAVE =
            "01005e000002020000000001080046c00020000040000102fa140a000001e0000002940400001700f9fbef020001";
    private static final String MLD1_JOIN =
            "33330000000102000000000186dd6000000000200001fe80000000000000000000fffe000001ff1e000000000000"
                    + "00000000000000013a00050200000100830080eb00000000ff1e0000000000000000000000000001";
    private static final String MLD1_LEAVE =
            "33330000000202000000000186dd6000000000200001fe80000000000000000000fffe000001ff02000000000000"
                    + "00000000000000023a000502000001008400800600000000ff1e0000000000000000000000000001";

    private static byte[] bytes(String hex) {
        return BaseEncoding.base16().lowerCase().decode(hex);
    }

    private static Optional<Message> read(byte[] frame) throws MalformedException {
        return FrameReader.read(ByteBuffer.wrap(frame));
    }

    private static String record(String hex) throws MalformedException {
        GroupRecord record = ((Report) read(bytes(hex)).orElseThrow()).records().get(0);
        return record.dialect().protocolFor(record.group()) + " " + record.type() + " " + record.group() + " "
                + record.sources();
    }

    @Test
    public void readsWhatLinuxSends() throws MalformedException {
        assertEquals("IGMPv2 IS_EXCLUDE 239.2.0.1 []", record(IGMP2_JOIN));
        assertEquals("IGMPv2 TO_INCLUDE 239.2.0.1 []", record(IGMP2_LEAVE));
        assertEquals("IGMPv3 ALLOW 239.2.0.1 [10.0.0.9]", record(IGMP3_SOURCE));
        assertEquals("MLDv1 IS_EXCLUDE ff1e::1 []", record(MLD1_JOIN));
        assertEquals("MLDv1 TO_INCLUDE ff1e::1 []", record(MLD1_LEAVE));
        assertEquals("MLDv2 TO_EXCLUDE ff1e::1 []", record(MLD2_JOIN));
    }

    @Test
    public void aWrappedFrameIsReadHereAndNotByOnos() throws Exception {
        byte[] frame = bytes(IGMP2_JOIN.substring(0, 24) + "88a8000788a80000" + IGMP2_JOIN.substring(24));
        assertEquals(7, read(frame).orElseThrow().vlan());
        frame[frame.length - 1] ^= 1;
        assertTrue(Ethernet.deserializer().deserialize(frame, 0, frame.length).getPayload() instanceof Data);
    }

    private static Query query(String source, String group, String about, long responseMs) {
        return new Query(
                7,
                MacAddress.valueOf(2),
                IpAddress.valueOf(source),
                IpAddress.valueOf(group),
                List.of(IpAddress.valueOf(about)),
                true,
                responseMs,
                2,
                256_000);
    }

    @Test
    public void aQueryComesBackAsItWasWrittenAlsoWithLongTimes() throws MalformedException {
        for (Query sent : List.of(
                query("0.0.0.0", "239.2.0.1", "10.0.0.9", 24_800), query("fe80::1", "ff1e::1", "fd00::9", 40_000))) {
            Query got = (Query) read(FrameWriter.write(sent)).orElseThrow();
            assertEquals(
                    List.of(7, sent.group(), sent.sources(), true, sent.responseMs(), 2, 256_000L),
                    List.of(
                            got.vlan(),
                            got.group(),
                            got.sources(),
                            got.suppress(),
                            got.responseMs(),
                            got.robustness(),
                            got.intervalMs()));
        }
    }

    @Test
    public void aWrongBitOrAnEarlyEndIsMalformed() {
        for (String hex : List.of(IGMP2_JOIN, IGMP3_SOURCE, MLD1_JOIN, MLD2_JOIN)) {
            byte[] frame = bytes(hex);
            assertThrows(MalformedException.class, () -> read(Arrays.copyOf(frame, frame.length - 1)));
            frame[frame.length - 1] ^= 1;
            assertThrows(MalformedException.class, () -> read(frame));
        }
    }

    /** Half of the damaged frames get right checksums again, or the rest of the reader would never see them. */
    @Test
    public void damagedFramesAreReadOrRefusedAndNeverThrow() {
        List<byte[]> seeds = new ArrayList<>();
        List.of(IGMP2_JOIN, IGMP2_LEAVE, IGMP3_SOURCE, MLD1_JOIN, MLD1_LEAVE, MLD2_JOIN)
                .forEach(hex -> seeds.add(bytes(hex)));
        for (Query query :
                List.of(query("0.0.0.0", "239.2.0.1", "10.0.0.9", 100), query("fe80::1", "ff1e::1", "fd00::9", 100))) {
            byte[] tagged = FrameWriter.write(query);
            seeds.add(tagged);
            seeds.add(ByteBuffer.allocate(tagged.length - 4)
                    .put(tagged, 0, 12)
                    .put(tagged, 16, tagged.length - 16)
                    .array());
        }
        Random random = new Random(1);
        int read = 0;
        int refused = 0;
        for (int i = 0; i < 100_000; i++) {
            byte[] frame = seeds.get(random.nextInt(seeds.size())).clone();
            for (int n = random.nextInt(4); n >= 0; n--) {
                frame[random.nextInt(frame.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
            }
            if (random.nextBoolean()) {
                mendChecksums(ByteBuffer.wrap(frame));
            }
            try {
                Optional<Message> message =
                        read(random.nextInt(4) > 0 ? frame : Arrays.copyOf(frame, random.nextInt(frame.length + 20)));
                message.filter(Report.class::isInstance).ifPresent(report -> ((Report) report)
                        .records()
                        .forEach(record -> assertTrue(record.group().isMulticast())));
                read += message.isPresent() ? 1 : 0;
            } catch (MalformedException e) {
                refused++;
            }
        }
        assertTrue(read + " read, " + refused + " refused", read > 10_000 && refused > 10_000);
    }

    private static void mendChecksums(ByteBuffer frame) {
        if (frame.getShort(12) == 0x0800) {
            frame.putShort(24, (short) 0).putShort(40, (short) 0);
            frame.putShort(
                    24, (short) Wire.checksum(frame.duplicate().position(14).limit(38)));
            frame.putShort(40, (short) Wire.checksum(frame.duplicate().position(38)));
        } else if (frame.capacity() > 66) {
            ByteBuffer lengthAndType = ByteBuffer.allocate(8)
                    .putInt(frame.capacity() - 62)
                    .putInt(Wire.ICMP6)
                    .flip();
            frame.putShort(64, (short) 0);
            frame.putShort(64, (short) Wire.checksum(
                    frame.duplicate().position(22).limit(54),
                    lengthAndType,
                    frame.duplicate().position(62)));
        }
    }
}
