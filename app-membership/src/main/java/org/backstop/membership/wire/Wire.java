package org.backstop.membership.wire;

import java.nio.ByteBuffer;
import org.backstop.core.traffic.GroupAddress;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;

/** Numbers and sums that reading and writing share. */
public final class Wire {
    /** IGMP's number among the IP protocols. */
    public static final int IGMP = 2;
    /** The ICMPv6 type of an MLD query. */
    public static final int MLD_QUERY = 130;
    /** The ICMPv6 type of an MLDv1 report. */
    public static final int MLD_V1_REPORT = 131;
    /** The ICMPv6 type of an MLDv1 leave. */
    public static final int MLD_DONE = 132;
    /** The ICMPv6 type of an MLDv2 report. */
    public static final int MLD_V2_REPORT = 143;

    static final int HOP_BY_HOP = 0;
    static final int ICMP6 = 58;
    static final int IGMP_QUERY = 0x11;
    static final int IGMP_V1_REPORT = 0x12;
    static final int IGMP_V2_REPORT = 0x16;
    static final int IGMP_LEAVE = 0x17;
    static final int IGMP_V3_REPORT = 0x22;
    static final int SUPPRESS_FLAG = 8;
    static final int BYTE_MANTISSA = 4;
    static final int SHORT_MANTISSA = 12;

    private Wire() {}

    /** The Ethernet address of a group. */
    static MacAddress macOf(IpAddress group) {
        return GroupAddress.of(group).mac();
    }

    /** The Internet checksum of what remains in the buffers. Only the last may have an odd length. */
    static int checksum(ByteBuffer... parts) {
        long sum = 0;
        for (ByteBuffer part : parts) {
            for (int i = 0; i < part.remaining(); i++) {
                sum += Byte.toUnsignedInt(part.get(part.position() + i)) << (i % 2 == 0 ? 8 : 0);
            }
        }
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >> 16);
        }
        return (int) ~sum & 0xffff;
    }

    /** What ICMPv6's checksum covers of the IPv6 header. */
    static ByteBuffer pseudoHeader(IpAddress source, IpAddress destination, int length) {
        return ByteBuffer.allocate(40)
                .put(source.toOctets())
                .put(destination.toOctets())
                .putInt(length)
                .putInt(ICMP6)
                .flip();
    }

    /** Reads a time code, which is a floating-point number if its top bit is set (RFC 3376, section 4.1.1). */
    static long fromCode(int code, int mantissaBits) {
        int implied = 1 << mantissaBits;
        return code < implied << 3
                ? code
                : (long) (implied | (code & (implied - 1))) << (((code >> mantissaBits) & 7) + 3);
    }

    /** The code for a time, rounded down. */
    static int toCode(long value, int mantissaBits) {
        int implied = 1 << mantissaBits;
        if (value < implied << 3) {
            return (int) value;
        }
        int exponent = Long.SIZE - 1 - Long.numberOfLeadingZeros(value) - mantissaBits - 3;
        return exponent > 7
                ? (implied << 4) - 1
                : (implied << 3) | (exponent << mantissaBits) | (int) ((value >> (exponent + 3)) & (implied - 1));
    }
}
