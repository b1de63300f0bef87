package org.backstop.sandbox;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.BuiltSchemes;
import org.backstop.core.traffic.StreamKind;
import org.junit.Test;

/** The fast form of the lab's soak: seeded failures, repairs and traffic edits, and what they must not leave behind. */
public class SoakTest {
    private static final int STEPS = 200;
    private static final int MOST_FAILED = 3;

    @org.junit.Rule
    public final RunningSandbox demo = new RunningSandbox();

    private static long threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("backstop"))
                .count();
    }

    @Test
    public void endsWithEveryReceiverServedAndNothingLeaked() throws InterruptedException {
        long threads = threads();
        Random random = new Random(1);
        List<String> failed = new ArrayList<>();
        List<String> added = new ArrayList<>();
        for (int step = 1; step <= STEPS; step++) {
            double choice = random.nextDouble();
            if (choice < 0.3) {
                edit(random, added, step);
            } else if (!failed.isEmpty() && (choice < 0.6 || failed.size() == MOST_FAILED)) {
                demo.shell.execute("repair " + failed.remove(random.nextInt(failed.size())));
            } else {
                Cable cable = demo.network
                        .cables()
                        .get(random.nextInt(demo.network.cables().size()));
                failed.add(random.nextInt(3) == 0 ? cable.a().name() : cable.a() + " " + cable.b());
                demo.shell.execute("fail " + Iterables.getLast(failed));
            }
            Thread.sleep(random.nextInt(4) * 20L);
            if (step % 10 == 0) {
                demo.settle();
            }
        }
        demo.shell.execute("repair");
        demo.settle();
        assertEquals(
                "a link was called lossy",
                List.of(),
                demo.json("backstop-links").findValuesAsText("link"));

        // Without the rules of loss measurement, what is left must be the schemes' verified Programs.
        demo.shell.execute("app deactivate org.backstop.pcount");
        demo.settle();
        JsonNode verdicts = demo.json("backstop-verify");
        verdicts.forEach(
                verdict -> assertTrue(verdict.toString(), verdict.path("ok").asBoolean()));
        Program held = demo.sandbox.simulated().tables().program();
        assertEquals(
                verdicts.findValues("rules").stream().mapToInt(JsonNode::asInt).sum(), held.ruleCount());
        assertEquals(
                verdicts.findValues("groups").stream().mapToInt(JsonNode::asInt).sum(), held.groupCount());

        demo.shell.execute("backstop-remove "
                + String.join(" ", demo.json("backstop-streams").findValuesAsText("name")));
        demo.settle();
        assertTrue(demo.sandbox.simulated().tables().program().isEmpty());
        assertTrue(threads() <= threads);
    }

    private void edit(Random random, List<String> added, int step) {
        if (added.size() > random.nextInt(12)) {
            demo.shell.execute("backstop-remove " + added.remove(random.nextInt(added.size())));
            return;
        }
        List<String> ends = new ArrayList<>(Lists.transform(demo.network.switches(), Switch::name));
        Collections.shuffle(ends, random);
        Scheme<?> scheme =
                BuiltSchemes.all().get(random.nextInt(BuiltSchemes.all().size()));
        String printed = demo.shell.execute(
                scheme.kind() == StreamKind.GROUP
                        ? String.format(
                                "backstop-group-add --scheme %s s%d 239.2.0.%d %s",
                                scheme.name(), step, step, String.join(" ", ends.subList(0, 5)))
                        : String.format(
                                "backstop-demand-add --scheme %s --udp-port %d s%d %s %s",
                                scheme.name(), step, step, ends.get(0), ends.get(1)));
        assertTrue(printed, printed.startsWith("Added"));
        added.add("s" + step);
    }
}
