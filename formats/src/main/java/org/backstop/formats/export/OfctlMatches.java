package org.backstop.formats.export;

import static com.google.common.base.Preconditions.checkArgument;

import org.backstop.core.program.Conntrack;
import org.onlab.packet.VlanId;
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

/** ONOS's criteria in the words of {@code ovs-ofctl}: all that the verifier knows. */
final class OfctlMatches {
    private OfctlMatches() {}

    static String of(Criterion criterion) {
        switch (criterion.type()) {
            case IN_PORT:
                return "in_port=" + OfctlActions.port(((PortCriterion) criterion).port());
            case METADATA:
                return "metadata=0x" + Long.toHexString(((MetadataCriterion) criterion).metadata());
            case ETH_SRC:
            case ETH_SRC_MASKED:
                return "dl_src=" + mac((EthCriterion) criterion);
            case ETH_DST:
            case ETH_DST_MASKED:
                return "dl_dst=" + mac((EthCriterion) criterion);
            case ETH_TYPE:
                return "dl_type=" + OfctlActions.ethType(((EthTypeCriterion) criterion).ethType());
            case VLAN_VID:
                return vlan(((VlanIdCriterion) criterion).vlanId());
            case VLAN_PCP:
                return "dl_vlan_pcp=" + ((VlanPcpCriterion) criterion).priority();
            case IPV4_SRC:
                return "nw_src=" + ((IPCriterion) criterion).ip();
            case IPV4_DST:
                return "nw_dst=" + ((IPCriterion) criterion).ip();
            case IPV6_SRC:
                return "ipv6_src=" + ((IPCriterion) criterion).ip();
            case IPV6_DST:
                return "ipv6_dst=" + ((IPCriterion) criterion).ip();
            case TCP_SRC:
                return "tcp_src=" + ((TcpPortCriterion) criterion).tcpPort().toInt();
            case TCP_DST:
                return "tcp_dst=" + ((TcpPortCriterion) criterion).tcpPort().toInt();
            case IP_PROTO:
                return "nw_proto=" + (((IPProtocolCriterion) criterion).protocol() & 0xff);
            case IP_DSCP:
                return "ip_dscp=" + ((IPDscpCriterion) criterion).ipDscp();
            case UDP_SRC:
                return "udp_src=" + ((UdpPortCriterion) criterion).udpPort().toInt();
            case UDP_DST:
                return "udp_dst=" + ((UdpPortCriterion) criterion).udpPort().toInt();
            case TUNNEL_ID:
                return "tun_id=0x" + Long.toHexString(((TunnelIdCriterion) criterion).tunnelId());
            case MPLS_LABEL:
                return "mpls_label=" + ((MplsCriterion) criterion).label().toInt();
            case MPLS_BOS:
                return "mpls_bos=" + (((MplsBosCriterion) criterion).mplsBos() ? 1 : 0);
            default:
                Object extension = criterion instanceof ExtensionCriterion
                        ? ((ExtensionCriterion) criterion).extensionSelector()
                        : null;
                checkArgument(extension instanceof Conntrack.Mark, "cannot export the match %s", criterion);
                return extension.toString();
        }
    }

    private static String mac(EthCriterion criterion) {
        return criterion.mac() + (criterion.mask() == null ? "" : "/" + criterion.mask());
    }

    private static String vlan(VlanId vlan) {
        if (vlan.equals(VlanId.ANY)) {
            return "vlan_tci=0x1000/0x1000";
        }
        return vlan.equals(VlanId.NONE) ? "vlan_tci=0x0000/0x1fff" : "dl_vlan=" + vlan.toShort();
    }
}
