package org.backstop.live.plan;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;

public class MaximallyRedundantTreesTest {
    @Test
    public void shareNoMoreThanTheBestTwoPathsToEachSwitchAlone() {
        for (int seed = 0; seed < 60; seed++) {
            Network network = Networks.awkward(12, seed / 4, seed);
            List<String> names = Lists.transform(network.switches(), Switch::name);
            Stream all = Networks.streams(
                            network, StreamSpec.group("g", "239.0.0.1", names.get(0), names.subList(1, names.size())))
                    .get(0);
            Task task = new Task(
                    network, new Hazards(network, Risks.NONE), new Room(network), all, null, Double.POSITIVE_INFINITY);
            DisjointPaths best = new DisjointPaths(task, Arc::metric);
            for (Reception reception : MaximallyRedundantTrees.of(task).receptions) {
                assertEquals(2, reception.ways().size());
                assertEquals(
                        best.to(reception.sink).score.get(Score.Term.SHARED),
                        reception.score.get(Score.Term.SHARED),
                        0);
            }
        }
    }
}
