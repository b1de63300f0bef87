package org.backstop.core.program;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.Random;
import org.junit.Test;

public class TallyTest {
    @Test
    public void countsAsAMultisetDoesAndLeavesWhatItWasCopiedFromAlone() {
        Random random = new Random(1);
        Tally<Integer, String> tally = new Tally<>();
        Multiset<Integer> expected = LinkedHashMultiset.create();
        for (int round = 0; round < 200; round++) {
            Tally<Integer, String> older = tally;
            List<Integer> before = List.copyOf(older.keySet());
            tally = new Tally<>(older);
            for (int key : random.ints(20, 0, 60).toArray()) {
                if (expected.contains(key) && random.nextInt(4) > 0) {
                    assertEquals(expected.remove(key, 1) == 1 ? "v" + key : null, tally.release(key));
                } else {
                    assertEquals(expected.add(key, 1) == 0 ? null : "v" + key, tally.retain(key, "v" + key));
                }
                assertEquals(expected.count(key), tally.holders(key));
            }
            assertEquals(List.copyOf(expected.elementSet()), List.copyOf(tally.keySet()));
            assertEquals(before, List.copyOf(older.keySet()));
        }
    }
}
