package org.backstop.detour.cli;

import static org.backstop.detour.Fixture.along;
import static org.backstop.detour.Fixture.deploy;
import static org.backstop.detour.Fixture.plan;
import static org.backstop.detour.Fixture.settings;
import static org.junit.Assert.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.backstop.core.testing.Networks;
import org.backstop.detour.plan.DetourPlan;
import org.junit.Test;

public class ReportsTest {
    private final DetourPlan plan = plan(deploy(
            Networks.of("a-b b-c a-d d-c c-e"), settings("capacity=10"), along("x", "abce", 3), along("y", "ad", 2)));

    @Test
    public void showsEachHopsDetour() {
        assertEquals(
                List.of(
                        Arrays.asList("a > b", "switch", "a", 0, null, "a > d > c > e"),
                        Arrays.asList("b > c", "link", "a", 1, "switch", "a > d > c > e"),
                        Arrays.asList("c > e", "nothing", null, null, null, null)),
                Reports.detours(plan, "x").rows());
    }

    @Test
    public void showsTheFullestLinkFirst() {
        assertEquals(
                List.of("a > b", 10.0, 3.0, 5.0, 50.0, "link a/3 - d/2"),
                Reports.loads(plan).rows().get(0));
    }
}
