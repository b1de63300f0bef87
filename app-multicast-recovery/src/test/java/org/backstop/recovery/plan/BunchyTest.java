package org.backstop.recovery.plan;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.recovery.Fixtures;
import org.junit.Test;

public class BunchyTest {
    private static final List<SteinerAlgorithm> ALGORITHMS = List.of(new LocalSearch(), new Bunches());

    /** Without s-a, one link of metric 9 saves the whole primary, while two of metric 2 make a cheaper tree. */
    private static Backup backupOfFirstLink(SteinerAlgorithm algorithm, double alpha) {
        Map<String, Integer> metrics = Map.of("sb", 9, "sx", 2, "xb", 2);
        Network network = Fixtures.withTraits(
                Networks.of("s-a a-b s-b s-x x-b"),
                cable -> LinkTraits.DEFAULT.withMetric(metrics.getOrDefault(
                        cable.a().name() + cable.b(),
                        metrics.getOrDefault(cable.b().name() + cable.a(), 1))));
        Stream stream = Networks.streams(network, Fixtures.group("s", "a", "b")).get(0);
        return GroupTrees.of(SteinerProblem.of(network, stream), new Bunchy(algorithm, alpha))
                .linkBackups()
                .get(Networks.arc(network, "s", "a").cable());
    }

    @Test
    public void takesTheFewestNewLinksWhileAlphaAllows() {
        for (SteinerAlgorithm algorithm : ALGORITHMS) {
            assertEquals(
                    "[s > b, b > a]",
                    backupOfFirstLink(algorithm, 2).tree().arcs().toString());
            assertEquals(
                    "[s > x, x > b, b > a]",
                    backupOfFirstLink(algorithm, 1.9).tree().arcs().toString());
        }
    }

    @Test
    public void thePapersFallbackIsATreeFromScratch() {
        assertFalse(backupOfFirstLink(new Bunches(), 2).isFromScratch());
        assertTrue(backupOfFirstLink(new Bunches(), 1.9).isFromScratch());
    }

    @Test
    public void backupsAvoidTheirLinkAndStayWithinAlpha() {
        for (int seed = 0; seed < 10; seed++) {
            Network network = Networks.awkward(20, 20, seed);
            SteinerProblem problem =
                    SteinerProblem.of(network, Fixtures.groups(network, 1, seed).get(0));
            LocalSearch search = new LocalSearch();
            Map<Cable, Backup> backups =
                    GroupTrees.of(problem, new Bunchy(search, 1.1)).linkBackups();
            assertFalse(backups.isEmpty());
            backups.forEach((cable, backup) -> {
                Tree fresh = search.solveQuickly(problem.without(Set.of(cable)));
                assertFalse(backup.tree().uses(cable));
                assertTrue(backup.tree().cost() <= 1.1 * fresh.cost() + 1e-6);
            });
        }
    }

    @Test
    public void aSingleFailureIsLookedUpAndNeverPlanned() {
        Network network = Networks.nsfnet();
        SteinerProblem problem =
                SteinerProblem.of(network, Fixtures.groups(network, 1, 4).get(0));
        GroupTrees trees = GroupTrees.of(problem, new Bunchy(new LocalSearch(), 1.1));
        assertEquals(trees.primary().arcs().size(), trees.linkBackups().size());
        trees.linkBackups()
                .forEach((cable, backup) ->
                        assertSame(backup, trees.backupFor(Set.of(cable)).orElseThrow()));
        trees.switchBackups()
                .forEach((at, backup) ->
                        assertSame(backup, trees.backupFor(network.cablesAt(at)).orElseThrow()));
    }
}
