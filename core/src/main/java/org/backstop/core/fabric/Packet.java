package org.backstop.core.fabric;

import java.util.Arrays;
import org.backstop.core.net.Endpoint;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;

/** The headers of one packet. Immutable outside this package. */
@SuppressWarnings("EnumOrdinal") // an array by field copies and compares far faster than a map
public final class Packet {
    /** Set in {@link Field#VLAN_VID} when there is a VLAN header. */
    public static final int VLAN_PRESENT = 0x1000;

    private static final int FIELDS = Field.values().length;
    private static final int FIRST_ON_WIRE = Field.ETH_SRC.ordinal();
    private static final int MOST_LABELS = 3;
    private static final int USUAL_TTL = 64;
    private static final int ANY_PORT = 9;

    final long[] values;

    private Packet(long[] values) {
        this.values = values;
    }

    /** A UDP packet as the stream's source sends it. */
    public static Packet of(Stream stream) {
        Packet packet = new Packet(new long[FIELDS]);
        packet.set(Field.ETH_SRC, stream.source().mac().map(MacAddress::toLong).orElse(2L << 40));
        packet.set(Field.ETH_DST, stream.destinationMac().toLong());
        packet.set(Field.ETH_TYPE, Ethernet.TYPE_IPV4);
        packet.set(Field.IP_SRC, stream.source().ip().map(Packet::unsigned).orElse(0L));
        packet.set(Field.IP_DST, unsigned(stream.destination()));
        packet.set(Field.IP_PROTO, IPv4.PROTOCOL_UDP);
        packet.set(Field.IP_TTL, USUAL_TTL);
        packet.set(Field.UDP_SRC, ANY_PORT);
        packet.set(Field.UDP_DST, stream.spec().udpPort().orElse(ANY_PORT));
        return packet;
    }

    /** A packet whose fields are all zero. */
    public static Packet blank() {
        return new Packet(new long[FIELDS]);
    }

    static long unsigned(Ip4Address address) {
        return Integer.toUnsignedLong(address.toInt());
    }

    public long get(Field field) {
        return values[field.ordinal()];
    }

    /** A copy with one field changed. */
    public Packet with(Field field, long value) {
        Packet copy = copy();
        copy.set(field, value);
        return copy;
    }

    /** Whether the two would be the same on a cable. */
    public boolean sameHeaders(Packet other) {
        return Arrays.equals(values, FIRST_ON_WIRE, FIELDS, other.values, FIRST_ON_WIRE, FIELDS);
    }

    /** Whether they would be, if they had the same outermost label. */
    public boolean sameHeadersButLabel(Packet other) {
        int label = Field.MPLS_LABEL.ordinal();
        return Arrays.equals(values, FIRST_ON_WIRE, label, other.values, FIRST_ON_WIRE, label)
                && Arrays.equals(values, label + 1, FIELDS, other.values, label + 1, FIELDS);
    }

    /** Whether this is the sent packet as a receiver expects it: unchanged, or readdressed to that very receiver. */
    public boolean isCleanCopy(Packet sent, Endpoint receiver) {
        Packet expected = sent.with(Field.IP_TTL, get(Field.IP_TTL));
        if (receiver.mac().isPresent() && receiver.mac().get().toLong() == get(Field.ETH_DST)) {
            expected.set(Field.ETH_DST, get(Field.ETH_DST));
            if (receiver.ip().isPresent() && unsigned(receiver.ip().get()) == get(Field.IP_DST)) {
                expected.set(Field.IP_DST, get(Field.IP_DST));
            }
        }
        return sameHeaders(expected);
    }

    Packet copy() {
        return new Packet(values.clone());
    }

    /** A copy as it enters a switch. */
    Packet arriving(long port) {
        Packet copy = with(Field.IN_PORT, port);
        copy.set(Field.METADATA, 0);
        copy.set(Field.CT_MARK, 0);
        copy.set(Field.TUNNEL_ID, 0);
        return copy;
    }

    void set(Field field, long value) {
        values[field.ordinal()] = value;
    }

    /** False if the stack is full, in which case Open vSwitch drops the packet. */
    boolean pushMpls(long ethType) {
        long depth = get(Field.MPLS_DEPTH);
        if (depth == MOST_LABELS) {
            return false;
        }
        if (depth == 0) {
            set(Field.MPLS_TTL, get(Field.IP_TTL));
        } else {
            set(Field.INNER_MPLS, get(Field.INNER_MPLS) << 28 | get(Field.MPLS_LABEL) << 8 | get(Field.MPLS_TTL));
        }
        set(Field.MPLS_DEPTH, depth + 1);
        set(Field.MPLS_BOS, depth == 0 ? 1 : 0);
        set(Field.ETH_TYPE, ethType);
        return true;
    }

    /** False if there is no label, or if the Ethernet type given does not fit what is under it. */
    boolean popMpls(long ethType) {
        long depth = get(Field.MPLS_DEPTH) - 1;
        if (depth < 0 || (depth > 0) != isMpls(ethType)) {
            return false;
        }
        long inner = get(Field.INNER_MPLS);
        set(Field.MPLS_TTL, inner & 0xff);
        set(Field.MPLS_LABEL, inner >> 8 & MplsLabel.MAX_MPLS);
        set(Field.INNER_MPLS, inner >> 28);
        set(Field.MPLS_DEPTH, depth);
        set(Field.MPLS_BOS, depth == 1 ? 1 : 0);
        set(Field.ETH_TYPE, ethType);
        return true;
    }

    static boolean isMpls(long ethType) {
        return ethType == (Ethernet.MPLS_UNICAST & 0xffff) || ethType == (Ethernet.MPLS_MULTICAST & 0xffff);
    }

    /** False if there are two VLAN headers already, which is all that Open vSwitch handles. */
    boolean pushVlan() {
        boolean room = get(Field.INNER_VLAN) == 0;
        set(Field.INNER_VLAN, get(Field.VLAN_PCP) << 13 | get(Field.VLAN_VID));
        set(Field.VLAN_VID, VLAN_PRESENT);
        set(Field.VLAN_PCP, 0);
        return room;
    }

    void popVlan() {
        set(Field.VLAN_VID, get(Field.INNER_VLAN) & 0x1fff);
        set(Field.VLAN_PCP, get(Field.INNER_VLAN) >> 13);
        set(Field.INNER_VLAN, 0);
    }

    @Override
    public String toString() {
        return MacAddress.valueOf(get(Field.ETH_SRC)) + " > " + MacAddress.valueOf(get(Field.ETH_DST))
                + (get(Field.VLAN_VID) == 0 ? "" : " vlan " + (get(Field.VLAN_VID) - VLAN_PRESENT))
                + (get(Field.MPLS_DEPTH) == 0 ? "" : " label " + get(Field.MPLS_LABEL))
                + " for " + Ip4Address.valueOf((int) get(Field.IP_DST));
    }
}
