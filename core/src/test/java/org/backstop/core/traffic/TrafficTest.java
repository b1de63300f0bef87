package org.backstop.core.traffic;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

public class TrafficTest {
    private final Network network = Networks.of("Gdansk-Warsaw Warsaw-Krakow Krakow-Łódź");

    private static Traffic parse(String json) throws IOException {
        return TrafficCodec.decode(new ObjectMapper().readTree(json.replace('\'', '"')));
    }

    private void assertRefused(String message, String json) {
        assertEquals(
                message,
                assertThrows(BadInputException.class, () -> Resolution.of(parse(json), network)
                                .orThrow())
                        .getMessage());
    }

    private static String demands(String... keys) {
        return Arrays.stream(keys).map(k -> "{" + k + "}").collect(joining(",", "{'demands':[", "]}"));
    }

    /** The sample is what users have stored. It must never be edited. */
    @Test
    public void version1OpensWholeAndIsWrittenBackUnchanged() throws IOException {
        JsonNode stored = new ObjectMapper().readTree(getClass().getResource("traffic-v1.json"));
        Traffic traffic = TrafficCodec.decode(stored);
        assertEquals(stored, TrafficCodec.encode(traffic));
        assertEquals(Optional.of(16.0), traffic.named("pmu-7").maxDelayMs());
        assertEquals(
                List.of("Gdansk", "Warsaw", "Krakow"), traffic.named("scada").path());
        assertEquals(3, Resolution.of(traffic, network).orThrow().size());
    }

    /** The sample is what users have stored. It must never be edited. */
    @Test
    public void version2OpensWholeAndIsWrittenBackUnchanged() throws IOException {
        JsonNode stored = new ObjectMapper().readTree(getClass().getResource("traffic-v2.json"));
        Traffic traffic = TrafficCodec.decode(stored);
        assertEquals(stored, TrafficCodec.encode(traffic));
        assertEquals(Optional.of(0x88b8), traffic.named("trip").ethType());
        assertEquals(
                List.of("trip", "samples", "tv", "scada", "scada (return)", "voice"),
                Lists.transform(Resolution.of(traffic, network).orThrow(), Stream::name));
    }

    @Test
    public void onlyANewKeyMakesADocumentVersion2() throws IOException {
        String plain = "'name':'d','from':'Gdansk','to':'Krakow','udpPort':5,'bothWays':false";
        assertEquals(
                1, TrafficCodec.encode(parse(demands(plain))).get("version").asInt());
        assertEquals(
                2,
                TrafficCodec.encode(parse(demands(plain + ",'dscp':'ef'")))
                        .get("version")
                        .asInt());
        assertEquals(
                2,
                TrafficCodec.encode(parse(demands("'name':'d','from':'fd00::1','to':'a'")))
                        .get("version")
                        .asInt());
    }

    @Test
    public void everySpellingOfAnAddressIsTheSameGroup() {
        for (String text : List.of("01-0C-CD-01-00-01", "010c.cd01.0001", "010CCD010001", "1:c:cd:1:0:1")) {
            assertEquals("01:0c:cd:01:00:01", GroupAddress.parse(text).toString());
        }
        assertEquals(GroupAddress.parse("ff3e::8000:1"), GroupAddress.parse("[FF3E:0:0:0:0:0:8000:0001]"));
        assertEquals(
                "33:33:80:00:00:01", GroupAddress.parse("ff3e::8000:1").mac().toString());
    }

    @Test
    public void eachMistakeInTheHeadersNamesItsCause() {
        String group = "{'groups':[{'name':'g','source':'Gdansk','receivers':['Krakow'],%s}]}";
        Map.of(
                        "'address':'01:0c:cd:01:00'",
                        "'01:0c:cd:01:00' is not an IPv4, IPv6 or Ethernet address",
                        "'address':'00:0c:cd:01:00:01'",
                        "00:0c:cd:01:00:01 is a unicast address; a group needs one whose first byte is odd",
                        "'address':'239.0.0.1','vlan':5000",
                        "vlan must be a whole number from 0 to 4094, not '5000'",
                        "'address':'ff3e::1','sourcePrefix':'10.0.0.0/8'",
                        "it mixes address families: 10.0.0.0 is IPv4 and ff3e::1 is IPv6",
                        "'address':'239.0.0.1','ethType':'goose'",
                        "ethType needs an Ethernet group, and 239.0.0.1 is an IP address",
                        "'address':'01:0c:cd:01:00:01','dscp':3",
                        "dscp needs an IP group, and 01:0c:cd:01:00:01 is an Ethernet address",
                        "'address':'239.0.0.1','protocol':'tcp','udpPort':5",
                        "its protocol does not go with its udpPort")
                .forEach((keys, cause) -> assertRefused("group 'g': " + cause, group.replace("%s", keys)));
    }

    @Test
    public void ofTwoStreamsThatShareAPacketOneMustBeNarrower() throws IOException {
        String ends = "'from':'Gdansk','to':'Krakow',";
        assertRefused(
                "demand 'e': some packets match both it and demand 'd'; make one of them narrower in every key",
                demands(ends + "'name':'d','dscp':46", ends + "'name':'e','udpPort':5"));
        List<Stream> nested = Resolution.of(
                        parse(demands(ends + "'name':'d'", ends + "'name':'e','udpPort':9")), network)
                .orThrow();
        assertTrue(nested.get(0).classifier().contains(nested.get(0).sample()));
        assertFalse(nested.get(1).classifier().contains(nested.get(0).sample()));
    }

    @Test
    public void aGroupSaysSoWhenAnotherMayTakeItsFragments() {
        List<Stream> streams = Networks.streams(
                network,
                StreamSpec.group("all", "239.0.0.1", "Gdansk", List.of("Krakow")),
                StreamSpec.group("one", "239.0.0.1", "Gdansk", List.of("Warsaw"))
                        .withUdpPort(5));
        assertEquals(List.of(false, true), Lists.transform(streams, Stream::ownsFragments));
    }

    @Test
    public void addressesAndVlansChooseAmongHosts() {
        List<ConnectPoint> port =
                List.of(new ConnectPoint(network.switches().get(0).id(), PortNumber.portNumber(7)));
        MacAddress mac = MacAddress.valueOf("02:00:00:00:07:07");
        Network trunked = network.toBuilder()
                .addHost(port, mac, 10, List.of(IpAddress.valueOf("10.1.0.1"), IpAddress.valueOf("10.1.0.2")))
                .addHost(port, mac, 20, List.of(IpAddress.valueOf("10.2.0.1")))
                .build();
        Classifier second = Networks.streams(trunked, StreamSpec.demand("d", "10.1.0.2", "Krakow"))
                .get(0)
                .classifier();
        assertEquals(
                "10.1.0.2/32 10",
                second.source().orElseThrow() + " " + second.vlan().orElseThrow());
        for (StreamSpec spec : List.of(
                StreamSpec.demand("d", mac + "/20", "Krakow"),
                StreamSpec.demand("d", "Gdansk/7", "Krakow").with(Header.VLAN, "20"))) {
            assertEquals(
                    "Gdansk (10.2.0.1)",
                    Networks.streams(trunked, spec).get(0).source().toString());
        }
        assertEquals(
                "demand 'd': 'Gdansk/7' could be any of 2 hosts; name one: 02:00:00:00:07:07/10 (10.1.0.1 at Gdansk/7),"
                        + " 02:00:00:00:07:07/20 (10.2.0.1 at Gdansk/7)",
                assertThrows(
                                BadInputException.class,
                                () -> Networks.streams(trunked, StreamSpec.demand("d", "Gdansk/7", "Krakow")))
                        .getMessage());
    }

    @Test
    public void aWholeNetcfgIsTheSameAsItsTraffic() throws IOException {
        String inner = demands("'name':'d','from':'Gdansk','to':'Krakow'");
        assertEquals(parse(inner), parse("{'devices':{},'apps':{'org.backstop.core':{'traffic':" + inner + "}}}"));
    }

    @Test
    public void eachMistakeNamesItsCause() {
        assertRefused("the traffic has format version '3', but this release reads versions up to 2", "{'version':3}");
        assertRefused("the traffic: unknown key 'demand'; did you mean 'demands'?", "{'demand':[]}");
        assertRefused("demand 'd': unknown key 'form'; did you mean 'from'?", demands("'name':'d','form':'Gdansk'"));
        assertRefused("demand number 1: 'name' is missing", demands("'from':'Gdansk'"));
        assertRefused(
                "demand 'd': no switch is named 'Warsav'; did you mean 'Warsaw'?",
                demands("'name':'d','from':'Gdansk','to':'Warsav'"));
        assertRefused(
                "demand 'd': it mixes address families: fd00::1 is IPv6 and 10.0.0.2 is IPv4",
                demands("'name':'d','from':'fd00::1','to':'10.0.0.2'"));
        assertRefused(
                "demand 'd': 'Gdansk' is both its source and a receiver",
                demands("'name':'d','from':'Gdansk','to':'10.0.0.1'"));
        assertRefused(
                "demand 'd': 'Gdansk/2' is a port between switches; name an edge port",
                demands("'name':'d','from':'Gdansk/2','to':'Krakow'"));
        assertRefused(
                "demand 'd': its path needs a link from 'Gdansk' to 'Krakow', and there is none",
                demands("'name':'d','from':'Gdansk','to':'Krakow','path':['Gdansk','Krakow']"));
        assertRefused(
                "demand 'e': it matches the same packets as demand 'd'; remove one of them",
                demands("'name':'d','from':'Gdansk','to':'Krakow'", "'name':'e','from':'10.0.0.1','to':'krakow'"));
        assertRefused(
                "group 'g': 10.0.0.9 is a unicast address; a group needs one in 224.0.0.0/4, or declare a demand",
                "{'groups':[{'name':'g','address':'10.0.0.9','source':'Gdansk','receivers':['Krakow']}]}");
    }

    @Test
    public void everyWayToNameAHostFindsTheSameOne() {
        for (String name : List.of("ŁÓDŹ", "10.0.0.4", "02:00:00:00:00:04/None", "of:0000000000000004/1", "Łódź/1")) {
            Stream stream = Networks.streams(network, StreamSpec.demand("d", "Gdansk", name))
                    .get(0);
            assertEquals(name, network.hosts().get(3), stream.receivers().get(0));
        }
    }

    @Test
    public void unknownHostsMakeAStreamWaitWhileKnownReceiversAreServed() {
        Traffic traffic = Traffic.of(List.of(
                StreamSpec.demand("d", "of:00000000000000ff/1", "Krakow"),
                StreamSpec.group("g", "239.0.0.1", "Gdansk", List.of("10.9.9.9", "Krakow"))));
        Resolution resolution = Resolution.of(traffic, network);
        assertEquals(
                "{d=[no host is known at 'of:00000000000000ff/1'], g=[no host is known at '10.9.9.9']}",
                resolution.waiting().toString());
        assertEquals(
                "[Krakow (10.0.0.3)]",
                Iterables.getOnlyElement(resolution.streams()).receivers().toString());
    }

    @Test
    public void moreDemandsThanPairsStayApart() {
        assertEquals(
                100, Networks.randomStreams(network, StreamKind.DEMAND, 100, 1).size());
    }
}
