package org.backstop.pcount.compile;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.backstop.core.edge.Wire;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Packet;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.pcount.plan.Routes;
import org.backstop.pcount.plan.Tuning;
import org.onlab.packet.EthType;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onlab.packet.VlanId;
import org.onosproject.net.PortNumber;

/**
 * The values by which PCOUNT's rules know their packets. On a link a packet has one of two colours, as in RFC 9341.
 * The colour rides in its {@linkplain SourceColours label address} if it has one, and else in an {@link AddedHeader}
 * for which the link has room. Inside a switch its tunnel id, which no host can set, says where it is in PCOUNT's
 * tables.
 */
public final class Marking implements Routes.Colouring {
    /** How many colours there are. */
    public static final int COLOURS = 2;
    /** The Ethernet type of probes and pulses: IEEE 802's first for local experiments. */
    public static final short PROBE_TYPE = (short) 0x88b5;
    /** A port's number must fit a VLAN id, and one id is needed for {@link #BACK}. */
    public static final long HIGHEST_PORT = 4093;

    /** The tunnel id of a packet that a rule has sent to a port, whose number it has in an extra VLAN header. */
    static final long LEAVING = 0x5bL << 56;
    /** In the place of that number: the port by which the packet came. */
    static final VlanId BACK = VlanId.vlanId((short) (HIGHEST_PORT + 1));

    private static final long AT_PORT = LEAVING | 1L << 32;

    private static final long IN_TRANSIT = LEAVING | 2L << 32;

    final Layout layout;
    private final boolean labelVlans;
    private final int firstVlan;
    private final List<AddedHeader.Label> labels = new ArrayList<>();

    public Marking(Layout layout, Tuning tuning) {
        this.layout = layout;
        this.labelVlans = tuning.labelVlans;
        this.firstVlan = tuning.firstVlan;
        ProgramBuilder names = new ProgramBuilder(layout);
        for (EthType payload : Iterables.concat(Wire.mplsPayloads(), List.of(AddedHeader.MPLS))) {
            if (labelVlans && layout.linkMtu() >= mtuForLabels(payload.equals(AddedHeader.MPLS) ? 2 : 1)) {
                String over = " over " + payload.toShort();
                labels.add(new AddedHeader.Label(
                        payload, List.of(names.label("colour 0" + over), names.label("colour 1" + over))));
            }
        }
    }

    private int mtuForLabels(int count) {
        return layout.hostMtu() + count * AddedHeader.BYTES;
    }

    /** The headers that may carry a colour on a link or, with false, on a path. None costs a full-size packet. */
    List<AddedHeader> headers(boolean link) {
        List<AddedHeader> headers = new ArrayList<>(List.of(new AddedHeader.Vlan(firstVlan)));
        if (link) {
            headers.addAll(labels);
        }
        return headers;
    }

    @Override
    public Optional<String> obstacle(Packet packet, boolean link) {
        if (Wire.labelAddress(packet).isPresent() || packet.get(Field.VLAN_VID) == 0) {
            return Optional.empty();
        }
        return taggedObstacle((int) packet.get(Field.MPLS_DEPTH), link);
    }

    /** Why packets with a VLAN tag, that many MPLS labels and no label address get no colour, if they get none. */
    public Optional<String> taggedObstacle(int depth, boolean link) {
        if (!link || depth > 1) {
            return Optional.of(link ? "they have several labels" : "a path cannot colour them");
        }
        if (!labelVlans) {
            return Optional.of("labelVlans is off");
        }
        int needed = mtuForLabels(depth + 1);
        return layout.linkMtu() < needed ? Optional.of("their colour needs a linkMtu of " + needed) : Optional.empty();
    }

    @Override
    public Packet uncoloured(Packet packet) {
        long vlan = packet.get(Field.VLAN_VID) - Packet.VLAN_PRESENT;
        if (vlan >= firstVlan && vlan < firstVlan + COLOURS) {
            return packet.with(Field.VLAN_VID, 0);
        }
        for (AddedHeader.Label header : labels) {
            if (packet.get(Field.MPLS_DEPTH) > 0
                    && header.labels.contains(MplsLabel.mplsLabel((int) packet.get(Field.MPLS_LABEL)))) {
                return packet.withoutLabel(header.payload);
            }
        }
        return Wire.labelAddress(packet)
                .map(address -> packet.with(Field.ETH_SRC, address.toLong()))
                .orElse(packet);
    }

    /** The tunnel id of a packet in a scheme's tables that has come along a path with that colour. */
    static long inTransit(int colour) {
        return IN_TRANSIT | colour;
    }

    /** In the place of {@link #LEAVING}, for such a packet if it stays on the path. */
    static long leavingIn(int colour) {
        return LEAVING | (1 + colour);
    }

    /**
     * The metadata of such a packet, in the place of a scheme's own. When Open vSwitch recirculates, for conntrack or
     * after popping a label, it takes packets that differ only in their tunnel id for one.
     */
    static long metadataInTransit(long own, int colour) {
        return own ^ inTransit(colour);
    }

    static VlanId portAsVlan(PortNumber port) {
        return VlanId.vlanId((short) port.toLong());
    }

    /** The tunnel id of a packet on its way through PCOUNT's tables to that port. */
    static long boundFor(PortNumber port) {
        return AT_PORT | port.toLong();
    }

    /** The destination of a probe that the controller hands to the arc's first switch. */
    public MacAddress probe(Arc arc) {
        return address(1, arc.srcPort());
    }

    /** The destination of a pulse, which goes no further than the counter of the switch that it is handed to. */
    MacAddress pulse(PortNumber port, boolean upstream) {
        return address(upstream ? 2 : 3, port);
    }

    private MacAddress address(int kind, PortNumber port) {
        return MacAddress.valueOf(layout.tagPrefix().toLong() | (long) kind << 16 | port.toLong());
    }

    public Layout layout() {
        return layout;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Marking)) {
            return false;
        }
        Marking that = (Marking) other;
        return layout.equals(that.layout) && firstVlan == that.firstVlan && labelVlans == that.labelVlans;
    }

    @Override
    public int hashCode() {
        return firstVlan;
    }
}
