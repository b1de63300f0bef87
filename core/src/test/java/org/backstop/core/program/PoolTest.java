package org.backstop.core.program;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;

import java.util.Arrays;
import java.util.List;
import org.junit.Test;

public class PoolTest {
    private final Pool<List<Integer>> pool = new Pool<>();

    @Test
    public void equalValuesBecomeOne() {
        List<Integer> first = pool.share(Arrays.asList(1, 2), List::copyOf);
        assertSame(first, pool.share(Arrays.asList(1, 2)));
    }

    @Test
    public void valuesThatCompeteForAPlaceStayThemselves() {
        for (int i = 0; i < 20_000; i++) {
            assertEquals(List.of(i), pool.share(List.of(i)));
        }
    }
}
