package org.backstop.frr.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.junit.Test;

public class ColoredTreesTest {
    @Test
    public void theColoursShareOnlyWhatEveryPathMustCross() {
        for (int seed = 0; seed < 30; seed++) {
            Network network = seed % 2 == 0
                    ? Networks.biconnected(4 + seed, seed / 2, seed)
                    : Networks.awkward(4 + seed, seed, seed);
            for (Switch root : network.switches()) {
                ColoredTrees trees = ColoredTrees.rootedAt(network, root);
                network.switches().stream()
                        .filter(from -> !from.equals(root))
                        .forEach(from -> assertIndependent(network, trees, from, root));
            }
        }
    }

    private static void assertIndependent(Network network, ColoredTrees trees, Switch from, Switch root) {
        List<Arc> red = trees.path(from, ColoredTrees.Color.RED);
        List<Arc> blue = trees.path(from, ColoredTrees.Color.BLUE);
        assertEquals(root, Iterables.getLast(red).dst());
        assertEquals(root, Iterables.getLast(blue).dst());
        for (Arc arc : red) {
            if (Lists.transform(blue, Arc::cable).contains(arc.cable())) {
                assertFalse(new Reachability(network, Failure.of(arc.cable())).connects(from, root));
            }
            if (Lists.transform(blue, Arc::dst).contains(arc.dst())) {
                assertFalse(new Reachability(network, Failure.of(network, arc.dst())).connects(from, root));
            }
        }
    }

    @Test
    public void aBridgeHasNoWayRound() {
        Network network = Networks.of("a-b b-c c-a c-d");
        ColoredTrees trees = ColoredTrees.rootedAt(network, Networks.named(network, "c"));
        assertEquals(List.of(), trees.around(Networks.arc(network, "d", "c")));
        assertEquals(
                "[a > b, b > c]", trees.around(Networks.arc(network, "a", "c")).toString());
    }
}
