package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** What reading had to assume reaches the user, whatever the command. */
public class AssumptionsTest {
    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Path network;
    private Path traffic;

    @Before
    public void writeFiles() throws IOException {
        network = Files.writeString(folder.newFile().toPath(), "a b\nb a\nb c\nc b\nc a\na c");
        traffic = Files.writeString(folder.newFile().toPath(), "from,to,mbps\na,b,5\nb,c,0");
    }

    @Test
    public void everyCommandShowsWhatInspectShows() throws IOException {
        JsonNode expected = new Run("inspect %s --json", network).json(0).get("assumptions");
        assertEquals(1, expected.size());
        for (String command : List.of(
                "inspect %s",
                "plan frr-multicast %s --random 1",
                "verify frr-multicast %s --random 1",
                "export frr-multicast %s --random 1 --out %s")) {
            Run json = new Run(command + " --json", network, folder.newFolder());
            assertEquals(command, expected, json.json(0).get("assumptions"));
            assertEquals(network + ": " + expected.get(0).asText(), json.err.strip());
            Run text = new Run(command, network, folder.newFolder());
            assertEquals(command, json.err, text.err);
        }
    }

    @Test
    public void thoseOfATrafficFileNameIt() throws IOException {
        Run run = new Run("verify detour-planning %s --traffic %s --json", network, traffic);
        String expected = traffic + ": Demands with a rate of zero were left out: 'b>c'.";
        assertEquals(expected, run.json(0).get("assumptions").get(1).asText());
        assertTrue(run.err, run.err.contains(expected));
    }

    @Test
    public void aRefusalStaysOneLine() throws IOException {
        Files.writeString(traffic, "from,to,mbps\na,x,5\nb,c,0");
        new Run("plan detour-planning %s --traffic %s", network, traffic).assertRefused("no switch is named 'x'");
        new Run("traffic %s --network %s", traffic, network).assertRefused("no switch is named 'x'");
    }

    @Test
    public void trafficPrintsADocumentThatReadsTheSame() throws IOException {
        Run run = new Run("traffic %s", traffic);
        assertTrue(run.err, run.err.contains("rate of zero"));
        assertEquals("a>b", run.json(0).at("/demands/0/name").asText());
        Run again = new Run("traffic %s --json", Files.writeString(traffic, run.out));
        assertEquals(run.json(0), again.json(0));
        assertEquals("", again.err);
    }
}
