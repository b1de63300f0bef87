package org.backstop.core.traffic;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;

/**
 * Which packets are a stream, among those that enter by its source's port. A field that is empty takes any value.
 * Immutable.
 */
public final class Classifier {
    /** The EtherType of IPv4. */
    public static final int IPV4 = 0x0800;
    /** The EtherType of IPv6. */
    public static final int IPV6 = 0x86dd;
    /** The protocol number of TCP. */
    public static final int TCP = 6;
    /** The protocol number of UDP. */
    public static final int UDP = 17;
    /** What a switch shows as the protocol of every IPv6 fragment but the first. */
    public static final int IPV6_FRAGMENT = 44;

    static final Classifier ANY = new Classifier(new EnumMap<>(Field.class));

    /** Each holds an Integer, a MacAddress or an IpPrefix. */
    enum Field {
        VLAN,
        SOURCE_MAC,
        DESTINATION_MAC,
        ETH_TYPE,
        SOURCE,
        DESTINATION,
        PROTOCOL,
        SOURCE_PORT,
        DESTINATION_PORT,
        DSCP
    }

    private final Map<Field, Object> values;

    private Classifier(Map<Field, Object> values) {
        this.values = values;
    }

    /** With one field changed; null empties it. */
    Classifier with(Field field, Object value) {
        Map<Field, Object> changed = new EnumMap<>(Field.class);
        changed.putAll(values);
        changed.compute(field, (same, old) -> value);
        return new Classifier(changed);
    }

    private <T> Optional<T> get(Field field, Class<T> type) {
        return Optional.ofNullable(type.cast(values.get(field)));
    }

    /** 0 takes untagged and priority-tagged frames alike. */
    public Optional<Integer> vlan() {
        return get(Field.VLAN, Integer.class);
    }

    public Optional<MacAddress> sourceMac() {
        return get(Field.SOURCE_MAC, MacAddress.class);
    }

    /** Present where the IP destination does not name the receivers: for an Ethernet group, and behind a router. */
    public Optional<MacAddress> destinationMac() {
        return get(Field.DESTINATION_MAC, MacAddress.class);
    }

    public Optional<Integer> ethType() {
        return get(Field.ETH_TYPE, Integer.class);
    }

    public Optional<IpPrefix> source() {
        return get(Field.SOURCE, IpPrefix.class);
    }

    /** Present for every IP stream. */
    public Optional<IpPrefix> destination() {
        return get(Field.DESTINATION, IpPrefix.class);
    }

    public Optional<Integer> protocol() {
        return get(Field.PROTOCOL, Integer.class);
    }

    public Optional<Integer> sourcePort() {
        return get(Field.SOURCE_PORT, Integer.class);
    }

    public Optional<Integer> destinationPort() {
        return get(Field.DESTINATION_PORT, Integer.class);
    }

    public Optional<Integer> dscp() {
        return get(Field.DSCP, Integer.class);
    }

    public boolean isIpv4() {
        return destination().filter(IpPrefix::isIp4).isPresent();
    }

    public boolean isIpv6() {
        return destination().filter(IpPrefix::isIp6).isPresent();
    }

    /** Whether its packets all have one IP source and one IP destination. */
    public boolean isBetweenTwoAddresses() {
        return source().filter(Classifier::isOneAddress).isPresent()
                && destination().filter(Classifier::isOneAddress).isPresent();
    }

    private static boolean isOneAddress(IpPrefix prefix) {
        return prefix.prefixLength() == (prefix.isIp4() ? IpAddress.INET_BIT_LENGTH : IpAddress.INET6_BIT_LENGTH);
    }

    /** All packets between the same IP addresses, whatever their other headers. */
    public Classifier addresses() {
        return new Classifier(Maps.immutableEnumMap(Maps.filterKeys(
                values, field -> field == Field.ETH_TYPE || field == Field.SOURCE || field == Field.DESTINATION)));
    }

    /** Only the packets of one sender. */
    public Classifier sentBy(MacAddress sender) {
        return with(Field.SOURCE_MAC, sender);
    }

    /** Only the packets of one protocol. */
    public Classifier withProtocol(int protocol) {
        return with(Field.PROTOCOL, protocol);
    }

    /**
     * The fragments of its TCP or UDP packets as a switch sees them: with both ports 0, in the first fragment too.
     */
    public Classifier withoutPorts() {
        return with(Field.SOURCE_PORT, null).with(Field.DESTINATION_PORT, 0);
    }

    /** What it takes beside this classifier to catch the fragments of its packets. */
    public List<Classifier> fragments() {
        List<Classifier> fragments = new ArrayList<>(0);
        if (sourcePort().isPresent() || destinationPort().isPresent()) {
            fragments.add(withoutPorts());
        }
        if (isIpv6() && protocol().filter(protocol -> protocol != IPV6_FRAGMENT).isPresent()) {
            fragments.add(withoutPorts().with(Field.DESTINATION_PORT, null).withProtocol(IPV6_FRAGMENT));
        }
        return fragments;
    }

    /**
     * Whether some packet belongs to both. Requests to one port and replies from another do not count as such: a
     * packet that has both ports is a request.
     */
    public boolean overlaps(Classifier other) {
        if ((sourcePort().isPresent() && other.isRequest())
                || (other.sourcePort().isPresent() && isRequest())) {
            return false;
        }
        return values.entrySet().stream().allMatch(own -> {
            Object theirs = other.values.get(own.getKey());
            return theirs == null || covers(own.getValue(), theirs) || covers(theirs, own.getValue());
        });
    }

    private boolean isRequest() {
        return destinationPort().isPresent() && sourcePort().isEmpty();
    }

    /** Whether all packets of the other belong to this one. */
    public boolean contains(Classifier other) {
        return values.entrySet().stream().allMatch(own -> covers(own.getValue(), other.values.get(own.getKey())));
    }

    private static boolean covers(Object value, Object other) {
        return (value instanceof IpPrefix && other != null)
                ? ((IpPrefix) value).contains((IpPrefix) other)
                : value.equals(other);
    }

    /** Higher than that of any other classifier that contains it; at most 72 for IPv4, and 264 for IPv6. */
    public int specificity() {
        int bits = source().map(IpPrefix::prefixLength).orElse(0)
                + destination().map(IpPrefix::prefixLength).orElse(0);
        long others = values.values().stream()
                .filter(value -> !(value instanceof IpPrefix))
                .count();
        return bits + (int) others + (isRequest() ? 1 : 0);
    }

    /** The matches that together take its packets: two for VLAN 0, and otherwise one. */
    public List<TrafficSelector.Builder> selectors() {
        List<TrafficSelector.Builder> selectors = new ArrayList<>(List.of(selector()));
        vlan().ifPresent(vlan -> {
            selectors.get(0).matchVlanId(vlan == 0 ? VlanId.NONE : VlanId.vlanId(vlan.shortValue()));
            if (vlan == 0) {
                selectors.add(selector().matchVlanId(VlanId.vlanId((short) 0)));
            }
        });
        return selectors;
    }

    private TrafficSelector.Builder selector() {
        TrafficSelector.Builder match = DefaultTrafficSelector.builder();
        sourceMac().ifPresent(match::matchEthSrc);
        destinationMac().ifPresent(match::matchEthDst);
        ethType().ifPresent(type -> match.matchEthType(type.shortValue()));
        // A switch reports a prefix of length 0 as no match, and ONOS would take that for another rule.
        source().filter(prefix -> prefix.prefixLength() > 0)
                .ifPresent(isIpv4() ? match::matchIPSrc : match::matchIPv6Src);
        destination()
                .filter(prefix -> prefix.prefixLength() > 0)
                .ifPresent(isIpv4() ? match::matchIPDst : match::matchIPv6Dst);
        protocol().ifPresent(protocol -> match.matchIPProtocol(protocol.byteValue()));
        boolean tcp = protocol().equals(Optional.of(TCP));
        sourcePort().map(TpPort::tpPort).ifPresent(tcp ? match::matchTcpSrc : match::matchUdpSrc);
        destinationPort().map(TpPort::tpPort).ifPresent(tcp ? match::matchTcpDst : match::matchUdpDst);
        dscp().ifPresent(dscp -> match.matchIPDscp(dscp.byteValue()));
        return match;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Classifier && values.equals(((Classifier) other).values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
