package org.backstop.frr.cli;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.frr.FrrScheme;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.Variant;
import org.junit.Test;

public class ProtectionTableTest {
    private static List<Object> ways(String cables, String at) {
        Network network = Networks.of(cables);
        Protection protection = Protection.of(network, Variant.of(new FrrScheme().defaults()));
        return Lists.transform(
                ProtectionTable.around(Networks.named(network, at), protection).rows(), row -> row.get(2));
    }

    @Test
    public void namesTheWaysRound() {
        assertEquals(List.of("a > c > b", "c > a > b", "a - c"), ways("a-b b-c a-c", "b"));
    }

    @Test
    public void saysWhereThereIsNone() {
        assertEquals(List.of("none: there is no other path"), ways("a-b", "b"));
        assertEquals(
                "none: no two-way path joins its neighbours",
                ways("a-b b-c", "b").get(2));
        assertEquals(
                "a - c (in parts: no two-way path joins them)",
                ways("a-b b-c a-c b-d", "b").get(3));
    }
}
