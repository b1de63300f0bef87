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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.backstop.core.text.BadInputException;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Files that are easily taken for something else. Those in {@code misread/} have the shapes of published ones. */
public class MisreadTest {
    private static final String TRIANGLE = "Aa/2 - Bb/2; Aa/3 - Cc/2; Bb/3 - Cc/3";

    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final List<String> assumptions = new ArrayList<>();

    private static NetworkFile file(String name) {
        return network(text("misread/" + name));
    }

    private String demands(String text, NetworkFile network) {
        return TrafficFiles.parse(text.getBytes(StandardCharsets.UTF_8), network, null, assumptions::add)
                .specs()
                .stream()
                .map(spec -> spec.source() + ">" + spec.receivers().get(0) + " "
                        + spec.mbps().orElseThrow())
                .collect(Collectors.joining("; "));
    }

    private String demands(String text) {
        return demands(text, file("triangle.csv"));
    }

    @Test
    public void sndlibLinksThatAreListedBothWaysAreOneCable() {
        NetworkFile file = file("directed.sndlib.txt");
        assertEquals(TRIANGLE + "; Cc/4 - Dd/2", links(file).replace(" 100.0 Mbit/s", ""));
        assertHolds(file.assumptions(), "listed in both directions");
    }

    @Test
    public void everyFormatHasTheSameRuleForDirections() {
        Map<String, List<String>> forms = Map.of(
                "%s%s", List.of("", "%d %d\n"),
                "graph [ %s %s ]", List.of("node [ id %d ] ", "edge [ source %d target %d ] "),
                "graph { %s %s }", List.of("%d; ", "%d -- %d; "),
                "{\"nodes\": [%s], \"links\": [%s]}", List.of("{\"id\": %d},", "{\"source\": %d, \"target\": %d},"),
                "<graphml><graph>%s%s</graph></graphml>", List.of("<node id='%d'/>", "<edge source='%d' target='%d'/>"),
                "NODES (\n%s)\nLINKS (\n%s)", List.of("%d\n", "L ( %d %d )\n"),
                "<network><networkStructure>%s%s</networkStructure></network>",
                        List.of("<node id='%d'/>", "<link><source>%d</source><target>%d</target></link>"));
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            int size = 4 + random.nextInt(8);
            // A tree, with none, one, all but one or all of its links listed the other way too.
            int mirrored = List.of(0, 1, size - 2, size - 1).get(seed % 4);
            List<int[]> edges = new ArrayList<>();
            for (int node = 2; node <= size; node++) {
                int parent = 1 + random.nextInt(node - 1);
                edges.add(new int[] {parent, node});
                if (node - 2 < mirrored) {
                    edges.add(new int[] {node, parent});
                }
            }
            Collections.shuffle(edges, random);
            forms.forEach((whole, parts) -> {
                StringBuilder nodes = new StringBuilder();
                StringBuilder links = new StringBuilder();
                for (int node = 1; node <= size; node++) {
                    nodes.append(String.format(parts.get(0), node));
                }
                edges.forEach(edge -> links.append(String.format(parts.get(1), edge[0], edge[1])));
                String text = String.format(whole, nodes, links);
                NetworkFile file = network(text);
                assertEquals(
                        text,
                        mirrored == 1 ? size : size - 1,
                        file.network().cables().size());
                assertEquals(
                        text,
                        2 * file.network().cables().size(),
                        file.network().arcs().size());
                assertHolds(file.assumptions(), mirrored == 0 ? "" : mirrored == 1 ? "parallel cables: 1" : "one link");
            });
        }
    }

    @Test
    public void sndlibIsReadInItsOwnUnit() {
        for (String text : List.of(
                text("alps.sndlib.txt").replace("MBITPERSEC", "GBITPERSEC"),
                text("alps.sndlib.xml").replaceFirst("<networkStructure", "<meta><unit>GBITPERSEC</unit></meta>$0"))) {
            assertHolds(links(network(text)), "622000.0 Mbit/s");
            assertEquals("Zürich>Bern 12500.0", demands(text));
        }
    }

    @Test
    public void repetitaIsReadInItsOwnUnits() {
        NetworkFile file = file("repetita.graph");
        assertEquals("0_North@52.0,10.0; 1_East@51.0,12.0; 2_West@51.0,8.0", switches(file));
        assertHolds(links(file), "0_North/2 - 1_East/2 metric 10.0 1.5 ms 10000.0 Mbit/s");
        assertEquals(3, file.network().cables().size());
        assertEquals("0_North>1_East 300.0; 2_West>1_East 45.0", demands(text("misread/repetita.demands"), file));
        assertEquals("Zürich@47.37,8.54; Genève@46.2,6.14; Bern", switches(network(text("alps.graph"))));
        assertHolds(assertThrows(BadInputException.class, () -> demands(text("alps.demands"))), "line 3", "number 3");
    }

    @Test
    public void rocketfuelWeightsAndLatencies() throws IOException {
        assertEquals(
                "Alpha,+XX101/2 - Beta+Town,+YY202/2 metric 2.0; Alpha,+XX101/3 - Gamma,+ZZ303/2; "
                        + "Beta+Town,+YY202/3 - Gamma,+ZZ303/3 metric 3.5",
                links(file("rocketfuel.weights.intra")));
        assertHolds(
                links(NetworkFiles.read(Files.writeString(
                        folder.newFile("latencies.intra").toPath(), text("misread/rocketfuel.weights.intra")))),
                "YY202/2 2.0 ms");
    }

    @Test
    public void trianglesInManyForms() {
        for (String name : List.of("triangle.csv", "pypsa-ends-only.csv", "pypsa-lines.csv", "networkx-1.json")) {
            assertEquals(name, TRIANGLE, links(file(name)));
        }
        assertEquals("Aa/2 - Bb/2; Aa/3 - Cc/2 metric 3.0; Bb/3 - Cc/3 metric 2.0", links(file("uv-weight.csv")));
        assertEquals(TRIANGLE + " 100.0 Mbit/s", links(file("infinite-capacity.csv")));
        assertEquals("Aa/2 - Bb/2 metric 2.0; Aa/3 - Cc/2; Bb/3 - Cc/3", links(file("triangle.dot")));
        for (String name : List.of("miniedit.mn", "triangle.clab.yml")) {
            assertEquals(name, 3, file(name).network().switches().size());
            assertEquals(name, 3, file(name).network().cables().size());
            assertEquals(name, 1, file(name).network().hosts().size());
        }
    }

    @Test
    public void oldNetworkxCountsPositionsEvenIfIdsAreNumbers() {
        String old = text("alps.nx1.json");
        String byPosition = "Zürich/2 - Genève/2 metric 2.5; Genève/3 - Bern/2";
        assertEquals(byPosition, links(network(old)));
        String recent = old.replace("[[\"name\", \"alps\"]]", "{}");
        assertEquals(byPosition, links(network(recent.replaceAll("(\"id\": )(\\d)", "$1\"$2\""))));
        assertEquals("Zürich/2 - Bern/2; Genève/2 - Bern/3 metric 2.5", links(network(recent)));
        assertHolds(network(recent).assumptions(), "by id");
    }

    @Test
    public void aHeaderNeverBecomesALinkNorALinkAHeader() {
        for (String header : List.of("u,v", "Node 1,Node 2", "from_switch,to_switch", "SrcNode,DstNode", "i,j")) {
            assertEquals(header, TRIANGLE, links(network(header + "\nAa,Bb\nBb,Cc\nCc,Aa")));
        }
        assertRefused("von,nach\nAa,Bb\nBb,Cc", "line 1", "could be a header", "'source' and 'target'");
        assertRefused("von;nach;km\nAa;Bb;5\nBb;Cc;6", "line 1", "could be a header");
        assertRefused("My own network\nvon nach\nAa Bb\nBb Cc", "line 2", "could be a header");
        for (String list : List.of("node1 node2\nnode2 node3", "t u\nu v", "u v 1\nx y 1", "u v\nu v")) {
            assertEquals(list, 2, network(list).network().cables().size());
        }
        assertEquals("a/2 - b/2", links(network("bus0,bus1,active\na,b,True\nb,c,False")));
    }

    @Test
    public void otherFormatsAreNamedAndNeverTakenForTables() {
        Map.of(
                        "*Vertices 2\n*Edges\n1 2",
                        "Pajek",
                        "%%MatrixMarket matrix coordinate\n3 3 2\n1 2 1\n2 3 1",
                        "Matrix Market",
                        "1 Aa\n2 Bb\n#\n1 2",
                        "TGF",
                        "<NUMBER OF ZONES> 24\n",
                        "TNTP",
                        "graph LR\n a --> b",
                        "Mermaid",
                        "services:\n  web:\n    image: x",
                        "YAML",
                        "<gexf/>",
                        "GEXF",
                        "{\"project_id\": \"1\", \"topology\": {}}",
                        "GNS3",
                        ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0",
                        "matrix",
                        text("alps.demands"),
                        "--traffic")
                .forEach((text, seems) -> assertRefused(text, "seems to be", seems, "GML, GraphML, DOT"));
        assertRefused("a 1 2\nb 3 4\nc 5 6\nsrc dst bw\na b 1000", "line 4", "another table");
        assertHolds(assertThrows(BadInputException.class, () -> demands(text("alps.gml"))), "a network without");
    }

    @Test
    public void ordinaryValuesInTraffic() {
        assertEquals("Aa>Bb 5.0; Cc>Aa 2.0", demands(text("misread/zero-rate.traffic.csv")));
        assertHolds(assumptions, "rate of zero were left out: 'Bb>Cc'");
        String typed = text("misread/rate-as-text.traffic.json");
        assertEquals("Aa>Bb 10.0", demands(typed));
        assertEquals("Aa>Bb 2500.0", demands(typed.replace("10", "2.5 Gbps")));
        assertEquals("", demands(typed.replace("10", "0")));
        assertEquals("Aa>Bb 10.0", demands("from,to,mbps\nAa,Bb,'10"));
        assertEquals(
                1,
                Samples.traffic("address,source,receivers,mbps\n239.1.0.1,a,b,0")
                        .specs()
                        .size());
    }

    @Test
    public void matricesGoFromRowToColumn() {
        for (String matrix : List.of(
                text("misread/matrix.traffic.csv"),
                "Busy hour;;;\n;;;\nfrom \\ to;Aa;Bb;Cc;Total\nAA;-;5,0;;5\nBb;1;-;2;3\nCc;;;;\nTotal;1;5;2;8",
                "Gbit/s,Aa,Bb,Cc\nAa,0,0.005,0\nBb,0.001,0,0.002\nCc,0,0,0",
                "Aa,Bb,Cc,from,Remarks\n0,5,0,Aa,measured\n1,0,2,Bb\n0,0,0,Cc",
                "Aa Bb Cc\nAa 0 5 0\nBb 1 0 2\nCc 0 0 0",
                "Aa,Bb,Cc\n0,5,0\n1,0,2\n0,0,0",
                ",0,1,2\n0,0,5,0\n1,1,0,2\n2,0,0,0",
                "0,1,2,3\n1,0,5,0\n2,1,0,2\n3,0,0,0",
                "0 5 0\n1 0 2\n0 0 0",
                "[[0, 5, 0], [1, 0, 2], [0, 0, 0]]")) {
            assertEquals(matrix, "Aa>Bb 5.0; Bb>Aa 1.0; Bb>Cc 2.0", demands(matrix));
        }
        Map.of(
                        "0 1\n1 0", "3 switches",
                        ",Aa,Bb\nAa,0,-1\nBb,1,0", "negative",
                        "from,Aa,Bb\nAa,0,lots\nBb,1,0", "line 2: 'Bb' must be a number",
                        ",Aa,Bb\nAa,0,1\nAa,1,0", "two rows",
                        "von,nach,last\n1,2,5\n2,3,5\n3,1,5", "no line is a header")
                .forEach((text, cause) ->
                        assertHolds(assertThrows(BadInputException.class, () -> demands(text)), cause));
    }

    @Test
    public void cyrillicIsRecognisedAndTheGuessIsShown() {
        byte[] bytes = "source,target\nМосква,Тверь\nТверь,Клин-2".getBytes(Charset.forName("windows-1251"));
        NetworkFile file = NetworkFiles.parse(bytes, null);
        assertEquals("Москва; Тверь; Клин-2", switches(file));
        assertHolds(file.assumptions(), "windows-1251", "'Москва'", "--encoding");
    }
}
