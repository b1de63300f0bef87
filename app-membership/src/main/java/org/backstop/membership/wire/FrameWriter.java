package org.backstop.membership.wire;

import java.nio.ByteBuffer;
import java.util.List;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpAddress;

/** Writes queries, and for simulated hosts reports, as IGMPv3 or MLDv2. Older hosts answer these queries too. */
public final class FrameWriter {
    /** So many IPv6 sources fit a query into the smallest MTU. */
    public static final int MOST_SOURCES = 64;

    private static final IpAddress ALL_SYSTEMS = IpAddress.valueOf("224.0.0.1");
    private static final IpAddress ALL_NODES = IpAddress.valueOf("ff02::1");
    private static final IpAddress IGMP_ROUTERS = IpAddress.valueOf("224.0.0.22");
    private static final IpAddress MLD_ROUTERS = IpAddress.valueOf("ff02::16");
    private static final int SHORTEST_FRAME = 60;
    private static final int LONGEST_FRAME = 1518;
    private static final int ROUTER_ALERT_V4 = 0x94040000;
    private static final long ROUTER_ALERT_V6 = 0x3a00_0502_0000_0100L;

    private FrameWriter() {}

    public static byte[] write(Query query) {
        boolean v4 = query.source().isIp4();
        ByteBuffer body = ByteBuffer.allocate(LONGEST_FRAME);
        if (v4) {
            body.put((byte) Wire.IGMP_QUERY)
                    .put((byte) Wire.toCode(query.responseMs() / 100, Wire.BYTE_MANTISSA))
                    .putShort((short) 0);
        } else {
            body.putInt(Wire.MLD_QUERY << 24).putInt(Wire.toCode(query.responseMs(), Wire.SHORT_MANTISSA) << 16);
        }
        body.put(query.group().toOctets())
                .put((byte) ((query.suppress() ? Wire.SUPPRESS_FLAG : 0) | query.robustness()))
                .put((byte) Wire.toCode(query.intervalMs() / 1000, Wire.BYTE_MANTISSA))
                .putShort((short) query.sources().size());
        query.sources().forEach(source -> body.put(source.toOctets()));
        IpAddress everyone = v4 ? ALL_SYSTEMS : ALL_NODES;
        return frame(query, query.isGeneral() ? everyone : query.group(), body.flip());
    }

    /** The records must fit one frame. */
    public static byte[] write(Report report) {
        boolean v4 = report.source().isIp4();
        ByteBuffer body = ByteBuffer.allocate(LONGEST_FRAME)
                .putInt((v4 ? Wire.IGMP_V3_REPORT : Wire.MLD_V2_REPORT) << 24)
                .putInt(report.records().size());
        for (GroupRecord record : report.records()) {
            body.put((byte) (List.of(GroupRecord.Type.values()).indexOf(record.type()) + 1))
                    .put((byte) 0)
                    .putShort((short) record.sources().size())
                    .put(record.group().toOctets());
            record.sources().forEach(source -> body.put(source.toOctets()));
        }
        return frame(report, v4 ? IGMP_ROUTERS : MLD_ROUTERS, body.flip());
    }

    /** Both protocols have their checksum in the third and fourth byte. */
    private static byte[] frame(Message message, IpAddress to, ByteBuffer body) {
        ByteBuffer out = ByteBuffer.allocate(2 * LONGEST_FRAME)
                .put(Wire.macOf(to).toBytes())
                .put(message.sourceMac().toBytes());
        if (message.vlan() != 0) {
            out.putShort(Ethernet.TYPE_VLAN).putShort((short) message.vlan());
        }
        if (to.isIp4()) {
            ByteBuffer header = ByteBuffer.allocate(24)
                    .putShort((short) 0x46c0) // six words, internetwork control
                    .putShort((short) (24 + body.remaining()))
                    .putInt(0x4000) // do not fragment
                    .put((byte) 1)
                    .put((byte) Wire.IGMP)
                    .putShort((short) 0)
                    .put(message.source().toOctets())
                    .put(to.toOctets())
                    .putInt(ROUTER_ALERT_V4)
                    .flip();
            out.putShort(Ethernet.TYPE_IPV4).put(header.putShort(10, (short) Wire.checksum(header)));
            body.putShort(2, (short) Wire.checksum(body));
        } else {
            out.putShort(Ethernet.TYPE_IPV6)
                    .putInt(6 << 28)
                    .putShort((short) (Long.BYTES + body.remaining()))
                    .put((byte) Wire.HOP_BY_HOP)
                    .put((byte) 1)
                    .put(message.source().toOctets())
                    .put(to.toOctets())
                    .putLong(ROUTER_ALERT_V6);
            body.putShort(2, (short) Wire.checksum(Wire.pseudoHeader(message.source(), to, body.remaining()), body));
        }
        out.put(body);
        byte[] frame = new byte[Math.max(SHORTEST_FRAME, out.position())];
        out.rewind().get(frame);
        return frame;
    }
}
