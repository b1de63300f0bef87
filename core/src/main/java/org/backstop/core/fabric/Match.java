package org.backstop.core.fabric;

import static com.google.common.base.Preconditions.checkArgument;

import org.backstop.core.program.Conntrack;
import org.backstop.core.traffic.Classifier;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MplsLabel;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.EthTypeCriterion;
import org.onosproject.net.flow.criteria.ExtensionCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.IPDscpCriterion;
import org.onosproject.net.flow.criteria.IPProtocolCriterion;
import org.onosproject.net.flow.criteria.MetadataCriterion;
import org.onosproject.net.flow.criteria.MplsBosCriterion;
import org.onosproject.net.flow.criteria.MplsCriterion;
import org.onosproject.net.flow.criteria.PortCriterion;
import org.onosproject.net.flow.criteria.TcpPortCriterion;
import org.onosproject.net.flow.criteria.TunnelIdCriterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;
import org.onosproject.net.flow.criteria.VlanPcpCriterion;

/** A selector as a value and a mask per field. */
@SuppressWarnings("EnumOrdinal") // laid out as Packet is
final class Match {
    private static final long ALL = -1L;

    final long[] values = new long[Field.values().length];
    final long[] masks = new long[values.length];

    /** The EtherType and the protocol that its addresses and ports call for; 0 if it has none. */
    int ipType;

    int portProtocol;

    /** Throws {@link IllegalArgumentException} for a criterion that the model does not know. */
    Match(TrafficSelector selector) {
        selector.criteria().forEach(this::add);
    }

    private void add(Criterion criterion) {
        switch (criterion.type()) {
            case IN_PORT:
                put(Field.IN_PORT, ((PortCriterion) criterion).port().toLong(), ALL);
                break;
            case METADATA:
                put(Field.METADATA, ((MetadataCriterion) criterion).metadata(), ALL);
                break;
            case TUNNEL_ID:
                put(Field.TUNNEL_ID, ((TunnelIdCriterion) criterion).tunnelId(), ALL);
                break;
            case ETH_SRC:
            case ETH_SRC_MASKED:
                put(Field.ETH_SRC, (EthCriterion) criterion);
                break;
            case ETH_DST:
            case ETH_DST_MASKED:
                put(Field.ETH_DST, (EthCriterion) criterion);
                break;
            case ETH_TYPE:
                put(Field.ETH_TYPE, ((EthTypeCriterion) criterion).ethType().toShort() & 0xffff, ALL);
                break;
            case VLAN_VID:
                VlanId vlan = ((VlanIdCriterion) criterion).vlanId();
                long vid = vlan.equals(VlanId.NONE) ? 0 : Packet.VLAN_PRESENT | vlan.toShort();
                put(Field.VLAN_VID, vid, vlan.equals(VlanId.ANY) ? Packet.VLAN_PRESENT : ALL);
                break;
            case VLAN_PCP:
                put(Field.VLAN_PCP, ((VlanPcpCriterion) criterion).priority(), ALL);
                break;
            case IPV4_SRC:
            case IPV6_SRC:
                put(Field.IP_SRC_HIGH, Field.IP_SRC, ((IPCriterion) criterion).ip());
                break;
            case IPV4_DST:
            case IPV6_DST:
                put(Field.IP_DST_HIGH, Field.IP_DST, ((IPCriterion) criterion).ip());
                break;
            case IP_PROTO:
                put(Field.IP_PROTO, ((IPProtocolCriterion) criterion).protocol() & 0xff, ALL);
                break;
            case IP_DSCP:
                put(Field.IP_DSCP, ((IPDscpCriterion) criterion).ipDscp(), ALL);
                break;
            case UDP_SRC:
            case UDP_DST:
                putPort(
                        criterion.type() == Criterion.Type.UDP_SRC,
                        ((UdpPortCriterion) criterion).udpPort(),
                        Classifier.UDP);
                break;
            case TCP_SRC:
            case TCP_DST:
                putPort(
                        criterion.type() == Criterion.Type.TCP_SRC,
                        ((TcpPortCriterion) criterion).tcpPort(),
                        Classifier.TCP);
                break;
            case MPLS_LABEL:
                put(Field.MPLS_LABEL, ((MplsCriterion) criterion).label().toInt(), ALL);
                break;
            case MPLS_BOS:
                put(Field.MPLS_BOS, ((MplsBosCriterion) criterion).mplsBos() ? 1 : 0, ALL);
                break;
            default:
                Object extension = criterion instanceof ExtensionCriterion
                        ? ((ExtensionCriterion) criterion).extensionSelector()
                        : null;
                checkArgument(
                        extension instanceof Conntrack.Mark, "the verifier does not know the match %s", criterion);
                put(Field.CT_MARK, ((Conntrack.Mark) extension).mark(), ALL);
        }
    }

    private void putPort(boolean source, TpPort port, int protocol) {
        put(source ? Field.UDP_SRC : Field.UDP_DST, port.toInt(), ALL);
        portProtocol = protocol;
    }

    private void put(Field high, Field low, IpPrefix prefix) {
        Packet.split(
                IpAddress.makeMaskPrefix(prefix.version(), prefix.prefixLength()),
                high,
                low,
                (field, mask) -> masks[field.ordinal()] = mask);
        Packet.split(prefix.address(), high, low, (field, value) -> values[field.ordinal()] = value);
        ipType = prefix.isIp4() ? Classifier.IPV4 : Classifier.IPV6;
    }

    private void put(Field field, EthCriterion criterion) {
        put(
                field,
                criterion.mac().toLong(),
                criterion.mask() == null ? ALL : criterion.mask().toLong());
    }

    private void put(Field field, long value, long mask) {
        values[field.ordinal()] = value & mask;
        masks[field.ordinal()] = mask;
    }

    boolean uses(Field field) {
        return masks[field.ordinal()] != 0;
    }

    /** Whether it tells labels in the Ethernet source apart by some of their bits. */
    boolean masksLabels() {
        long mask = masks[Field.ETH_SRC.ordinal()];
        return mask != ALL && (mask & MplsLabel.MAX_MPLS) != 0;
    }

    /** Zero if the field is not matched. */
    long value(Field field) {
        return values[field.ordinal()];
    }
}
