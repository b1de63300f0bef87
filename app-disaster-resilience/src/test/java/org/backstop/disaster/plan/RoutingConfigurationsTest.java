package org.backstop.disaster.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import java.util.HashMap;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.backstop.disaster.plan.RoutingConfigurations.Role;
import org.junit.Test;

public class RoutingConfigurationsTest {
    @Test
    public void thePapersThreeConstraintsHold() {
        for (int seed = 0; seed < 30; seed++) {
            Network network = Networks.biconnected(5 + seed, seed, seed);
            RoutingConfigurations configurations = new RoutingConfigurations(network, seed % 2 * 9);
            Map<Switch, Integer> isolatedIn = new HashMap<>();
            network.arcs()
                    .forEach(arc -> isolatedIn.put(
                            arc.dst(), configurations.isolating(arc).get(0)));
            for (Arc arc : network.arcs()) {
                assertNotEquals(Role.NORMAL, configurations.role(arc.cable(), isolatedIn.get(arc.dst())));
                int own = configurations.isolating(arc).get(1);
                assertEquals(Role.ISOLATED, configurations.role(arc.cable(), own));
                assertTrue(own == isolatedIn.get(arc.src()) || own == isolatedIn.get(arc.dst()));
            }
            for (int i = 1; i <= configurations.count(); i++) {
                int configuration = i;
                for (Switch from : network.switches()) {
                    ShortestPaths paths = ShortestPaths.from(
                            network,
                            from,
                            arc -> configurations.role(arc.cable(), configuration) == Role.ISOLATED
                                            || (!arc.src().equals(from) && isolatedIn.get(arc.src()) == configuration)
                                    ? Double.POSITIVE_INFINITY
                                    : 1);
                    assertTrue(network.switches().stream().allMatch(paths::reaches));
                }
            }
        }
    }

    @Test
    public void findsTheKnownMinimum() {
        assertEquals(6, new RoutingConfigurations(Networks.biconnected(6, 0, 1), 0).count());
        assertEquals(2, new RoutingConfigurations(Networks.of("a-b a-c a-d b-c b-d c-d"), 0).count());
        assertEquals(0, new RoutingConfigurations(Networks.of("a-b b-c"), 0).count());
    }
}
