package org.backstop.formats.read;

import static org.backstop.formats.read.Samples.assertHolds;
import static org.backstop.formats.read.Samples.assertRefused;
import static org.backstop.formats.read.Samples.links;
import static org.backstop.formats.read.Samples.network;
import static org.backstop.formats.read.Samples.switches;
import static org.backstop.formats.read.Samples.text;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Traffic;
import org.backstop.formats.export.NetworkJson;
import org.junit.Test;

/** MiniEdit, containerlab and DOT: the formats that draw hosts as nodes. */
public class EmulatorFormatsTest {
    @Test
    public void miniEditHasItsOwnHostsAndMininetsUnits() {
        NetworkFile file = network(text("alps.mn"));
        assertEquals("Zürich#80.0,10.0; Genève#20.0,90.0", switches(file));
        assertEquals("Zürich/2 - Genève/2 0.25 ms 10.0 Mbit/s; Zürich/3 - Genève/3 5.0 ms 100.0 Mbit/s", links(file));
        assertEquals(
                "[Zürich (10.1.0.1), Genève (192.168.0.9)]",
                file.network().hosts().toString());
        assertHolds(file.assumptions(), "Legacy", "in us", "parallel cables: 1");
    }

    @Test
    public void containerlabTellsRoutersFromHosts() {
        NetworkFile file = network(text("alps.clab.yml"));
        assertEquals("Zürich/2 - Genève/1; Zürich/3 - Genève/2; Genève/3 - Bern/2 10000.0 Mbit/s", links(file));
        assertEquals(
                "[Zürich (10.0.0.1), Bern (10.0.0.2)]", file.network().hosts().toString());
        assertHolds(file.assumptions(), "'pc1', 'pc2'", "out of the lab were left out: 1");
    }

    @Test
    public void aServerOnTwoSwitchesIsNoWayBetweenThem() {
        String lab = "topology:\n  nodes: {a: {kind: ceos}, b: {kind: ceos}, pc: {kind: linux%s}}\n"
                + "  links: [{endpoints: ['a:1', 'pc:1']}, {endpoints: ['pc:2', 'b:1']}]";
        assertEquals("", links(network(String.format(lab, ""))));
        assertEquals("a/2 - pc/2; b/2 - pc/3", links(network(String.format(lab, ", labels: {role: switch}"))));
    }

    @Test
    public void aHostsSecondLinkToOneSwitchIsLeftOutAloud() {
        NetworkFile file = network("graph { h [type=host]; h -- s; h -- s; s -- t }");
        assertHolds(file.assumptions(), "a host and one switch were read as one: 'h'");
    }

    @Test
    public void theLayoutKeepsBothDirectionsValues() {
        NetworkFile file = network("digraph { a->b [weight=2]; b->a [weight=3]; b->c->b }");
        JsonNode links = new NetworkJson(file.network(), List.of()).toJson().get("links");
        assertEquals(2, links.at("/0/metric").asInt());
        assertEquals(3, links.at("/0/reverse/metric").asInt());
        assertFalse(links.get(1).has("reverse"));
    }

    @Test
    public void trafficMayNameAHost() {
        NetworkFile file = network(text("alps.clab.yml"));
        Traffic traffic =
                TrafficFiles.parse("from,to\npc1,PC2".getBytes(StandardCharsets.UTF_8), file, null, assumption -> {});
        Stream stream = Resolution.of(traffic, file.network()).orThrow().get(0);
        assertEquals("Zürich (10.0.0.1) [Bern (10.0.0.2)]", stream.source() + " " + stream.receivers());
    }

    @Test
    public void yamlMistakesNameTheLine() {
        assertRefused("topology:\n  nodes:\n    a:\n    a:\n", "line 4", "twice");
        assertRefused("topology:\n  nodes: {a: *b}\n", "line 2", "no anchor");
        assertRefused("topology:\n  nodes: &a {a: *a}\n", "line 2", "no anchor");
        assertRefused("topology:\n  nodes: {a: }\n  links:\n  - endpoints: [a:1, b:1]", "line 4", "'b'");
        assertRefused("topology:\n  nodes: [\n", "not valid YAML");
        assertRefused("topology:\n  nodes:\n    a: {{ .node }}\n", "line 3", "template");
    }

    @Test
    public void yamlAliasesCountAsWhatTheyStandFor() {
        StringBuilder text = new StringBuilder("topology:\n  a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n");
        for (int i = 1; i < 12; i++) {
            text.append("  a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(10) + "]\n");
        }
        assertRefused(text.toString(), "aliases", "limit");
    }

    @Test
    public void dotGivesTheSameNetworkAsGml() {
        assertEquals(switches(network(text("alps.gml"))), switches(network(text("alps.dot"))));
        assertEquals(links(network(text("alps.gml"))), links(network(text("alps.dot"))));
    }

    @Test
    public void dotFollowsGraphvizsRules() {
        assertEquals("a/2 - b/2; a/3 - c/2; b/3 - d/2; c/3 - d/3", links(network("graph { a -- {b c} -- d }")));
        assertEquals("a/2 - b/2; a/3 - c/2", links(network("graph { a; b; c; a -- {b c} }")));
        assertEquals("a/2 - c/2; b/2 - c/3", links(network("graph { subgraph s {a} subgraph s {b} -- c }")));
        assertEquals("a/2 - b/2 metric 3.0", links(network("strict graph { a -- b; b -- a [weight=3] }")));
        assertEquals("a/2 - b/2; a/3 - b/3", links(network("graph { a--b; a--b }")));
        assertEquals(
                "a/2 - b/2; b/3 - c/2 one-way; c/3 - d/2",
                links(network("digraph { a->b->a; b->c; c->d [dir=both, weight=0] }")));
        assertEquals(
                "Old Town; Köln; 10.0.0.1; -2",
                switches(network("graph { 1 [label=\"Old\\n\" + \"To\\\nwn\"]; Köln [label=x]; 10.0.0.1 -- -2 }")));
        assertEquals(
                "[s (10.9.9.9)]",
                network("graph { h [type=host, ip=\"10.9.9.9\"]; h -- s -- t }")
                        .network()
                        .hosts()
                        .toString());
    }

    @Test
    public void dotMistakesNameThePlace() {
        assertRefused("graph {\n a -- b\n c -- ;\n}", "line 3", "not valid DOT");
        assertRefused("graph { a -- b }\ngraph { c -- d }", "line 2", "exactly one");
        assertRefused("graph {\n a -- \"b }", "line 2", "never closed");
        assertRefused("graph { a -- b [bw=fast] }", "line 1", "'fast'");
    }
}
