package org.backstop.core.traffic;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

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

    @Test
    public void aWholeNetcfgIsTheSameAsItsTraffic() throws IOException {
        String inner = demands("'name':'d','from':'Gdansk','to':'Krakow'");
        assertEquals(parse(inner), parse("{'devices':{},'apps':{'org.backstop.core':{'traffic':" + inner + "}}}"));
    }

    @Test
    public void eachMistakeNamesItsCause() {
        assertRefused("the traffic has format version '2', but this release reads version 1", "{'version':2}");
        assertRefused("the traffic: unknown key 'demand'; did you mean 'demands'?", "{'demand':[]}");
        assertRefused("demand 'd': unknown key 'form'; did you mean 'from'?", demands("'name':'d','form':'Gdansk'"));
        assertRefused("demand number 1: 'name' is missing", demands("'from':'Gdansk'"));
        assertRefused(
                "demand 'd': no switch is named 'Warsav'; did you mean 'Warsaw'?",
                demands("'name':'d','from':'Gdansk','to':'Warsav'"));
        assertRefused(
                "demand 'd': '::1' is an IPv6 address; Backstop carries IPv4 only",
                demands("'name':'d','from':'::1','to':'Warsaw'"));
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
                demands(
                        "'name':'d','from':'Gdansk','to':'Krakow'",
                        "'name':'e','from':'10.0.0.1','to':'krakow','udpPort':5"));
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
