package org.backstop.core.net;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class NetworkTest {
    @Test
    public void parallelLinksAreCablesOfTheirOwnAndSelfLoopsAreNone() {
        Network network = Networks.of("a-b a-b a-a b>c");
        assertEquals(
                List.of(3, 5), List.of(network.cables().size(), network.arcs().size()));
        assertTrue(Networks.arc(network, "b", "c").reverse().isEmpty());
        BadInputException e = assertThrows(BadInputException.class, () -> new Lookup(network).arcBetween("a", "b"));
        assertEquals("2 links lead from 'a' to 'b'; name the port, as in 'a/2'", e.getMessage());
        assertEquals(3, new Lookup(network).arcBetween("A/3", "b").srcPort().toLong());
    }

    @Test
    public void reachabilityAgreesWithShortestPathsOverOneWayLinks() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            Network network = Networks.of(IntStream.range(0, 16)
                    .mapToObj(i -> random.nextInt(9) + (random.nextBoolean() ? "-" : ">") + random.nextInt(9))
                    .collect(joining(" ")));
            Failure failure = Failure.of(network.cables().get(0));
            Reachability reach = new Reachability(network, failure);
            for (Switch from : network.switches()) {
                ShortestPaths paths = ShortestPaths.from(network.without(failure), from, Arc::metric);
                network.switches().forEach(to -> assertEquals(paths.reaches(to), reach.connects(from, to)));
            }
        }
    }

    @Test
    public void pathsFromAndTowardsASwitchCostTheSame() {
        Network network = Networks.awkward(25, 20, 1);
        for (Switch from : network.switches()) {
            for (Switch to : network.switches()) {
                List<Arc> path = ShortestPaths.to(network, to, Arc::metric).path(from);
                assertEquals(
                        ShortestPaths.from(network, from, Arc::metric).distance(to),
                        path.stream().mapToDouble(Arc::metric).sum(),
                        0);
            }
        }
    }

    @Test
    public void tellsALossFromARepairAndFromChangedTraits() {
        Network whole = Networks.of("a-b b-c c-a");
        Arc arc = Networks.arc(whole, "b", "c");
        Network left = whole.without(Failure.of(arc.cable())).toBuilder().build();
        Network dearer = whole.toBuilder()
                .putArc(arc.from(), arc.to(), arc.traits().withMetric(2))
                .build();
        assertEquals(
                List.of(true, true, false, false),
                List.of(
                        whole.hasOnlyLostSince(whole),
                        left.hasOnlyLostSince(whole),
                        whole.hasOnlyLostSince(left),
                        dearer.hasOnlyLostSince(whole)));
    }
}
