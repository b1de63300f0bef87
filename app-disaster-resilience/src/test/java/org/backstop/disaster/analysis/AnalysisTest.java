package org.backstop.disaster.analysis;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.disaster.Fixtures;
import org.junit.Test;

public class AnalysisTest {
    private final Network mesh = Fixtures.mesh(5, 0, 1, true);
    private final Atlas atlas = Atlas.of(mesh);
    private final Deployment deployment = Fixtures.deploy(
            mesh,
            Networks.streams(
                    mesh,
                    StreamSpec.demand("across", "0:2", "4:2"),
                    StreamSpec.demand("into", "2:0", "2:2"),
                    StreamSpec.demand("out", "2:2", "2:4"),
                    StreamSpec.demand("aside", "0:0", "1:0")));

    @Test
    public void aWhatIfSaysWhoIsCutOffAndWhoRecoversWhere() {
        WhatIf whatIf = new WhatIf(deployment, atlas.failure(Disc.of(atlas.locate("2:2"), 10)));
        JsonNode json = whatIf.toJson();
        assertEquals(List.of("cut-off", "cut-off", "switches"), json.findValuesAsText("outcome"));
        assertTrue(json.at("/streams/0/stretch").isNull());
        assertEquals("1:2", json.at("/streams/2/turnsAt").asText());
        assertEquals(6, json.at("/streams/2/hops").asInt());
        assertTrue(whatIf.toText(), whatIf.toText().contains("streams hit 3 of 4: cut off 2"));
    }

    @Test
    public void theWorstSiteComesFirstAndAgreesWithItsWhatIf() {
        JsonNode sites = WorstSites.rank(deployment, 30, 4).toJson();
        assertEquals(4, sites.size());
        assertEquals("2:2", sites.at("/0/near").asText());
        for (JsonNode site : sites) {
            Disc disc = Disc.of(atlas.locate(site.get("centre").asText()), 30);
            JsonNode whatIf = new WhatIf(deployment, atlas.failure(disc)).toJson();
            for (String key : List.of("hit", "cutOff", "bySwitches")) {
                assertEquals(key, whatIf.get(key).asInt(), site.get(key).asInt());
            }
        }
    }

    @Test
    public void badInputIsRefused() {
        assertThrows(BadInputException.class, () -> WorstSites.rank(deployment, 0, 1));
        assertThrows(BadInputException.class, () -> WorstSites.rank(deployment, 10, 0));
        assertThrows(
                BadInputException.class, () -> WorstSites.rank(Fixtures.deploy(Networks.nsfnet(), List.of()), 10, 1));
    }
}
