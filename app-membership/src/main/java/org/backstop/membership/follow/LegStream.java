package org.backstop.membership.follow;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.EthTypeCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.IPDscpCriterion;
import org.onosproject.net.flow.criteria.IPProtocolCriterion;
import org.onosproject.net.flow.criteria.TcpPortCriterion;
import org.onosproject.net.flow.criteria.UdpPortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;

/**
 * Turns a leg into a stream. The stream may take fewer packets than the selector, as a demand takes only IP and leaves
 * ARP to the intent's own rules; it must never open a way that the intent does not.
 */
final class LegStream {
    private final Leg leg;
    private final Optional<MacAddress> destinationMac;
    private final Optional<IpPrefix> destination;
    private final Optional<Integer> ethType;

    LegStream(Leg leg) {
        this.leg = leg;
        this.destinationMac = find(Criterion.Type.ETH_DST, EthCriterion.class).map(EthCriterion::mac);
        this.destination = find(Criterion.Type.IPV4_DST, IPCriterion.class)
                .or(() -> find(Criterion.Type.IPV6_DST, IPCriterion.class))
                .map(IPCriterion::ip);
        this.ethType = find(Criterion.Type.ETH_TYPE, EthTypeCriterion.class)
                .map(type -> Short.toUnsignedInt(type.ethType().toShort()));
    }

    private <T> Optional<T> find(Criterion.Type type, Class<T> kind) {
        return Optional.ofNullable(kind.cast(leg.selector.getCriterion(type)));
    }

    /** Throws {@link BadInputException} with the reason if there can be none. */
    StreamSpec spec(String name, Network network) {
        StreamSpec spec = ends(name);
        for (Criterion criterion : leg.selector.criteria()) {
            spec = narrowed(spec, criterion);
        }
        Stream stream = Followed.bind(List.of(spec), network).get(0);
        if (ethType.isPresent() && !ethType.equals(stream.classifier().ethType())) {
            throw new BadInputException(String.format(
                    "its selector takes EtherType 0x%04x, and a demand takes IPv4, or IPv6 if an address says so",
                    ethType.get()));
        }
        if (destinationMac.filter(mac -> !mac.equals(stream.destinationMac())).isPresent()
                || !stream.receivers().stream().allMatch(end -> leg.egresses.contains(end.location()))) {
            throw new BadInputException("the Ethernet destination in its selector is not that of its receiver");
        }
        return spec;
    }

    private StreamSpec ends(String name) {
        String source = Followed.nameOf(leg.ingress);
        List<String> receivers =
                leg.egresses.stream().map(Followed::nameOf).sorted().collect(toList());
        if (destination.filter(IpPrefix::isMulticast).isPresent()) {
            IpPrefix groups = destination.get();
            if (!groups.equals(groups.address().toIpPrefix())) {
                throw new BadInputException("its selector takes the range " + groups + ", and a stream has one group");
            }
            return StreamSpec.group(name, groups.address().toString(), source, receivers);
        }
        if (destinationMac.filter(mac -> mac.isMulticast() || mac.isBroadcast()).isPresent()) {
            return StreamSpec.group(name, destinationMac.get().toString(), source, receivers);
        }
        if (receivers.size() != 1) {
            throw new BadInputException("it has several egress ports, and its selector names no multicast address");
        }
        return StreamSpec.demand(
                name, source, destinationMac.map(Object::toString).orElse(receivers.get(0)));
    }

    private static StreamSpec narrowed(StreamSpec spec, Criterion criterion) {
        boolean ipGroup = spec.groupAddress().filter(to -> to.ip().isPresent()).isPresent();
        switch (criterion.type()) {
            case IN_PORT: // ONOS puts the ingress port in its place
            case ETH_DST:
                return spec;
            case ETH_TYPE:
                return spec.kind() == StreamKind.DEMAND || ipGroup
                        ? spec
                        : with(
                                spec,
                                Header.ETH_TYPE,
                                ((EthTypeCriterion) criterion).ethType().toShort() & 0xffff);
            case ETH_SRC:
                return with(spec, Header.SOURCE_MAC, ((EthCriterion) criterion).mac());
            case VLAN_VID:
                VlanId vlan = ((VlanIdCriterion) criterion).vlanId();
                if (vlan.equals(VlanId.ANY)) {
                    throw cannotMatch(criterion);
                }
                return with(spec, Header.VLAN, Math.max(0, vlan.toShort()));
            case IPV4_SRC:
            case IPV6_SRC:
                return with(spec, Header.SOURCE_PREFIX, ((IPCriterion) criterion).ip());
            case IPV4_DST:
            case IPV6_DST:
                return ipGroup ? spec : with(spec, Header.DESTINATION_PREFIX, ((IPCriterion) criterion).ip());
            case IP_PROTO:
                return with(spec, Header.PROTOCOL, ((IPProtocolCriterion) criterion).protocol() & 0xff);
            case IP_DSCP:
                return with(spec, Header.DSCP, ((IPDscpCriterion) criterion).ipDscp());
            case UDP_DST:
                return with(
                        spec,
                        Header.UDP_PORT,
                        ((UdpPortCriterion) criterion).udpPort().toInt());
            case TCP_DST:
                return with(
                        spec,
                        Header.TCP_PORT,
                        ((TcpPortCriterion) criterion).tcpPort().toInt());
            default:
                throw cannotMatch(criterion);
        }
    }

    private static StreamSpec with(StreamSpec spec, Header header, Object value) {
        return spec.with(header, value.toString());
    }

    private static BadInputException cannotMatch(Criterion criterion) {
        return new BadInputException("its selector has " + criterion + ", which a stream cannot match");
    }
}
