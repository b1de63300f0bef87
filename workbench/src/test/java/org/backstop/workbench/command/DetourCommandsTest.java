package org.backstop.workbench.command;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.backstop.detour.plan.LoadedPlan;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class DetourCommandsTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private String output;

    private int run(String command, String... options) throws IOException {
        Path network = Files.writeString(folder.getRoot().toPath().resolve("ring.edges"), "a b\nb c\nc d\nd a\na c\n");
        List<String> args = Lists.newArrayList(command, "detour-planning", network.toString(), "--all-pairs");
        Collections.addAll(args, options);
        StringWriter text = new StringWriter();
        int status = Workbench.run(new PrintWriter(text), new PrintWriter(text), args.toArray(new String[0]));
        output = text.toString();
        return status;
    }

    private String out(String name) {
        return folder.getRoot().toPath().resolve(name).toString();
    }

    @Test
    public void anExactPlanIsWrittenInTheFormThatOnosLoads() throws IOException {
        assertEquals(0, run("plan", "--set", "solver=exact", "--out", out("plan.json")));
        assertEquals(
                12,
                LoadedPlan.parse(Files.readAllBytes(Path.of(out("plan.json")))).size());
    }

    @Test
    public void demandsThatDoNotFitMeanExitOne() throws IOException {
        assertEquals(1, run("plan", "--set", "capacity=2"));
        assertTrue(output, output.contains("it is proven") && output.contains("would do"));
    }

    @Test
    public void anUnknownSolverIsBadInput() throws IOException {
        assertEquals(2, run("plan", "--set", "solver=cplex"));
        assertTrue(output, output.contains("one of fast, exact"));
    }

    @Test
    public void evaluateFindsItsOwnCapacitiesOnAnyNetwork() throws IOException {
        assertEquals(0, run("evaluate", "--out", out("results")));
        List<String> rows = Files.readAllLines(Path.of(out("results"), "table2.csv"));
        assertEquals(1 + 2 * 6, rows.size()); // six models at two capacities
        assertTrue(rows.get(1), rows.get(1).matches("[0-9.]+,BP111,[0-9]+,.*"));
    }

    @Test
    public void theBenchmarkComparesBothSolvers() throws IOException {
        assertEquals(0, run("evaluate", "--set", "benchmark=true", "--json", "--out", out("results")));
        assertTrue(output, output.matches("(?s).*\"fastAboveExactPercent\" ?: ?0(\\.0)?\\b.*"));
    }
}
