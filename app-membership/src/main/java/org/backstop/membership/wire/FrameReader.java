package org.backstop.membership.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.backstop.membership.wire.GroupRecord.Dialect;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;

/**
 * Reads IGMP (RFC 2236 and 3376), MLD (RFC 2710 and 3810) and the headers of multicast datagrams. ONOS's own classes
 * know no MLD, and check neither sums nor lengths.
 */
public final class FrameReader {
    private static final IpPrefix LINK_LOCAL = IpPrefix.valueOf("fe80::/10");
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int FRAGMENT_BITS = 0x3fff;

    private final ByteBuffer in;
    private IpAddress.Version version;
    private int vlan;
    private MacAddress destinationMac;
    private MacAddress sourceMac;
    private IpAddress source;
    private IpAddress destination;
    /** Whether the headers have said IGMP or MLD, after which a frame that ends early is a fault. */
    private boolean claimed;

    private FrameReader(ByteBuffer frame) {
        this.in = frame.slice();
    }

    /** Empty for a frame that has nothing to do with membership. */
    public static Optional<Message> read(ByteBuffer frame) throws MalformedException {
        FrameReader reader = new FrameReader(frame);
        try {
            return reader.ethernet();
        } catch (BufferUnderflowException e) {
            require(!reader.claimed, "it is shorter than it says");
            return Optional.empty();
        }
    }

    /** Whether the frame is in the two service tags that the app's rules put round what they send up. */
    public static boolean isWrapped(ByteBuffer frame) {
        ByteBuffer whole = frame.slice();
        return whole.limit() >= 18
                && whole.getShort(12) == Ethernet.TYPE_QINQ
                && whole.getShort(16) == Ethernet.TYPE_QINQ;
    }

    private Optional<Message> ethernet() throws MalformedException {
        boolean wrapped = isWrapped(in);
        destinationMac = MacAddress.valueOf(bytes(MacAddress.MAC_ADDRESS_LENGTH));
        sourceMac = MacAddress.valueOf(bytes(MacAddress.MAC_ADDRESS_LENGTH));
        short type = in.getShort();
        if (type == Ethernet.TYPE_VLAN || wrapped) {
            vlan = u16() & 0xfff;
            skip(wrapped ? Ethernet.VLAN_HEADER_LENGTH : 0);
            type = in.getShort();
        }
        if (vlan == 0xfff || (type != Ethernet.TYPE_IPV4 && type != Ethernet.TYPE_IPV6)) {
            return Optional.empty();
        }
        version = type == Ethernet.TYPE_IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6;
        return type == Ethernet.TYPE_IPV4 ? ipv4() : ipv6();
    }

    private Optional<Message> ipv4() throws MalformedException {
        int start = in.position();
        int first = u8();
        skip(1);
        int length = u16();
        skip(2);
        boolean fragment = (u16() & FRAGMENT_BITS) != 0;
        int ttl = u8();
        claimed = u8() == Wire.IGMP;
        skip(2);
        source = address();
        destination = address();
        if (!claimed) {
            return datagram();
        }
        int header = 4 * (first & 0xf);
        require(first >> 4 == 4 && header >= IPV4_HEADER && length >= header, "its IP header is wrong");
        skip(header - IPV4_HEADER);
        require(Wire.checksum(in.duplicate().flip().position(start)) == 0, "its IP checksum is wrong");
        require(!fragment, "it is a fragment");
        require(ttl == 1, "its TTL is not 1");
        endAt(start + length);
        require(Wire.checksum(in) == 0, "its checksum is wrong");
        return igmp();
    }

    private Optional<Message> igmp() throws MalformedException {
        int type = u8();
        int code = u8();
        skip(2);
        switch (type) {
            case Wire.IGMP_QUERY:
                IpAddress group = address();
                return query(group, 100 * (in.hasRemaining() ? Wire.fromCode(code, Wire.BYTE_MANTISSA) : code));
            case Wire.IGMP_V1_REPORT:
                return olderReport(Dialect.JOINS, GroupRecord.Type.IS_EXCLUDE);
            case Wire.IGMP_V2_REPORT:
                return olderReport(Dialect.LEAVES, GroupRecord.Type.IS_EXCLUDE);
            case Wire.IGMP_LEAVE:
                return olderReport(Dialect.LEAVES, GroupRecord.Type.TO_INCLUDE);
            case Wire.IGMP_V3_REPORT:
                return report();
            default:
                return Optional.empty();
        }
    }

    private Optional<Message> ipv6() throws MalformedException {
        int start = in.position();
        int first = u8();
        skip(3);
        int length = u16();
        int next = u8();
        int hopLimit = u8();
        source = address();
        destination = address();
        if (next == Wire.HOP_BY_HOP) {
            next = u8();
            skip(8 * u8() + 6);
        }
        int type = next == Wire.ICMP6 ? Byte.toUnsignedInt(in.duplicate().get()) : 0;
        claimed = (type >= Wire.MLD_QUERY && type <= Wire.MLD_DONE) || type == Wire.MLD_V2_REPORT;
        if (!claimed) {
            return datagram();
        }
        require(first >> 4 == 6, "its IP header is wrong");
        require(hopLimit == 1, "its hop limit is not 1");
        // A host reports from :: until its own address is confirmed (RFC 3590).
        require(
                LINK_LOCAL.contains(source) || (source.isZero() && type != Wire.MLD_QUERY),
                "its source is not link-local");
        endAt(start + IPV6_HEADER + length);
        require(
                Wire.checksum(Wire.pseudoHeader(source, destination, in.remaining()), in) == 0,
                "its checksum is wrong");
        skip(4);
        return mld(type);
    }

    private Optional<Message> mld(int type) throws MalformedException {
        if (type == Wire.MLD_V2_REPORT) {
            return report();
        }
        int code = u16();
        skip(2);
        if (type == Wire.MLD_QUERY) {
            IpAddress group = address();
            return query(group, in.hasRemaining() ? Wire.fromCode(code, Wire.SHORT_MANTISSA) : code);
        }
        return olderReport(
                Dialect.LEAVES, type == Wire.MLD_DONE ? GroupRecord.Type.TO_INCLUDE : GroupRecord.Type.IS_EXCLUDE);
    }

    private Optional<Message> query(IpAddress group, long responseMs) throws MalformedException {
        require(group.isZero() || group.isMulticast(), "its group is not a multicast address");
        boolean older = !in.hasRemaining();
        int flags = older ? 0 : u8();
        long intervalMs = older ? 0 : 1000 * Wire.fromCode(u8(), Wire.BYTE_MANTISSA);
        List<IpAddress> sources = sources(older ? 0 : u16());
        boolean suppress = (flags & Wire.SUPPRESS_FLAG) != 0;
        return Optional.of(
                new Query(vlan, sourceMac, source, group, sources, suppress, responseMs, flags & 7, intervalMs));
    }

    private Optional<Message> olderReport(Dialect dialect, GroupRecord.Type type) throws MalformedException {
        return Optional.of(
                new Report(vlan, sourceMac, source, List.of(new GroupRecord(dialect, type, group(), List.of()))));
    }

    private Optional<Message> report() throws MalformedException {
        skip(2);
        List<GroupRecord> records = new ArrayList<>();
        for (int left = u16(); left > 0; left--) {
            int type = u8();
            int auxiliaryWords = u8();
            int count = u16();
            IpAddress group = group();
            List<IpAddress> sources = sources(count);
            skip(4 * auxiliaryWords);
            // Both RFCs have a record of an unknown type passed over.
            if (type >= 1 && type <= GroupRecord.Type.values().length) {
                records.add(new GroupRecord(Dialect.SOURCES, GroupRecord.Type.values()[type - 1], group, sources));
            }
        }
        return Optional.of(new Report(vlan, sourceMac, source, records));
    }

    /** A packet on its way between switches has a tag for its Ethernet destination, and so is no sender's. */
    private Optional<Message> datagram() {
        boolean sent = destination.isMulticast()
                && destinationMac.equals(Wire.macOf(destination))
                && !source.isZero()
                && !source.isMulticast()
                && (sourceMac.toBytes()[0] & 1) == 0
                && !sourceMac.equals(MacAddress.ZERO);
        return sent ? Optional.of(new Datagram(vlan, sourceMac, source, destination)) : Optional.empty();
    }

    private IpAddress group() throws MalformedException {
        IpAddress group = address();
        require(group.isMulticast(), "its group is not a multicast address");
        return group;
    }

    private List<IpAddress> sources(int count) throws MalformedException {
        List<IpAddress> sources = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            IpAddress address = address();
            require(!address.isMulticast(), "one of its sources is a multicast address");
            sources.add(address);
        }
        return sources;
    }

    private IpAddress address() {
        return IpAddress.valueOf(version, bytes(IpAddress.byteLength(version)));
    }

    /** Leaves out Ethernet's padding. */
    private void endAt(int end) throws MalformedException {
        require(end >= in.position() && end <= in.limit(), "it is shorter than it says");
        in.limit(end);
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }

    private void skip(int count) {
        if (count > in.remaining()) {
            throw new BufferUnderflowException();
        }
        in.position(in.position() + count);
    }

    private int u8() {
        return Byte.toUnsignedInt(in.get());
    }

    private int u16() {
        return Short.toUnsignedInt(in.getShort());
    }

    private static void require(boolean fine, String cause) throws MalformedException {
        if (!fine) {
            throw new MalformedException(cause);
        }
    }
}
