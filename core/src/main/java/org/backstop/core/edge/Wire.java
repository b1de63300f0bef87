package org.backstop.core.edge;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.core.program.Layout;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.EthType;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;

/**
 * What an instrument may know of packets between switches, and where it may mark them without adding a byte.
 *
 * <p>Under the encapsulation {@code addresses}, a packet's Ethernet source is a <em>label address</em>: {@link
 * Layout#NO_LABEL}, or one that holds a label. Four of its bits are free for a <em>mark</em>, which must be off again
 * before a scheme's rule sees the packet. OpenFlow 1.3 writes a field whole, so that takes a rule for each address.
 */
public final class Wire {
    private static final int MARK_SHIFT = 20;
    private static final int HIGHEST_MARK = 15;
    private static final long MARK_BITS = (long) HIGHEST_MARK << MARK_SHIFT;
    /** The bits in which all label addresses agree. */
    private static final long PREFIX_BITS =
            Layout.TAG_MASK.toLong() & ~(Layout.LABEL_PREFIX.toLong() ^ Layout.NO_LABEL.toLong());

    private Wire() {}

    /** The packet's label address, without any mark; empty if its Ethernet source is still the sender's. */
    public static Optional<MacAddress> labelAddress(Packet packet) {
        long source = packet.get(Field.ETH_SRC);
        return (source & PREFIX_BITS) == Layout.LABEL_PREFIX.toLong()
                ? Optional.of(MacAddress.valueOf(source & ~MARK_BITS))
                : Optional.empty();
    }

    /** A label address with a mark from 1 to 15, or with 0 for none. */
    public static MacAddress marked(MacAddress labelAddress, int mark) {
        checkArgument(mark >= 0 && mark <= HIGHEST_MARK, "mark %s", mark);
        return MacAddress.valueOf((labelAddress.toLong() & ~MARK_BITS) | (long) mark << MARK_SHIFT);
    }

    /** Matches every label address that has this mark. */
    public static Criterion matchMark(int mark) {
        return Criteria.matchEthSrcMasked(
                marked(Layout.LABEL_PREFIX, mark), MacAddress.valueOf(PREFIX_BITS | MARK_BITS));
    }

    /** The EtherTypes that may lie under a label of the encapsulation {@code mpls}. */
    public static List<EthType> mplsPayloads() {
        return Arrays.stream(MplsCarrier.values()).map(MplsCarrier::payload).collect(toList());
    }

    /**
     * Matches the flow to which a stream's packet belongs on a link: all packets with its tag and its label or, without
     * a label, those of them that have the stream's addresses.
     */
    public static TrafficSelector flowOf(Stream stream, Packet packet) {
        Optional<MacAddress> address = labelAddress(packet);
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        if (packet.get(Field.MPLS_DEPTH) > 0) {
            match.matchEthType((short) packet.get(Field.ETH_TYPE))
                    .matchMplsLabel(MplsLabel.mplsLabel((int) packet.get(Field.MPLS_LABEL)));
        } else if (address.orElse(Layout.NO_LABEL).equals(Layout.NO_LABEL)) {
            match = stream.classifier().addresses().selectors().get(0);
        }
        address.ifPresent(match::matchEthSrc);
        return match.matchEthDst(MacAddress.valueOf(packet.get(Field.ETH_DST))).build();
    }
}
