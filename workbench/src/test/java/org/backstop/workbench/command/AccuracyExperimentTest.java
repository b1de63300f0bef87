package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.Test;

public class AccuracyExperimentTest {
    @Test
    public void errorFallsWithTheWindowAndWithK() throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Workbench.run(
                new PrintWriter(out),
                new PrintWriter(err),
                "evaluate",
                "pcount",
                "--json",
                "--set",
                "windows=0.5,2",
                "--set",
                "shares=0.1,1",
                "--set",
                "runs=50");
        assertEquals(err.toString(), 0, status);
        JsonNode result = new ObjectMapper().readTree(out.toString());
        assertEquals("simulated", result.get("source").asText());
        assertEquals(0, result.get("miscountedPackets").asLong());
        List<JsonNode> rows = ImmutableList.copyOf(result.get("accuracy"));
        assertEquals(List.of(30, 120, 300, 1200), Lists.transform(rows, row -> row.get("packets")
                .asInt()));
        for (JsonNode row : rows) {
            assertEquals(
                    1,
                    row.get("deviation").asDouble()
                            / row.get("binomialDeviation").asDouble(),
                    0.35);
            assertTrue(row.get("covered").asDouble() >= 0.86);
        }
    }
}
