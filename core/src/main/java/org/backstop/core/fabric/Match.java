package org.backstop.core.fabric;

import static com.google.common.base.Preconditions.checkArgument;

import org.backstop.core.program.Conntrack;
import org.onlab.packet.Ip4Prefix;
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
            case IPV4_DST:
                Ip4Prefix prefix = ((IPCriterion) criterion).ip().getIp4Prefix();
                Field field = criterion.type() == Criterion.Type.IPV4_SRC ? Field.IP_SRC : Field.IP_DST;
                put(field, Packet.unsigned(prefix.address()), ALL << (32 - prefix.prefixLength()));
                break;
            case IP_PROTO:
                put(Field.IP_PROTO, ((IPProtocolCriterion) criterion).protocol(), ALL);
                break;
            case IP_DSCP:
                put(Field.IP_DSCP, ((IPDscpCriterion) criterion).ipDscp(), ALL);
                break;
            case UDP_SRC:
                put(Field.UDP_SRC, ((UdpPortCriterion) criterion).udpPort().toInt(), ALL);
                break;
            case UDP_DST:
                put(Field.UDP_DST, ((UdpPortCriterion) criterion).udpPort().toInt(), ALL);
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

    /** Zero if the field is not matched. */
    long value(Field field) {
        return values[field.ordinal()];
    }
}
