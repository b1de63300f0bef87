package org.backstop.gui.rest;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Map;
import org.backstop.core.service.Simulation;
import org.easymock.EasyMock;
import org.junit.Test;

public class AccessTest extends ApiCase {
    private static final String STREAM = "{'name': 't', 'from': 'b', 'to': 'c'}";

    @Test
    public void aViewerMayAskButNotChange() {
        client.role = "viewer";
        assertFalse(client.get("overview").get("mayChange").asBoolean());
        assertEquals(1, client.get("what-if?switch=c").get("streams").size());
        client.send("POST", "streams", STREAM).isError(403, "admin");
        client.send("DELETE", "streams/s", "").isError(403, "admin");
    }

    @Test
    public void otherSitesCannotPost() {
        for (String type :
                List.of("text/plain", "application/x-www-form-urlencoded", "text/plain; x=\"application/json\"")) {
            client.headers.put("Content-Type", type);
            client.send("POST", "streams", STREAM).isError(415, "application/json");
        }
        client.headers.remove("Content-Type");
        client.send("POST", "streams", STREAM).isError(415, "application/json");
        client.headers.putAll(Map.of("Content-Type", "application/json", "Sec-Fetch-Site", "cross-site"));
        client.send("POST", "streams", STREAM).isError(403, "another site");
        assertEquals(1, core.traffic.specs().size());
    }

    @Test
    public void onlyTheSandboxNeedsNoLoginAndOnlyOnLoopback() {
        client.role = null;
        client.send("GET", "status", "").isError(403, "no login");
        simulation = EasyMock.niceMock(Simulation.class);
        assertEquals(4, client.get("status").get("switches").asInt());
        client.headers.put("Host", "localhost.example");
        client.send("GET", "status", "").isError(403, "localhost");
    }

    @Test
    public void aRealNetworkCannotBeBroken() {
        assertTrue(client.get("overview").get("simulation").isNull());
        for (String verb : List.of("fail", "degrade", "repair")) {
            client.send("POST", "simulation/" + verb, "{'switches': ['a']}").isError(404, "real");
        }
        client.send("DELETE", "simulation", "").isError(404, "real");
    }

    @Test
    public void aMistakenRequestNeverReachesTheSimulation() {
        simulation = EasyMock.strictMock(Simulation.class);
        EasyMock.replay(simulation);
        client.send("POST", "simulation/fail", "{'switches': ['a', 'e']}").isError(400, "'e'");
        client.send("POST", "simulation/fail", "{'switch': 'a'}").isError(400, "did you mean 'switches'");
        client.send("POST", "simulation/fail", "{'links': 'a - b'}").isError(400, "must be a list");
        client.send("POST", "simulation/degrade", "{'links': ['a - b'], 'loss': 5}")
                .isError(400, "from 0 to 1");
        EasyMock.verify(simulation);
    }
}
