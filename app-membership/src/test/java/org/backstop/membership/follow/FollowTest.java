package org.backstop.membership.follow;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onlab.util.Bandwidth;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.net.FilteredConnectPoint;
import org.onosproject.net.HostId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.intent.AbstractIntentTest;
import org.onosproject.net.intent.HostToHostIntent;
import org.onosproject.net.intent.Intent;
import org.onosproject.net.intent.PointToPointIntent;
import org.onosproject.net.intent.SinglePointToMultiPointIntent;
import org.onosproject.net.intent.constraint.BandwidthConstraint;

public class FollowTest extends AbstractIntentTest {
    private static final ApplicationId APP = new DefaultApplicationId(1, "app");

    private final Network network = Networks.of("a-b b-c c-a");
    private final Endpoint a = network.hosts().get(0);
    private final Endpoint b = network.hosts().get(1);
    private final Endpoint c = network.hosts().get(2);

    private static FilteredConnectPoint at(Endpoint host) {
        return new FilteredConnectPoint(host.location());
    }

    private static TrafficSelector.Builder ipv4() {
        return DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_IPV4);
    }

    private HostToHostIntent.Builder hosts() {
        return HostToHostIntent.builder()
                .appId(APP)
                .one(HostId.hostId(a.mac().orElseThrow()))
                .two(HostId.hostId(b.mac().orElseThrow()));
    }

    private PointToPointIntent.Builder line(TrafficSelector.Builder selector) {
        return PointToPointIntent.builder()
                .appId(APP)
                .filteredIngressPoint(at(a))
                .filteredEgressPoint(at(b))
                .selector(selector.build());
    }

    private Intent tree(TrafficSelector.Builder selector) {
        return SinglePointToMultiPointIntent.builder()
                .appId(APP)
                .filteredIngressPoint(at(a))
                .filteredEgressPoints(Set.of(at(b), at(c)))
                .selector(selector.build())
                .build();
    }

    private Followed follow(Intent... intents) {
        List<Followed> followed = new IntentStreams(network, Arrays.asList(intents), 50_000).of(List.of("app"));
        assertEquals(1, followed.size());
        return followed.get(0);
    }

    private List<Stream> streams(Followed followed) {
        assertEquals(Optional.empty(), followed.leftAlone());
        return Networks.streams(network, followed.streams().toArray(StreamSpec[]::new));
    }

    private void assertLeftAlone(String reason, Intent... intents) {
        Followed followed = follow(intents);
        assertTrue(
                followed.leftAlone().toString(), followed.leftAlone().orElse("").contains(reason));
        assertEquals(List.of(), followed.streams());
    }

    @Test
    public void aHostIntentIsCarriedBothWaysWithItsOneSelector() {
        Followed plain = follow(hosts().build());
        assertEquals(1, plain.streams().size());
        assertEquals(List.of(a), streams(plain).get(1).receivers());
        List<Stream> web = streams(follow(hosts().selector(ipv4().matchIPProtocol((byte) 6)
                        .matchTcpDst(TpPort.tpPort(80))
                        .build())
                .build()));
        assertEquals(List.of(a), web.get(1).receivers());
        web.forEach(stream -> assertEquals(Optional.of(80), stream.classifier().destinationPort()));
    }

    @Test
    public void aSelectorNarrowsTheStream() {
        IpPrefix behind = IpPrefix.valueOf("192.168.5.0/24");
        Classifier packets = streams(follow(
                        line(ipv4().matchIPDst(behind).matchIPDscp((byte) 46).matchVlanId(VlanId.vlanId((short) 7)))
                                .build()))
                .get(0)
                .classifier();
        assertEquals(
                List.of(Optional.of(behind), Optional.of(46), Optional.of(7)),
                List.of(packets.destination(), packets.dscp(), packets.vlan()));
        assertEquals(
                List.of(b, c),
                streams(follow(tree(ipv4().matchIPDst(IpPrefix.valueOf("239.1.1.1/32")))))
                        .get(0)
                        .receivers());
        Intent goose = tree(DefaultTrafficSelector.builder()
                .matchEthType((short) 0x88b8)
                .matchEthDst(MacAddress.valueOf("01:0c:cd:01:00:01")));
        assertEquals(
                Optional.of(0x88b8), streams(follow(goose)).get(0).classifier().ethType());
    }

    @Test
    public void whatCannotBeHonouredIsLeftAloneWithTheReason() {
        assertLeftAlone(
                "UDP_SRC",
                line(ipv4().matchIPProtocol((byte) 17).matchUdpSrc(TpPort.tpPort(53)))
                        .build());
        assertLeftAlone(
                "EtherType 0x0806",
                line(DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_ARP))
                        .build());
        assertLeftAlone(
                "not that of its receiver",
                line(ipv4().matchEthDst(c.mac().orElseThrow())).build());
        assertLeftAlone(
                "its treatment",
                line(ipv4())
                        .treatment(DefaultTrafficTreatment.builder()
                                .setIpDscp((byte) 8)
                                .build())
                        .build());
        assertLeftAlone(
                "BandwidthConstraint",
                line(ipv4())
                        .constraints(List.of(new BandwidthConstraint(Bandwidth.mbps(1))))
                        .build());
        assertLeftAlone("its priority 60000", line(ipv4()).priority(60_000).build());
        assertLeftAlone("names no multicast address", tree(ipv4()));
        assertLeftAlone("the range 239.0.0.0/8", tree(ipv4().matchIPDst(IpPrefix.valueOf("239.0.0.0/8"))));
        assertLeftAlone(
                "not known",
                hosts().two(HostId.hostId("02:99:99:99:99:99/None")).build());
    }

    @Test
    public void protectionDoesNotOverruleAnotherAppsIntent() {
        PointToPointIntent.Builder other = line(ipv4().matchIPProtocol((byte) 6))
                .appId(new DefaultApplicationId(2, "firewall"))
                .priority(200);
        assertLeftAlone("firewall", hosts().build(), other.build());
        assertEquals(
                1,
                streams(follow(line(ipv4().matchIPProtocol((byte) 17)).build(), other.build()))
                        .size());
    }

    @Test
    public void routesOfOneSourceAndGroupAreOneStream() {
        RouteStreams routes = new RouteStreams(network);
        IpAddress group = IpAddress.valueOf("239.1.1.1");
        routes.add(IpAddress.valueOf("10.7.7.7"), group, a.location(), Set.of(a.location(), b.location()));
        routes.add(IpAddress.valueOf("10.7.7.7"), group, a.location(), Set.of(c.location()));
        routes.add(IpAddress.valueOf("0.0.0.0"), group, null, Set.of(c.location()));
        Stream stream = streams(routes.followed().get(0)).get(0);
        assertEquals(List.of(b, c), stream.receivers());
        assertEquals(
                Optional.of(IpPrefix.valueOf("10.7.7.7/32")),
                stream.classifier().source());
        assertEquals(
                Optional.of("it has no ingress port"), routes.followed().get(1).leftAlone());
    }
}
