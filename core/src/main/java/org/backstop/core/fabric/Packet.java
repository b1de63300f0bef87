package org.backstop.core.fabric;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.backstop.core.net.Endpoint;
import org.backstop.core.program.Layout;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.IpAddress;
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
    private static final int SHIM_BYTES = 4;
    private static final long LABEL_BITS = MplsLabel.MAX_MPLS;
    private static final long LABEL_PREFIX = Layout.LABEL_PREFIX.toLong() >>> 24;

    final long[] values;

    private Packet(long[] values) {
        this.values = values;
    }

    /** An ordinary packet as the stream's source sends it. */
    public static Packet of(Stream stream) {
        Classifier sample = stream.sample();
        Packet packet = blank();
        packet.set(Field.ETH_SRC, sample.sourceMac().orElseThrow().toLong());
        packet.set(Field.ETH_DST, stream.destinationMac().toLong());
        packet.set(Field.ETH_TYPE, sample.ethType().orElseThrow());
        sample.vlan().filter(vlan -> vlan != 0).ifPresent(vlan -> packet.set(Field.VLAN_VID, VLAN_PRESENT | vlan));
        sample.source().ifPresent(ip -> split(ip.address(), Field.IP_SRC_HIGH, Field.IP_SRC, packet::set));
        sample.destination().ifPresent(ip -> split(ip.address(), Field.IP_DST_HIGH, Field.IP_DST, packet::set));
        packet.set(Field.IP_PROTO, sample.protocol().orElse(0));
        packet.set(Field.IP_DSCP, sample.dscp().orElse(0));
        packet.set(Field.IP_TTL, USUAL_TTL);
        packet.set(Field.UDP_SRC, sample.sourcePort().orElse(0));
        packet.set(Field.UDP_DST, sample.destinationPort().orElse(0));
        return packet;
    }

    /** Gives the fields that hold an address: the low one alone for IPv4. */
    static void split(IpAddress address, Field high, Field low, ObjLongConsumer<Field> set) {
        if (address.isIp4()) {
            set.accept(low, unsigned(address.getIp4Address()));
        } else {
            ByteBuffer octets = ByteBuffer.wrap(address.toOctets());
            set.accept(high, octets.getLong());
            set.accept(low, octets.getLong());
        }
    }

    /** The fragments of this packet that a switch can tell apart: one for IPv4, two for IPv6, and otherwise none. */
    public List<Packet> fragments() {
        Packet first = with(Field.UDP_SRC, 0).with(Field.UDP_DST, 0);
        if (get(Field.ETH_TYPE) == Classifier.IPV6) {
            return List.of(first, first.with(Field.IP_PROTO, Classifier.IPV6_FRAGMENT));
        }
        return get(Field.ETH_TYPE) == Classifier.IPV4 ? List.of(first) : List.of();
    }

    boolean isFragment() {
        long protocol = get(Field.IP_PROTO);
        return protocol == Classifier.IPV6_FRAGMENT
                || ((protocol == Classifier.UDP || protocol == Classifier.TCP)
                        && get(Field.UDP_SRC) == 0
                        && get(Field.UDP_DST) == 0);
    }

    /** The bytes of labels and tags that count against a link's MTU; one VLAN tag does not. */
    public int addedBytes() {
        return SHIM_BYTES * (int) (get(Field.MPLS_DEPTH) + (get(Field.INNER_VLAN) == 0 ? 0 : 1));
    }

    /** Where its outermost label is, or would be. */
    public Field labelField() {
        return get(Field.MPLS_DEPTH) == 0 && get(Field.ETH_SRC) >>> 24 == LABEL_PREFIX
                ? Field.ETH_SRC
                : Field.MPLS_LABEL;
    }

    /** A copy with a label that no rule matches by its number, or writes. */
    public Packet withTracer() {
        Field field = labelField();
        return with(field, field == Field.ETH_SRC ? get(field) & ~LABEL_BITS : LABEL_BITS + 1);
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

    /** A copy without its outermost MPLS label, under which lies that EtherType. */
    public Packet withoutLabel(EthType payload) {
        Packet copy = copy();
        checkArgument(copy.popMpls(payload.toShort() & 0xffff), "%s has no label over %s", this, payload);
        return copy;
    }

    /** Whether the two would be the same on a cable. */
    public boolean sameHeaders(Packet other) {
        return Arrays.equals(values, FIRST_ON_WIRE, FIELDS, other.values, FIRST_ON_WIRE, FIELDS);
    }

    /** Whether they would be, if they had the same outermost label. */
    public boolean sameHeadersButLabel(Packet other) {
        int label = labelField().ordinal();
        return ((values[label] ^ other.values[label]) & ~LABEL_BITS) == 0
                && Arrays.equals(values, FIRST_ON_WIRE, label, other.values, FIRST_ON_WIRE, label)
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
                + (get(Field.IP_DST) == 0 || get(Field.IP_DST_HIGH) != 0
                        ? ""
                        : " for " + Ip4Address.valueOf((int) get(Field.IP_DST)));
    }
}
