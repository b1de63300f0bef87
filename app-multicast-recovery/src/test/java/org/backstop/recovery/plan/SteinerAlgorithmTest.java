package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.Fixtures;
import org.junit.Test;

/** Both algorithms against the optimum, which on small networks is found by the recurrence of Dreyfus and Wagner. */
public class SteinerAlgorithmTest {
    private static double optimum(SteinerProblem problem) {
        List<Switch> switches = problem.network().switches();
        List<Switch> terminals = problem.terminals();
        List<ShortestPaths> from = switches.stream()
                .map(at -> ShortestPaths.from(problem.network(), at, Arc::metric))
                .collect(toList());
        double[][] best = new double[1 << terminals.size()][switches.size()];
        for (int set = 1; set < best.length; set++) {
            Arrays.fill(best[set], Double.POSITIVE_INFINITY);
            for (Switch fork : switches) {
                int f = fork.index();
                double below = Integer.bitCount(set) == 1
                        ? from.get(f).distance(terminals.get(Integer.numberOfTrailingZeros(set)))
                        : Double.POSITIVE_INFINITY;
                for (int part = (set - 1) & set; part > 0; part = (part - 1) & set) {
                    below = Math.min(below, best[part][f] + best[set ^ part][f]);
                }
                for (int top = 0; top < switches.size(); top++) {
                    best[set][top] = Math.min(best[set][top], from.get(top).distance(fork) + below);
                }
            }
        }
        return best[best.length - 1][problem.root().index()];
    }

    /** The two directions of a link cost differently. */
    private static SteinerProblem asymmetric(int seed) {
        Random random = new Random(seed);
        Network plain = Networks.awkward(18, 16, seed);
        NetworkBuilder builder = plain.toBuilder();
        plain.arcs()
                .forEach(
                        arc -> builder.putArc(arc.from(), arc.to(), arc.traits().withMetric(1 + random.nextInt(9))));
        Network network = builder.build();
        return SteinerProblem.of(network, Fixtures.groups(network, 1, seed).get(0));
    }

    private static double meanRatio(SteinerAlgorithm algorithm) {
        double sum = 0;
        for (int seed = 0; seed < 30; seed++) {
            SteinerProblem problem = asymmetric(seed);
            Tree tree = algorithm.solve(problem);
            List<Switch> reached = Lists.transform(tree.arcs(), Arc::dst);
            assertTrue(reached.containsAll(problem.terminals()));
            assertTrue(reached.stream()
                    .allMatch(at -> problem.isTerminal(at) || !tree.children(at).isEmpty()));
            assertEquals(
                    tree.cost(), tree.arcs().stream().mapToDouble(Arc::metric).sum(), 0);
            double ratio = tree.cost() / optimum(problem);
            assertTrue(ratio >= 1 && ratio <= Math.sqrt(problem.terminals().size()));
            sum += ratio;
        }
        return sum / 30;
    }

    @Test
    public void localSearchIsNearlyOptimalAndBeatsBunches() {
        double searched = meanRatio(new LocalSearch());
        assertTrue("ratio " + searched, searched <= 1.01);
        assertTrue(searched < meanRatio(new Bunches()));
    }

    @Test
    public void aBunchSharesThePathToItsHub() {
        Network network = Networks.of("s-m m-h h-a h-b h-c s-p p-q q-a s-t t-u u-b s-v v-w w-c");
        Stream stream =
                Networks.streams(network, Fixtures.group("s", "a", "b", "c")).get(0);
        assertEquals(5, new Bunches().solve(SteinerProblem.of(network, stream)).cost(), 0);
    }
}
