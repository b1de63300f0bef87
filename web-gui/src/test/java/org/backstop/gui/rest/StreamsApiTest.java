package org.backstop.gui.rest;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Failure;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.junit.Test;

public class StreamsApiTest extends ApiCase {
    @Test
    public void aStreamShowsItsRouteNowBesideThePlannedOne() {
        core.down = Failure.of(Networks.arc(core.network, "a", "c").cable());
        JsonNode stream = client.get("streams/s");
        List<String> round = List.of(key("a", "b"), key("b", "c"), key("c", "d"));
        assertEquals(round, stream.get("route").findValuesAsText("link"));
        assertEquals(round, stream.get("backups").findValuesAsText("link"));
        assertEquals(
                List.of(key("a", "c"), key("c", "d")), stream.get("primary").findValuesAsText("link"));
        assertEquals(stream, client.get("overview?stream=s").get("stream"));
    }

    @Test
    public void aReceiverThatGetsNothingIsMarked() {
        core.down = Failure.of(Networks.arc(core.network, "c", "d").cable());
        JsonNode stream = client.get("streams/s");
        assertEquals("false", stream.at("/ends/1/served").asText());
        assertEquals(0, stream.get("route").size());
    }

    @Test
    public void theKeysOfVersion2ComeBackInTheirPlainSpelling() {
        JsonNode stored = client.send(
                        "POST",
                        "streams",
                        "{'name': 'x', 'from': 'b', 'to': 'c', 'vlan': '7', 'dscp': 'EF', 'tcpPort': 2404,"
                                + " 'sourcePrefix': '192.168.4.9/24', 'destinationPrefix': '192.168.5.0/24'}")
                .json(201);
        assertEquals(
                "7 46 192.168.4.0/24",
                stored.get("vlan") + " " + stored.get("dscp") + " "
                        + stored.get("sourcePrefix").asText());
        assertEquals(2404, client.get("streams/x").get("tcpPort").asInt());
    }

    @Test
    public void aDemandWithItsRepliesIsOneStream() {
        client.send("POST", "streams", "{'name': 'x', 'from': 'd', 'to': 'b', 'bothWays': true}")
                .json(201);
        JsonNode stream = client.get("streams/x");
        assertEquals(stream.at("/ends/0/switch"), stream.at("/route/0/from"));
        assertEquals(stream.at("/ends/1/switch"), stream.at("/returnRoute/0/from"));
        assertEquals("true", stream.at("/ends/0/served").asText());
        JsonNode whatIf = client.get("what-if?switch=b");
        assertEquals(1, whatIf.get("streams").size());
        assertEquals("x", whatIf.at("/streams/0/name").asText());
        assertEquals(2, whatIf.at("/streams/0/receivers").size());
        assertEquals(1, whatIf.get("unaffected").asInt());
    }

    @Test
    public void whatGetGaveCanBeChangedAndPutBack() {
        ObjectNode stream = (ObjectNode) client.get("streams/s");
        client.send("PUT", "streams/s", stream.put("mbps", 5).toString()).json(200);
        assertEquals(5, client.get("streams/s").get("mbps").asInt());
        JsonNode stored =
                client.send("PUT", "streams/s", "{'from': 'a', 'to': 'b'}").json(200);
        assertEquals("rerouting", stored.get("scheme").asText());
        assertEquals(
                List.of(key("a", "b")), client.get("streams/s").get("route").findValuesAsText("link"));
    }

    @Test
    public void aMistakenPutChangesNothing() {
        core.traffic = core.traffic.with(
                StreamSpec.group("tv", "239.2.0.1", "a", List.of("b")).withOrigin("learnt"));
        Traffic before = core.traffic;
        client.send("PUT", "streams/s", "{'from': 'a', 'to': 'nowhere'}").isError(400, "nowhere");
        client.send("PUT", "streams/s", "{'name': 't', 'from': 'a', 'to': 'b'}").isError(400, "keeps its name");
        client.send("PUT", "streams/t", "{'from': 'a', 'to': 'b'}").isError(404, "no stream is named 't'");
        client.send("PUT", "streams/tv", "{'from': 'a', 'to': 'b'}").isError(409, "its origin is 'learnt'");
        client.send("DELETE", "streams/tv", "").isError(409, "its origin is 'learnt'");
        assertEquals("learnt", client.get("streams/tv").get("origin").asText());
        assertEquals(before, core.traffic);
    }

    @Test
    public void anyNameComesBackFromItsLocationAndCanBeRemovedThere() {
        for (String name : List.of("<img src=x onerror=alert(1)>", "a/b;c?d#e+f%20", "Łódź")) {
            Client.Answer added = client.send("POST", "streams", "{'name': '" + name + "', 'from': 'b', 'to': 'c'}");
            assertEquals("rerouting", added.json(201).get("scheme").asText());
            String location = added.response.getHeaderString("Location");
            assertEquals(name, client.get(location).get("name").asText());
            client.send("DELETE", location, "").json(204);
            client.send("GET", location, "").isError(404, "no stream is named");
        }
    }

    @Test
    public void mistakesAreNamedAndChangeNothing() {
        Traffic before = core.traffic;
        Map.of(
                        "",
                        "must be a JSON object",
                        "{'name': ",
                        "not JSON",
                        "{} {}",
                        "not JSON",
                        "{'name': 'x', 'name': 'y'}",
                        "Duplicate",
                        "[".repeat(200_000),
                        "nested too deeply",
                        "{'name': 'x', 'from': 'a'}",
                        "'to' is missing",
                        "{'name': 'x', 'form': 'a', 'to': 'b'}",
                        "unknown key 'form'",
                        "{'name': 'x', 'from': 'a', 'to': 'nowhere'}",
                        "nowhere",
                        "{'name': 'x', 'address': '10.0.0.1', 'source': 'a', 'receivers': ['b']}",
                        "unicast")
                .forEach((body, cause) -> client.send("POST", "streams", body).isError(400, cause));
        Map.of(
                        "'address': 'ff3e::1', 'vlan': 5000", "group 'x': vlan must be",
                        "'address': 'ff3e::1', 'sourcePrefix': '10.0.0.0/8'", "mixes address families",
                        "'address': '01:0c:cd:01:00'", "is not an IPv4, IPv6 or Ethernet address")
                .forEach((keys, cause) -> client.send(
                                "POST", "streams", "{'name': 'x', 'source': 'a', 'receivers': ['b'], " + keys + "}")
                        .isError(400, cause));
        client.send("POST", "streams", "{'name': 's', 'from': 'b', 'to': 'c'}").isError(409, "exists");
        client.send("POST", "streams", " ".repeat(2 << 20)).isError(413, "larger");
        client.send("DELETE", "streams?name=s&name=t", "").isError(404, "'t'");
        client.send("DELETE", "streams", "").isError(400, "?name=");
        client.send("PUT", "streams", "").isError(405, "POST");
        assertEquals(before, core.traffic);
    }
}
