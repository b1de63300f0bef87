package org.backstop.core.fabric;

/** What the model knows of a packet. */
public enum Field {
    IN_PORT,
    METADATA,
    CT_MARK,
    /** Like the fields before it, it stays inside the switch. */
    TUNNEL_ID,
    ETH_SRC,
    ETH_DST,
    ETH_TYPE,
    /** Zero without a VLAN; otherwise the id plus {@link Packet#VLAN_PRESENT}. */
    VLAN_VID,
    VLAN_PCP,
    /** The VLAN header under the outermost one, packed. */
    INNER_VLAN,
    /** An IPv4 address, or the low half of an IPv6 one. */
    IP_SRC,
    IP_DST,
    IP_SRC_HIGH,
    IP_DST_HIGH,
    IP_PROTO,
    IP_DSCP,
    IP_TTL,
    /** Of TCP too. Both ports are 0 in a fragment, as Open vSwitch shows it. */
    UDP_SRC,
    UDP_DST,
    MPLS_DEPTH,
    MPLS_LABEL,
    MPLS_BOS,
    MPLS_TTL,
    /** The labels under the outermost one with their TTLs, packed. */
    INNER_MPLS
}
