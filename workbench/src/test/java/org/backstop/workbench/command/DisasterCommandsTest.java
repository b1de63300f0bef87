package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class DisasterCommandsTest {
    private static final String NSFNET = "../examples/nsfnet.gml";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void aWhatIfAgreesWithTheRanking() throws IOException {
        JsonNode worst = new Run("worst-sites %s --all-pairs --radius 400 --top 1 --json", NSFNET)
                .json(0)
                .at("/sites/0");
        JsonNode whatIf = new Run(
                        "disaster %s --all-pairs --radius 400 --at %s --json",
                        NSFNET, worst.get("centre").asText())
                .json(0);
        assertTrue(worst.toString(), worst.get("switches").asInt() > 1);
        assertEquals(worst.get("cutOff"), whatIf.get("cutOff"));
        assertEquals(worst.get("hit").asInt(), whatIf.get("streams").size());
    }

    @Test
    public void aPlaceMayLieSouthAndWest() throws IOException {
        assertEquals(
                0,
                new Run("disaster %s --radius 50 --at -33.4,-70.6 --json", NSFNET)
                        .json(0)
                        .get("hit")
                        .asInt());
    }

    @Test
    public void badInputGetsOneLine() throws IOException {
        new Run("disaster %s --radius 50 --at Bolder", NSFNET).assertRefused("did you mean 'Boulder'");
        new Run("disaster %s --radius 0 --at Boulder", NSFNET).assertRefused("radius must be a positive number");
        new Run("worst-sites %s --radius 50 --top 0", NSFNET).assertRefused("at least 1");
        new Run("evaluate disaster-resilience %s --set k=6.5", NSFNET).assertRefused("whole numbers");
        new Run("evaluate disaster-resilience %s --set networks=moon", NSFNET).assertRefused("random50");
        Path bare = Files.writeString(folder.getRoot().toPath().resolve("bare.edges"), "a b\nb c\n");
        new Run("worst-sites %s --radius 50", bare).assertRefused("bare.edges", "no switch has a position");
    }

    @Test
    public void theEvaluationOrdersTheSchemesAndDrawsItsPlots() throws IOException {
        Path out = folder.getRoot().toPath();
        JsonNode json = new Run(
                        "evaluate disaster-resilience %s --json --out %s --set networks=file --set radii=150 --set k=6"
                                + " --set pairs=60 --set samples=12 --set loadSamples=2",
                        NSFNET, out)
                .json(0);
        JsonNode row = json.at("/recoveryByK/0");
        assertTrue(row.toString(), row.get("mrc").asDouble() < row.get("sdnMrc").asDouble());
        assertEquals(100, row.get("rimWalk").asDouble(), 0);
        JsonNode load = json.at("/maximalLoad/0");
        assertTrue(load.toString(), load.get("loadAwareSplicing").asDouble() >= 1);
        assertTrue(
                load.toString(),
                load.get("rimWalk").asDouble() >= load.get("ilpMovingAll").asDouble());
        assertTrue(Files.exists(out.resolve("maximal-load.svg")));
    }

    @Test
    public void theSweepTriesEachPairOfRadiiAndAgreesWithTheFiguresAtTheDefaults() throws IOException {
        String line = "evaluate disaster-resilience %s --json --set networks=file --set radii=150 --set k=6"
                + " --set pairs=40 --set samples=8 --set loadSamples=0";
        JsonNode sweep =
                new Run(line + " --set layoutRadii=150,50", NSFNET).json(0).get("layoutRadii");
        assertEquals(3, sweep.size());
        assertEquals(new Run(line, NSFNET).json(0).at("/recoveryByK/0/sdnFrrd"), sweep.at("/1/recovered"));
        new Run(line + " --set layoutRadii=wide", NSFNET).assertRefused("layoutRadii", "numbers");
    }
}
