package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.traffic.StreamKind;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class WorkbenchTest {
    private static final String NSFNET = "../examples/nsfnet.gml";

    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Path file(String text) throws IOException {
        return Files.writeString(folder.newFile().toPath(), text);
    }

    @Test
    public void inspectNamesTheWeakPoints() throws IOException {
        JsonNode answer = new Run("inspect %s --json", file("a b\nb c\nc a\nc d\nd e\nd e\ne e\nx y")).json(0);
        assertEquals(7, answer.get("switches").asInt());
        assertEquals(7, answer.get("links").asInt());
        assertEquals(2, answer.get("parts").asInt());
        assertEquals(1, answer.get("parallelLinks").asInt());
        assertEquals("[\"c/4 - d/2\",\"x/2 - y/2\"]", answer.get("bridges").toString());
        assertEquals("[\"c\",\"d\"]", answer.get("cutVertices").toString());
    }

    @Test
    public void everySchemeProtectsTheExample() throws IOException {
        for (Scheme<?> scheme : Schemes.all()) {
            JsonNode answer = new Run(
                            "verify %s %s --traffic ../examples/nsfnet-traffic.json --json", scheme.name(), NSFNET)
                    .json(0);
            assertEquals(35, answer.get("failures").asInt());
            assertEquals(
                    2
                                    * Arrays.stream(StreamKind.values())
                                            .filter(scheme::protects)
                                            .count()
                            + (scheme.name().equals("live-live") ? 1 : 0),
                    answer.get("streams").asLong());
            assertTrue(answer.get("due").asInt() > 0 && answer.get("rules").asInt() > 0);
            assertEquals(answer.get("due"), answer.get("delivered"));
            assertEquals(
                    answer,
                    new Run("verify %s %s --traffic ../examples/nsfnet-traffic.csv --json", scheme.name(), NSFNET)
                            .json(0));
        }
    }

    @Test
    public void planGivesTheSchemesFigures() throws IOException {
        assertEquals(
                68,
                new Run("plan frr-multicast %s --json", NSFNET)
                        .json(0)
                        .get("protectionTreeLinks")
                        .asInt());
    }

    @Test
    public void aFailureThatNoPlanSurvivesIsNamedAndDoesNotFail() throws IOException {
        JsonNode answer = new Run("verify frr-multicast %s --all-pairs --json", file("a b\nb c\nc a\nc d")).json(0);
        assertTrue(answer.get("unavoidable").toString().contains("link c/4 - d/2"));
    }

    @Test
    public void discsThatDefeatASchemeAreExitOne() throws IOException {
        JsonNode answer =
                new Run("verify frr-multicast %s --radius 300 --samples 60 --area 1200 --json", NSFNET).json(1);
        assertEquals(60, answer.get("failures").asInt());
        assertTrue(answer.get("delivered").asInt() < answer.get("due").asInt());
    }

    @Test
    public void aGapIsExitOne() throws IOException {
        Path network = file("source,target,latency\na,b,9\nb,c,9\nc,a,9");
        Path traffic = file("name,address,source,receivers,maxDelayMs\ng,239.1.0.1,a,b,1");
        for (String command : List.of("plan", "verify")) {
            assertTrue(new Run("%s multicast-recovery %s --traffic %s --json", command, network, traffic)
                            .json(1)
                            .get("gaps")
                            .size()
                    > 0);
        }
    }

    @Test
    public void exportWritesEverySwitchAndKeepsNamesOutOfTheRules() throws IOException {
        Path out = folder.getRoot().toPath().resolve("new/out");
        Path network = file("source,target\n\"x,actions=drop\",b\nb,c\nc,\"x,actions=drop\"");
        new Run("export frr-multicast %s --all-pairs --expect --set priority=700 --out %s --json", network, out)
                .json(0);
        JsonNode layout =
                new ObjectMapper().readTree(out.resolve("network.json").toFile());
        assertEquals("x,actions=drop", layout.at("/switches/0/name").asText());
        assertEquals(
                "{\"id\":\"h1\",\"switch\":\"s1\",\"port\":1,\"ip\":\"10.0.0.1\",\"mac\":\"02:00:00:00:00:01\"}",
                layout.at("/hosts/0").toString());
        assertEquals(
                "{\"name\":\"g1\",\"source\":\"h1\",\"destination\":\"239.1.0.1\",\"sample\":{"
                        + "\"ethSrc\":\"02:00:00:00:00:01\",\"ethDst\":\"01:00:5e:01:00:01\",\"ethType\":2048,"
                        + "\"ipSrc\":\"10.0.0.1\",\"ipDst\":\"239.1.0.1\",\"protocol\":17,\"dscp\":0,"
                        + "\"srcPort\":9,\"dstPort\":9},\"receivers\":[\"h2\",\"h3\"]}",
                layout.at("/streams/0").toString());
        assertEquals(3, layout.get("links").size());
        String flows = Files.readString(out.resolve("s1.flows"));
        assertTrue(
                flows,
                flows.contains("nw_dst=239.1.0.1") && flows.contains("priority=7") && !flows.contains("x,actions"));
        assertTrue(Files.size(out.resolve("s3.groups")) > 0);
        JsonNode scenarios = new ObjectMapper()
                .readTree(out.resolve("expected.json").toFile())
                .get("scenarios");
        assertEquals("{\"h2\":1,\"h3\":1}", scenarios.at("/1/copies/g1").toString());
        assertEquals("{\"h2\":1}", scenarios.at("/6/copies/g1").toString());
    }

    @Test
    public void exportExpectsEachPairOfLinksOnce() throws IOException {
        Path out = folder.getRoot().toPath().resolve("out");
        Path ring = file("a b\nb c\nc a");
        new Run("export frr-multicast %s --link-pairs 2 --out %s", ring, out).assertRefused("needs --expect");
        new Run("export frr-multicast %s --all-pairs --expect --link-pairs 9 --out %s --json", ring, out).json(0);
        List<String> pairs = new ArrayList<>();
        for (JsonNode scenario : new ObjectMapper()
                .readTree(out.resolve("expected.json").toFile())
                .get("scenarios")) {
            if (scenario.get("links").size() == 2) {
                pairs.add(scenario.get("links").toString());
                // Only the two ends of the last link still reach each other.
                assertEquals(2, Iterables.size(Iterables.concat(scenario.get("fullSize"))));
            }
        }
        assertEquals(3, pairs.size());
        assertEquals(3, Set.copyOf(pairs).size());
    }

    @Test
    public void badInputIsOneLineAndWritesNothing() throws IOException {
        Path out = folder.getRoot().toPath().resolve("out");
        Path traffic = file("name,address,source,receivers\ng,239.1.0.1,Seatle,Boulder");
        new Run("export frr-multicast %s --traffic %s --out %s", NSFNET, traffic, out)
                .assertRefused(traffic.toString(), "group 'g'", "did you mean 'Seattle'");
        assertFalse(Files.exists(out));
        new Run("export frr-multicast %s --out %s", NSFNET, traffic).assertRefused("a file is in the way");
        new Run("plan frr-multicast %s --traffic %s", NSFNET, file("from,to\nSeattle,Ithaca"))
                .assertRefused("none of its streams");
        new Run("inspect nowhere.gml").assertRefused("nowhere.gml: there is no such file");
        new Run("plan frr-multcast %s", NSFNET).assertRefused("did you mean 'frr-multicast'");
        new Run("plan frr-multicast %s --set detour=x", NSFNET).assertRefused("did you mean 'detours'");
        new Run("plan frr-multicast %s --set detours=x", NSFNET).assertRefused("must be one of");
        new Run("plan frr-multicast %s --random 2 --all-pairs", NSFNET).assertRefused("only one of");
        new Run("plan frr-multicast %s --random many", NSFNET).assertRefused("--random", "many");
        new Run("plan frr-multicast %s --randon 2", NSFNET).assertRefused("did you mean '--random'");
        new Run("verify frr-multicast %s --samples 3", NSFNET).assertRefused("--radius");
        new Run("verify frr-multicast %s --radius 3", file("a b")).assertRefused("position");
        new Run("evaluate nothing").assertRefused("no experiment");
        new Run("verfy").assertRefused("did you mean 'verify'");
    }

    @Test
    public void helpAndSettingsList() {
        assertTrue(new Run("").out.contains("inspect"));
        assertTrue(new Run("help verify").out.contains("--radius"));
        assertTrue(new Run("settings frr-multicast").out.contains("protectionTrees"));
    }

    @Test
    public void theBenchmarkChecksItsAnswers() throws IOException {
        Path out = folder.newFolder().toPath();
        JsonNode answer = new Run(
                        "benchmark %s %s --scheme frr-multicast --streams 10 --seconds 0 --out %s --json",
                        NSFNET, file("a b\nb c\nc a"), out)
                .json(0);
        assertEquals(4, answer.get("costs").size());
        assertEquals(0, answer.at("/adding/0/moved").asInt(-1));
        assertEquals("yes", answer.at("/verifying/0/same").asText());
        assertTrue(answer.at("/replanning/0/writes").asInt() > 0);
        assertTrue(Files.exists(out.resolve("growth.svg")) && Files.exists(out.resolve("costs.csv")));
    }

    @Test
    public void theShortBenchmarkHasARowOfChangesForEveryScheme() throws IOException {
        JsonNode answer = new Run("benchmark %s --changes --streams 10 --seconds 0 --json", NSFNET).json(0);
        assertFalse(answer.has("costs"));
        assertEquals(Schemes.all().size(), answer.get("changes").size());
        for (JsonNode row : answer.get("changes")) {
            boolean groups = Schemes.named(row.get("scheme").asText()).kind() == StreamKind.GROUP;
            assertEquals(row.toString(), groups, row.get("receiverPercent").isNumber());
            for (String key : List.of("rules", "streamPercent", "rulesPercent")) {
                assertTrue(row.toString(), row.get(key).asDouble() > 0);
            }
            assertTrue(row.toString(), row.get("longerPercent").isNumber());
        }
    }

    @Test
    public void multicastRecoveryIsEvaluatedWithThePapersTreesToo() throws IOException {
        String line = "evaluate multicast-recovery %s --set graphs=1 --set sets=1 --set groups=3 --json";
        JsonNode ours = new Run(line, NSFNET).json(0);
        JsonNode papers = new Run(line + " --set trees=bunches", NSFNET).json(0);
        assertEquals("local-search", ours.get("treeAlgorithm").asText());
        assertEquals("bunches", papers.get("treeAlgorithm").asText());
        assertEquals(papers.get("reuse").findValues("ours"), ours.get("reuse").findValues("oursWithBunches"));
        assertEquals(
                papers.get("comparison").findValues("ours"),
                ours.get("comparison").findValues("oursWithBunches"));
    }
}
