package org.backstop.gui.rest;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Failure;
import org.backstop.core.service.Event;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Risk;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.gui.Backend;
import org.junit.Test;

public class StateApiTest extends ApiCase {
    @Test
    public void whatIfTellsEachFate() {
        JsonNode rerouted = client.get("what-if?link=a+-+c").at("/streams/0");
        assertEquals("CONTROLLER", rerouted.get("fate").asText());
        assertEquals(
                List.of(key("a", "b"), key("b", "c"), key("c", "d")),
                rerouted.get("route").findValuesAsText("link"));
        assertEquals(
                "CUT_OFF", client.get("what-if?switch=c").at("/streams/0/fate").asText());
        JsonNode harmless = client.get("what-if?link=" + key("a", "b"));
        assertEquals(0, harmless.get("streams").size());
        assertEquals(1, harmless.get("unaffected").asInt());
    }

    @Test
    public void whatIfCountsWhatIsDownAlready() {
        core.down = Failure.of(Networks.arc(core.network, "a", "b").cable());
        assertEquals(
                "CUT_OFF",
                client.get("what-if?link=a+-+c").at("/streams/0/fate").asText());
    }

    @Test
    public void aRiskFailsAsAWhole() {
        core.traffic = core.traffic.withRisks(List.of(Risk.of("duct", List.of("a - c", "a - b"), List.of())));
        assertEquals(
                "CUT_OFF", client.get("what-if?risk=duct").at("/streams/0/fate").asText());
        assertEquals(2, client.get("overview").at("/risks/0/links").size());
    }

    @Test
    public void aDetourThatOverloadsALinkIsReportedEverywhere() {
        core.network = Networks.thin(core.network, "a", "b", 5);
        core.traffic = Traffic.of(List.of(StreamSpec.demand("big", "a", "d").withMbps(8)));
        assertEquals(0, client.get("what-if?link=a+-+b").get("overloads").size());
        assertEquals(8, client.get("what-if?link=a+-+c").at("/overloads/0/mbps").asInt());
        assertEquals(
                List.of("5.0"),
                client.get("loads").findValues("capacity").stream()
                        .filter(JsonNode::isNumber)
                        .map(JsonNode::asText)
                        .collect(toList()));
        assertTrue(client.get("verify")
                .at("/schemes/0/findings/0")
                .asText()
                .endsWith("carries 8 Mbit/s towards b, and has room for 5"));
    }

    @Test
    public void setsOfLinksAreVerifiedWholeOrBySample() {
        assertEquals(
                "all 6 sets of 2 links",
                client.get("verify?links=2").at("/schemes/0/tried").asText());
        assertEquals(
                3,
                client.get("verify?links=2&samples=3").at("/schemes/0/failures").asInt());
        client.send("GET", "verify?links=9", "").isError(400, "from 1 to the network's 4");
        client.send("GET", "verify?samples=3", "").isError(400, "number of links");
    }

    @Test
    public void aDiscHitsWhatLiesInIt() {
        core.traffic = Traffic.EMPTY;
        core.network = Networks.biconnected(8, 3, 1);
        JsonNode place = client.get("network").at("/switches/2");
        JsonNode hit = client.get("what-if?radius=0.001&centre=" + place.get("x") + "," + place.get("y"));
        assertEquals("[" + place.get("id") + "]", hit.get("switches").toString());
        assertEquals(
                8, client.get("what-if?radius=5000&centre=2").get("switches").size());
    }

    @Test
    public void mistakenQuestionsAreNamed() {
        Map.of(
                        "what-if",
                        "nothing is named",
                        "what-if?switch=e",
                        "no switch is named 'e'",
                        "what-if?link=a+-+d",
                        "nothing joins 'a' and 'd'",
                        "what-if?link=ad",
                        "there is no link 'ad'",
                        "what-if?risk=duct",
                        "no risk is named",
                        "what-if?links=x",
                        "did you mean 'link'",
                        "what-if?centre=a",
                        "both",
                        "what-if?centre=a&radius=far",
                        "must be a number",
                        "what-if?centre=a&radius=1",
                        "no switch has a position",
                        "events?last=-1",
                        "whole number")
                .forEach((path, cause) -> client.send("GET", path, "").isError(400, cause));
        client.send("GET", "nothing", "").isError(404, "no such route");
    }

    @Test
    public void theVersionFollowsTheNetwork() {
        String version = client.get("overview").get("networkVersion").asText();
        core.network = Networks.of("a-b b-c a-c c-d");
        assertEquals(version, client.get("network").get("version").asText());
        core.network = Networks.of("a-b b-c a-c c-d b-d");
        assertNotEquals(version, client.get("overview").get("networkVersion").asText());
    }

    @Test
    public void rulesAreCountedWhereTheyAre() {
        List<Integer> counts = new ArrayList<>();
        client.get("rules")
                .get("switches")
                .forEach(row -> counts.add(row.get("rules").asInt()));
        assertEquals(List.of(1, 0, 1, 1), counts);
    }

    @Test
    public void lossShowsOnlyWhileItsAppPublishesIt() {
        core.published.put("loss", () -> new Table("link", "key", "loss", "totalSent", "totalLost")
                .add("a > c", key("a", "c"), 0.25, 100, 25)
                .add("c > a", key("a", "c"), 0.0, 50, 0)
                .add("a path", null, null, 0, 0));
        assertEquals(0.25, client.get("overview").get("loss").get(key("a", "c")).asDouble(), 0);
        assertEquals(
                List.of("c > a"), client.get("tables/loss?link=a+-+c&last=1").findValuesAsText("link"));
        assertMetric("backstop_link_packets_lost_total{link=\"a > c\",key=\"" + key("a", "c") + "\"} 25");
        core.published.clear();
        assertEquals(0, client.get("overview").get("loss").size());
        client.send("GET", "tables/loss", "").isError(404, "pcount");
    }

    @Test
    public void metricsCountRecoveriesAndEscapeNames() {
        core.add(StreamSpec.demand("say \"a\\b\"", "b", "c"));
        core.log(new Event(Instant.EPOCH, Event.Type.REACTED, "rerouting", "", 10.0));
        core.log(new Event(Instant.EPOCH, Event.Type.REACTED, "rerouting", "", 240.0));
        assertMetric("backstop_stream_protected{stream=\"say \\\"a\\\\b\\\"\",scheme=\"rerouting\"} 1");
        assertMetric("backstop_events_total{type=\"REACTED\"} 2");
        assertMetric("backstop_reaction_seconds_bucket{scheme=\"rerouting\",le=\"0.005\"} 0");
        assertMetric("backstop_reaction_seconds_bucket{scheme=\"rerouting\",le=\"0.01\"} 1");
        assertMetric("backstop_reaction_seconds_bucket{scheme=\"rerouting\",le=\"+Inf\"} 2");
        assertMetric("backstop_reaction_seconds_sum{scheme=\"rerouting\"} 0.25");
        assertEquals(List.of("240.0"), client.get("events?last=1").findValuesAsText("millis"));
    }

    private void assertMetric(String line) {
        String text = client.send("GET", "metrics", "").text;
        assertTrue(text, text.lines().anyMatch(line::equals));
    }

    @Test
    public void withoutCoreThePageLoadsAndTheApiSaysWhy() {
        Backend.stop();
        client.send("GET", "status", "").isError(503, "org.backstop.core");
        assertTrue(client.send("GET", "../", "").text.contains("<title>Backstop"));
    }

    @Test
    public void onlyThePagesOwnFilesAreServed() {
        assertTrue(client.send("GET", "../lib/d3.js", "").text.contains("d3js.org"));
        assertEquals(
                "text/javascript",
                client.send("GET", "../js/map/map.js", "")
                        .response
                        .getMediaType()
                        .toString()
                        .replaceAll(";.*", ""));
        client.send("GET", "../js/none.js", "").json(404);
        client.send("GET", "../%2e%2e/overlay/js.html", "").json(404);
        client.send("GET", "../WEB-INF/web.xml", "").json(404);
    }
}
