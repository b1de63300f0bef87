package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Sets of links, shared risks and full links, offline. */
public class MultipleFailuresTest {
    /** From s to t there are the link itself, a thin way over a, and a longer one over b and c. */
    private static final String THIN = "source,target,capacity\ns,t,100\ns,a,10\na,t,100\n";

    private static final String ROOMY = "s,b,100\nb,c,100\nc,t,100\n";
    private static final String TWO_SCHEMES = "{'groups': [{'name': 'tv', 'address': '239.1.0.1', 'source': 's',"
            + " 'receivers': ['t'], 'mbps': 6}],"
            + " 'demands': [{'name': 'scada', 'from': 's', 'to': 't', 'mbps': 6, 'scheme': 'detour-planning'}]}";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.newFolder().toPath().resolve(name), text.replace('\'', '"'));
    }

    private Run verify(String scheme, String network, String traffic, String options) throws IOException {
        return new Run(
                "verify " + scheme + " %s --traffic %s --json" + options,
                file("net.csv", network),
                file("traffic.json", traffic));
    }

    @Test
    public void twoSchemesWhoseBackupsShareAThinLinkAreReportedBeforeAnyFailure() throws IOException {
        for (String scheme : List.of("frr-multicast", "detour-planning")) {
            JsonNode answer = verify(scheme, THIN, TWO_SCHEMES, "").json(1);
            assertEquals(
                    "if link s/2 - t/2 fails, link s/3 - a/2 carries 12 Mbit/s towards a, and has room for 10",
                    answer.at("/overloads/0").asText());
            assertEquals(1, answer.get("gaps").size());
        }
    }

    @Test
    public void andArePlannedApartWhereThereIsRoom() throws IOException {
        for (String scheme : List.of("frr-multicast", "detour-planning")) {
            JsonNode answer = verify(scheme, THIN + ROOMY, TWO_SCHEMES, "").json(0);
            assertEquals(0, answer.get("overloads").size());
            assertEquals(answer.get("due"), answer.get("deliveredBySwitches"));
        }
    }

    @Test
    public void packetsThatHaveNoReceiverLeftDoNotHarmEachOther() throws IOException {
        // When t fails, frr-multicast tries both thin ways, and so meets the demand on one of them.
        String twoThinWays = THIN + "s,b,10\nb,t,100\n";
        assertEquals(
                0,
                verify("frr-multicast", twoThinWays, TWO_SCHEMES, "")
                        .json(0)
                        .get("overloads")
                        .size());
    }

    @Test
    public void aRiskIsOneMoreFailure() throws IOException {
        String traffic = "{'demands': [{'name': 'd', 'from': 's', 'to': 't'}],"
                + " 'risks': [{'name': 'duct', 'links': ['s - t', '%s']}]}";
        JsonNode answer = verify("detour-planning", THIN, String.format(traffic, "a - t"), "")
                .json(0);
        assertEquals(7, answer.get("failures").asInt());
        assertTrue(answer.get("unavoidable").toString().contains("risk 'duct' cuts off receivers of 'd'"));
        verify("detour-planning", THIN, String.format(traffic, "a - z"), "").assertRefused("risk 'duct'", "'a - z'");
    }

    @Test
    public void setsOfLinksAreTriedWholeOrBySample() throws IOException {
        String traffic = "{'groups': [{'name': 'g', 'address': '239.1.0.1', 'source': 's', 'receivers': ['t']}]}";
        JsonNode all =
                verify("frr-multicast", THIN + ROOMY, traffic, " --links 2").json(1);
        assertEquals(15, all.get("failures").asInt());
        assertFalse(all.get("sampled").asBoolean());
        assertTrue(all.get("deliveredBySwitches").asInt() < all.get("due").asInt());
        assertEquals(
                4,
                verify("frr-multicast", THIN + ROOMY, traffic, " --links 1 --samples 4")
                        .json(0)
                        .get("failures")
                        .asInt());
        verify("frr-multicast", THIN, traffic, " --links 0").assertRefused("from 1 to the network's 3");
    }
}
