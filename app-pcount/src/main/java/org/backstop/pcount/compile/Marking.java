package org.backstop.pcount.compile;

import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.pcount.plan.Tuning;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onlab.packet.VlanId;
import org.onosproject.net.PortNumber;

/**
 * The values by which PCOUNT's rules know their packets. On a link a packet has one of two colours, as in RFC 9341.
 * Inside a switch its tunnel id, which no host can set, says where it is in PCOUNT's tables.
 */
public final class Marking {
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

    final Layout layout;
    final boolean labelVlans;
    private final int firstVlan;
    private final List<MplsLabel> labels;

    public Marking(Layout layout, Tuning tuning) {
        this.layout = layout;
        this.labelVlans = tuning.labelVlans;
        this.firstVlan = tuning.firstVlan;
        ProgramBuilder names = new ProgramBuilder(layout);
        this.labels = List.of(names.label("colour 0"), names.label("colour 1"));
    }

    /** The colour of a packet that had no VLAN. */
    VlanId vlan(int colour) {
        return VlanId.vlanId((short) (firstVlan + colour));
    }

    /** The colour of a packet with a VLAN of its own. Open vSwitch does not look past a second VLAN header. */
    MplsLabel label(int colour) {
        return labels.get(colour);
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
