package org.backstop.workbench.command;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;

import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.junit.Test;

public class WeakPointsTest {
    @Test
    public void agreesWithTryingEveryFailure() {
        for (int seed = 0; seed < 40; seed++) {
            Network network = Networks.awkward(12, seed % 8, seed);
            WeakPoints weak = new WeakPoints(network);
            assertEquals(
                    network.cables().stream()
                            .filter(cable -> splits(network, Failure.of(cable)))
                            .collect(toList()),
                    weak.bridges());
            assertEquals(
                    network.switches().stream()
                            .filter(at -> splits(network, Failure.of(network, at)))
                            .collect(toList()),
                    weak.cutVertices());
        }
    }

    @Test
    public void followsALongRing() {
        assertEquals(List.of(), new WeakPoints(Networks.biconnected(10_000, 0, 1)).bridges());
    }

    private static boolean splits(Network network, Failure failure) {
        Reachability left = new Reachability(network, failure);
        List<Switch> alive =
                network.switches().stream().filter(at -> !failure.contains(at)).collect(toList());
        return alive.stream().anyMatch(at -> !left.connects(alive.get(0), at));
    }
}
