package org.backstop.core.program;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.backstop.core.net.Switch;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;

public class ProgramBuilderTest {
    /** Ten labels an app, so that hashes collide. */
    private final Layout narrow = Layout.of(
            Layout.offline(0).appId(),
            0,
            Settings.core().with("firstLabel", 100).with("lastLabel", 179));

    private static List<MplsLabel> labels(ProgramBuilder builder, String keys) {
        return keys.chars()
                .mapToObj(key -> builder.label(Character.toString(key)))
                .collect(toList());
    }

    @Test
    public void aSuccessorKeepsOldLabelsAndGivesThemToNoOtherKey() {
        ProgramBuilder first = new ProgramBuilder(narrow);
        List<MplsLabel> old = labels(first, "abcde");
        ProgramBuilder second = new ProgramBuilder(narrow, List.of(first.build()), id -> false);
        assertTrue(Collections.disjoint(old, labels(second, "vwxyz")));
        assertEquals(old, labels(second, "abcde"));
    }

    @Test
    public void labelsOfAProgramBeforeLastAreFreeAgain() {
        Program program = Program.EMPTY;
        for (String keys : List.of("abcde", "fghij", "klmno", "pqrst")) {
            ProgramBuilder builder = new ProgramBuilder(narrow, List.of(program), id -> false);
            assertEquals(5, Set.copyOf(labels(builder, keys)).size());
            program = builder.build();
        }
    }

    @Test
    public void whoeverRecallsTheDisplacedLabelsGetsThemAll() {
        ProgramBuilder first = new ProgramBuilder(narrow);
        labels(first, "abcde");
        ProgramBuilder second = new ProgramBuilder(narrow, List.of(first.build()), id -> false);
        List<MplsLabel> installed = labels(second, "vwxyz");
        assertNotEquals(installed, labels(new ProgramBuilder(narrow), "vwxyz"));
        Program recalled = Program.recalling(narrow, second.build().displaced());
        assertEquals(installed, labels(new ProgramBuilder(narrow, List.of(recalled), id -> false), "vwxyz"));
    }

    @Test
    public void runningOutOfLabelsSaysWhatToDo() {
        BadInputException e =
                assertThrows(BadInputException.class, () -> labels(new ProgramBuilder(narrow), "abcdefghijk"));
        assertEquals("all 10 labels of this app are in use; widen the range in core's settings", e.getMessage());
    }

    @Test
    public void groupsThatDifferOnlyInTheWatchedPortAreTwo() {
        Switch at = Networks.of("a").switches().get(0);
        ProgramBuilder builder = new ProgramBuilder(narrow);
        IntFunction<GroupId> group = port -> builder.failover(
                at,
                List.of(ProgramBuilder.watching(
                        PortNumber.portNumber(port), DefaultTrafficTreatment.emptyTreatment())));
        assertEquals(group.apply(2), group.apply(2));
        assertNotEquals(group.apply(2), group.apply(3));
    }

    @Test
    public void appsShareNoTablePriorityOrTag() {
        Set<Object> seen = new HashSet<>();
        for (int slot = 0; slot < Layout.SLOTS; slot++) {
            Layout layout = Layout.offline(slot);
            IntStream.range(0, Layout.TABLES).forEach(n -> assertTrue(seen.add(layout.table(n))));
            IntStream.range(0, Layout.PRIORITIES).forEach(n -> assertTrue(seen.add(layout.priority(n))));
            assertTrue(seen.add(layout.tagPrefix()));
        }
    }

    @Test
    public void aPartKeepsItsLabelWhileOthersComeAndGo() {
        Program program = Program.EMPTY;
        List<MplsLabel> steady = new ArrayList<>();
        for (String keys : List.of("abcd", "efgh", "ijkl", "mnop", "qrst")) {
            ProgramBuilder builder = new ProgramBuilder(narrow, List.of(program), id -> false).reusing(program);
            builder.part("steady", List.of(), "", () -> steady.add(builder.label("z")));
            builder.part(
                    "changing", List.of(), keys, () -> assertTrue(Collections.disjoint(steady, labels(builder, keys))));
            program = builder.build();
        }
        assertEquals(steady, labels(new ProgramBuilder(narrow, List.of(program), id -> false), "z"));
    }
}
