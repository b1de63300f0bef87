package org.backstop.frr.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.backstop.frr.FrrScheme;
import org.junit.Test;

public class ProtectionTreeTest {
    private static Protection protection(Network network, String trees) {
        return Protection.of(network, Variant.of(new FrrScheme().defaults().with("protectionTrees", trees)));
    }

    private static double cost(Collection<Cable> cables) {
        return cables.stream()
                .mapToDouble(cable -> cable.arcs().get(0).metric())
                .sum();
    }

    @Test
    public void nsfnetNeeds68Links() {
        assertEquals(68, protection(Networks.nsfnet(), "minimum").treeLinks());
        assertEquals(68, protection(Networks.nsfnet(), "augmented").treeLinks());
    }

    @Test
    public void everyAlgorithmJoinsAllNeighboursThatCanBeJoined() {
        for (int seed = 0; seed < 15; seed++) {
            Network network = Networks.awkward(8 + seed, 2 + seed, seed);
            for (String algorithm : List.of("minimum", "augmented", "single-neighbor")) {
                protection(network, algorithm).trees().forEach(tree -> assertSpans(network, tree));
            }
        }
    }

    private static void assertSpans(Network network, ProtectionTree tree) {
        Reachability left = new Reachability(network, Failure.of(network, tree.protects()));
        assertFalse(tree.switches().contains(tree.protects()));
        Set<Switch> parts = new HashSet<>();
        for (Switch from : tree.neighbours()) {
            for (Switch to : tree.neighbours()) {
                assertEquals(left.connects(from, to), tree.path(from, to).isPresent());
            }
            if (tree.switches().contains(from) && parts.stream().noneMatch(other -> left.connects(from, other))) {
                parts.add(from);
            }
        }
        assertEquals(
                "a forest", tree.switches().size() - parts.size(), tree.cables().size());
        tree.switches()
                .forEach(at -> assertTrue(
                        tree.arcsFrom(at).size() > 1 || tree.neighbours().contains(at)));
    }

    @Test
    public void theMinimumIsThatOfAnExhaustiveSearch() {
        int improved = 0;
        for (int seed = 0; seed < 60; seed++) {
            Network network = Networks.awkward(9, 5, seed);
            List<Switch> terminals = network.switches().subList(4, 9);
            double exact = cost(new MinimumSteinerTree().connect(network, terminals, Arc::metric));
            double greedy = cost(AugmentedSteinerTree.growFrom(terminals.get(0), network, terminals, Arc::metric));
            assertEquals(exhaustive(network, terminals), exact, 1e-9);
            improved += exact < greedy ? 1 : 0;
        }
        assertTrue("the cases must tell the two algorithms apart", improved > 0);
    }

    /** The cheapest spanning tree, by Prim's algorithm, over every choice of further switches. */
    private static double exhaustive(Network network, List<Switch> terminals) {
        double best = Double.POSITIVE_INFINITY;
        Set<Switch> others = Sets.difference(ImmutableSet.copyOf(network.switches()), Set.copyOf(terminals));
        for (Set<Switch> chosen : Sets.powerSet(others)) {
            Set<Switch> outside = Sets.newHashSet(Iterables.concat(chosen, Iterables.skip(terminals, 1)));
            Set<Switch> inside = Sets.newHashSet(terminals.get(0));
            double cost = 0;
            while (!outside.isEmpty() && cost < best) {
                Optional<Arc> next = network.arcs().stream()
                        .filter(arc -> inside.contains(arc.src()) && outside.contains(arc.dst()))
                        .min(Comparator.comparingDouble(Arc::metric));
                cost += next.map(Arc::metric).orElse(Double.POSITIVE_INFINITY);
                next.map(Arc::dst).filter(outside::remove).ifPresent(inside::add);
            }
            best = Math.min(best, cost);
        }
        return best;
    }
}
