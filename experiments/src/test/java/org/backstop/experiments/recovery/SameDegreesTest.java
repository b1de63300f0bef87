package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toSet;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.testing.Networks;
import org.junit.Test;

public class SameDegreesTest {
    private static List<Integer> degrees(Network network) {
        return Lists.transform(network.switches(), at -> network.cablesAt(at).size());
    }

    private static Set<String> links(Network network) {
        return network.arcs().stream().map(Arc::toString).collect(toSet());
    }

    @Test
    public void keepsDegreesAndConnectivityAndChangesTheLinks() {
        for (int seed = 0; seed < 10; seed++) {
            Network template = Networks.awkward(30, 8, seed);
            Network made = SameDegrees.like(template, seed);
            assertEquals(degrees(template), degrees(made));
            Reachability reach = new Reachability(made, Failure.NONE);
            assertTrue(made.switches().stream()
                    .allMatch(at -> reach.connects(made.switches().get(0), at)));
            assertTrue(Sets.intersection(links(template), links(made)).size()
                    < links(template).size() / 2);
            assertEquals(links(made), links(SameDegrees.like(template, seed)));
        }
    }

    @Test
    public void leavesAloneWhatHasNoOtherForm() {
        for (String cables : List.of("a", "a-b", "a-b b-c c-a")) {
            assertEquals(links(Networks.of(cables)), links(SameDegrees.like(Networks.of(cables), 1)));
        }
    }
}
