package org.backstop.formats.read;

import static org.backstop.formats.read.Samples.assertHolds;
import static org.backstop.formats.read.Samples.assertRefused;
import static org.backstop.formats.read.Samples.links;
import static org.backstop.formats.read.Samples.network;
import static org.backstop.formats.read.Samples.switches;
import static org.backstop.formats.read.Samples.text;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class FormatsTest {
    private static final String ALPS_LINKS = "Zürich/2 - Genève/2 metric 2.5 1.5 ms 10000.0 Mbit/s; "
            + "Zürich/3 - St Gallen/2 0.4 ms 1000.0 Mbit/s; Genève/3 - Bern/2 0.7 ms 1000.0 Mbit/s; "
            + "St Gallen/3 - Bern/3 metric 2.0 0.9 ms 155.52 Mbit/s";
    private static final String THREE = "node [ id 1 ] node [ id 2 ] node [ id 3 ] ";

    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void graphFormatsGiveTheSameNetwork() {
        for (String sample : List.of("alps.gml", "alps.graphml", "alps.json")) {
            NetworkFile file = network(text(sample));
            assertEquals("Zürich@47.37,8.54; Genève@46.2,6.14; St Gallen@47.42,9.38; Bern@46.95,7.45", switches(file));
            assertEquals(sample, ALPS_LINKS, links(file));
        }
        assertEquals(ALPS_LINKS, links(network(text("alps.csv"))));
    }

    @Test
    public void sndlibGivesInstalledCapacityAndSummedDemands() {
        for (String sample : List.of("alps.sndlib.xml", "alps.sndlib.txt")) {
            NetworkFile file = network(text(sample));
            assertEquals("Zürich@47.37,8.54; Genève@46.2,6.14; Bern@46.95,7.45", switches(file));
            assertEquals("Zürich/2 - Genève/2 622.0 Mbit/s; Genève/3 - Bern/2", links(file));
            assertEquals(
                    List.of(StreamSpec.demand("Zürich>Bern", "Zürich", "Bern").withMbps(12.5)),
                    file.demands().specs());
            assertEquals(file.demands(), network(text("alps.json")).demands());
        }
    }

    @Test
    public void sndlibLinksCountWhereverTheyStand() {
        String stray = "<link id='L3'><source>Bern</source><target>Zürich</target></link><demands>";
        assertEquals(
                3,
                network(text("alps.sndlib.xml").replace("<demands>", stray))
                        .network()
                        .cables()
                        .size());
    }

    @Test
    public void busSystemsKeepParallelBranchesAndDropThoseOutOfService() {
        for (String sample : List.of("grid.cdf", "grid.m")) {
            assertEquals("1/2 - 2/2; 1/3 - 2/3; 2/4 - 7/2", links(network(text(sample))));
        }
        assertEquals(
                "1/2 - 2/2",
                links(network("ppc[\"bus\"] = array([\n[1, 3],\n[2, 1]\n])\nppc[\"branch\"] = array([[1, 2, 0.1]])")));
    }

    @Test
    public void steinerInstancesHaveWeightsAndTerminals() {
        NetworkFile file = network(text("tree.stp"));
        assertEquals("1/2 - 2/2 metric 4.0; 2/3 - 3/2 metric 5.0", links(file));
        assertEquals("[3, 1]", file.terminals().toString());
    }

    @Test
    public void onosKeepsItsPortsAndHosts() {
        for (String sample : List.of("onos-netcfg.json", "onos-rest.json")) {
            NetworkFile file = network(text(sample));
            assertEquals("Genève@46.2,6.14; Zürich@47.37,8.54", switches(file));
            assertEquals("Genève/7 - Zürich/5 metric 3.0 1.5 ms 1000.0 Mbit/s", links(file));
            assertEquals(
                    "[Genève (10.0.0.2), Zürich (10.0.0.1)]",
                    file.network().hosts().toString());
        }
        NetworkFile netcfg = network(text("onos-netcfg.json"));
        assertEquals(
                1, Resolution.of(netcfg.demands(), netcfg.network()).orThrow().size());
        assertHolds(network(text("onos-rest.json")).assumptions(), "unavailable", "inactive", "given one");
    }

    @Test
    public void yedDrawingsHaveLabelsPlacesAndNoDirections() {
        String node = "<node id='%s'><data key='g'><y:ShapeNode><y:Geometry x='%d' y='5'/>"
                + "<y:NodeLabel>%s<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>";
        NetworkFile file = network("<graphml xmlns:y='urn:y'><key id='g' yfiles.type='nodegraphics'/>"
                + "<graph edgedefault='directed'><node id='frame'><graph>" + String.format(node, "a", 1, "A &amp; B")
                + "</graph></node>" + String.format(node, "b", 2, "C")
                + "<edge source='a' target='b'/></graph></graphml>");
        assertEquals("A & B#1.0,5.0; C#2.0,5.0", switches(file));
        assertEquals("A & B/2 - C/2", links(file));
        assertEquals(
                "\"Köln\"#3.0,4.0",
                switches(network("Creator \"yFiles\"\ngraph\n"
                        + "[ node [ id 0 label \"&quot;K&#246;ln&quot;\" graphics [ x 3 y 4 ] ] ]")));
    }

    @Test
    public void oppositeEdgesAreOneCableAndTheRestOneWay() {
        assertEquals(
                "1/2 - 2/2; 2/3 - 3/2 one-way",
                links(network("graph [ directed 1 " + THREE
                        + "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] ]")));
    }

    @Test
    public void odditiesOfGraphsAreOrdinary() {
        NetworkFile file = network(
                "graph [ node [ id 1 label \"A\" lon 400 lat 557 ] node [ id 2 label \"A\" lon 1 lat 2 ] node [ id 3 ] "
                        + "edge [ source 1 target 2 ] edge [ source 1 target 2 ] edge [ source 2 target 2 ] ]");
        assertEquals("A#400.0,557.0; A#1.0,2.0; 3", switches(file));
        assertEquals("A/2 - A/2; A/3 - A/3", links(file));
        assertHolds(file.assumptions(), "cannot be degrees", "Self-loops were left out: 1");
    }

    @Test
    public void earlyD3CountsNodes() {
        assertEquals(
                "a/2 - b/2",
                links(network("{\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\"}], "
                        + "\"links\": [{\"source\": 0, \"target\": 1}]}")));
    }

    @Test
    public void mistakesNameTheLineAndTheCause() {
        assertRefused("graph [ " + THREE + "\n edge [ source 1 target 4 ] ]", "line 2", "no switch has the id '4'");
        assertRefused("graph [\n node [ id 1 ]\n node [ id 1 ] ]", "line 3", "two switches");
        assertRefused("graph [ " + THREE + "\n edge [ source 1 target 2 metric -1 ] ]", "line 2", "positive");
        assertRefused("graph [ " + THREE + "\n edge [ source 1 target 2 capacity \"5 GB/s\" ] ]", "line 2", "'5 GB/s'");
        assertRefused("graph [\n node [ id 1 lat 47,5 lon 8 ] ]", "line 2", "'47,5'");
        assertRefused("{\"nodes\": [],\n \"nodes\": []}", "line 2", "Duplicate");
        assertRefused(text("traffic.json"), "has no switches");
        assertRefused("<html/>", "'html'");
        assertRefused("Dear reader, this is a letter.\nIt has no links at all.", "no known format");
        assertRefused(" \n", "empty");
        assertRefused("PK\003\004", "workbook");
    }

    @Test
    public void filesThatAreCutOffAreRefused() {
        for (String sample : Samples.NETWORKS) {
            if (!sample.matches(".*(csv|edges|yml|intra)")) {
                String text = text(sample);
                assertThrows(sample, BadInputException.class, () -> network(text.substring(0, text.length() * 3 / 5)));
            }
        }
    }

    @Test
    public void xmlResolvesNothing() throws IOException {
        Path other = Files.writeString(folder.newFile().toPath(), "<!ENTITY name 'from the other file'>");
        String graph = "<graphml><graph><node id='%s'/></graph></graphml>";
        assertRefused(
                "<!DOCTYPE graphml [<!ENTITY name SYSTEM '" + other.toUri() + "'>]>" + String.format(graph, "&name;"),
                "DOCTYPE");
        String doctype = "<!DOCTYPE graphml SYSTEM '" + other.toUri() + "'>";
        assertRefused(doctype + String.format(graph, "&name;"), "not declared");
        assertEquals("a", switches(network(doctype + String.format(graph, "a"))));
    }

    @Test
    public void aStrayByteInUtf8IsRefusedByLine() {
        byte[] bytes = "Zürich Genève\nZürich K?ln".getBytes(StandardCharsets.UTF_8);
        bytes[bytes.length - 3] = (byte) 0xf6;
        assertHolds(assertThrows(BadInputException.class, () -> NetworkFiles.parse(bytes, null)), "line 2", "UTF-8");
    }

    @Test
    public void idsThatPassedThroughFloatsStillMatch() {
        NetworkFile file = network(text("alps.json").replaceAll("(\"id\": \\d)", "$1.0"));
        assertEquals(ALPS_LINKS, links(file));
    }

    @Test
    public void aCodePageIsAssumedAloudOrChosen() {
        Charset polish = Charset.forName("windows-1250");
        byte[] bytes = "Gdańsk Kraków".getBytes(polish);
        assertHolds(NetworkFiles.parse(bytes, null).assumptions(), "windows-1252", "--encoding");
        assertEquals("Gdańsk; Kraków", switches(NetworkFiles.parse(bytes, polish)));
        byte[] xml =
                "<?xml version='1.0' encoding='windows-1250'?><graphml><graph><node id='Gdańsk'/></graph></graphml>"
                        .getBytes(polish);
        assertEquals("Gdańsk", switches(NetworkFiles.parse(xml, null)));
    }
}
