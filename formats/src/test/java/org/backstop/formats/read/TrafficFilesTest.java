package org.backstop.formats.read;

import static org.backstop.formats.read.Samples.assertHolds;
import static org.backstop.formats.read.Samples.text;
import static org.backstop.formats.read.Samples.traffic;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.TrafficCodec;
import org.junit.Test;

public class TrafficFilesTest {
    private final Traffic expected = Traffic.of(List.of(
            StreamSpec.group("pmu", "239.1.0.7", "Zürich", List.of("Genève", "St Gallen"))
                    .withMaxDelayMs(16.5),
            StreamSpec.demand("scada", "Zürich", "Bern")
                    .withMbps(2.5)
                    .withPath(List.of("Zürich", "St Gallen", "Bern"))));

    @Test
    public void jsonAloneOrInsideANetcfg() {
        assertEquals(expected, traffic(text("traffic.json")));
        assertEquals(
                expected, traffic("{\"apps\": {\"org.backstop.core\": {\"traffic\": " + text("traffic.json") + "}}}"));
    }

    @Test
    public void tablesInEveryUsualLayout() {
        assertEquals(expected, traffic(text("traffic.csv")));
        assertEquals(
                expected,
                traffic("Streams from the grid to the office;;\n;;\n"
                        + "Name;Type;Group;From;To;Rate (kbit/s);Max delay (ms);Path;Notes\n"
                        + "pmu;multicast;239.1.0.7;Zürich;Genève;;16,5;;first\n;;;\n"
                        + "pmu;multicast;239.1.0.7;Zürich;St Gallen;;16,5;;second\n"
                        + "scada;unicast;;Zürich;Bern;2500;;\"Zürich; St Gallen; Bern\"\n"));
    }

    @Test
    public void spacesDivideAListUnlessASwitchHasThem() {
        String header = "name,address,source,receivers\ng,239.1.0.7,Zürich,";
        assertEquals(
                List.of("Genève", "Bern"),
                traffic(header + "Genève Bern").named("g").receivers());
        assertEquals(
                List.of("St Gallen"), traffic(header + "St Gallen").named("g").receivers());
        assertEquals(
                List.of("St Galen"), traffic(header + "St Galen").named("g").receivers());
    }

    @Test
    public void streamsWithoutANameColumnAreNamedByTheirEnds() {
        assertEquals(
                List.of(StreamSpec.demand("a>b", "a", "b").withUdpPort(5000)),
                traffic("from,to,udp port\na,b,5000").specs());
    }

    @Test
    public void mistakesReadAsTheyDoEverywhereElse() throws IOException {
        Map<String, String> twins = Map.of(
                "name,address,source,receivers\ng,10.0.0.1,a,b",
                "{'groups': [{'name': 'g', 'address': '10.0.0.1', 'source': 'a', 'receivers': ['b']}]}",
                "name,address,source,receivers\ng,fd00::1,a,b",
                "{'groups': [{'name': 'g', 'address': 'fd00::1', 'source': 'a', 'receivers': ['b']}]}",
                "name,address,source,recievers\ng,239.1.0.1,a,b",
                "{'groups': [{'name': 'g', 'address': '239.1.0.1', 'source': 'a', 'recievers': ['b']}]}",
                "name,from,to,mbps\nd,a,b,lots",
                "{'demands': [{'name': 'd', 'from': 'a', 'to': 'b', 'mbps': 'lots'}]}",
                "name,from,to\nd,a,",
                "{'demands': [{'name': 'd', 'from': 'a'}]}");
        for (Map.Entry<String, String> twin : twins.entrySet()) {
            String json = twin.getValue().replace('\'', '"');
            JsonNode document = new ObjectMapper().readTree(json);
            String everywhere = assertThrows(BadInputException.class, () -> TrafficCodec.decode(document))
                    .getMessage();
            assertEquals(everywhere, refusal(json));
            assertEquals("line 2: " + everywhere, refusal(twin.getKey()));
        }
    }

    @Test
    public void otherMistakesNameTheirLine() {
        assertHolds(refusal("name,from,to\nd,a,b\nd,b,c"), "line 3", "another stream has that name");
        assertHolds(refusal("name,source,receivers\ng,a,b;c"), "line 2", "'address' is missing");
        assertHolds(refusal("a,b\nc,d"), "no line is a header");
        assertHolds(refusal("{\"groups\": [\n{\"name\" \"g\"}]}"), "line 2", "not valid JSON");
    }

    private static String refusal(String text) {
        return assertThrows(BadInputException.class, () -> traffic(text)).getMessage();
    }

    @Test
    public void tablesAndJsonTakeTheKeysOfEthernetGroups() {
        assertEquals(
                Samples.traffic("{\"Groups\": [{\"name\": \"t\", \"address\": \"01:0c:cd:01:00:01\", \"ETHTYPE\": "
                        + "\"goose\", \"Vlan\": \"5\", \"source\": \"a\", "
                        + "\"receivers\": [\"fd00::1\", \"fd00::2\"]}]}"),
                Samples.traffic("Name,MAC address,EtherType,VLAN ID,Source,Receivers\n"
                        + "t,01-0C-CD-01-00-01,0x88B8,5,a,fd00::1 fd00::2"));
    }
}
