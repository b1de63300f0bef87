package org.backstop.experiments.disaster;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Geometry;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.disaster.DisasterScheme;
import org.junit.Test;

public class BaselinesTest {
    @Test
    public void randomNetworksHaveThePapersSizeAndNoCrossingOrCutVertex() {
        Network network = RandomPlanarNetworks.generate(50, 120, 1200, 3);
        Atlas atlas = Atlas.of(network);
        assertEquals(120, network.cables().size());
        for (List<Cable> pair : Lists.cartesianProduct(network.cables(), network.cables())) {
            assertFalse(Geometry.cross(
                    atlas.position(pair.get(0).a()), atlas.position(pair.get(0).b()),
                    atlas.position(pair.get(1).a()), atlas.position(pair.get(1).b())));
        }
        for (Switch failed : network.switches()) {
            Reachability left = new Reachability(network, Failure.of(network, failed));
            Switch from = network.neighbours(failed).first();
            assertEquals(
                    49,
                    network.switches().stream()
                            .filter(to -> left.connects(from, to))
                            .count());
        }
    }

    @Test
    public void theIlpSplitsStreamsOverTheWaysThatAreLeft() {
        Network network = Networks.of("s1-a s1-b s2-a s2-b a-t b-t");
        List<Stream> streams =
                Networks.streams(network, StreamSpec.demand("one", "s1", "t"), StreamSpec.demand("two", "s2", "t"));
        int[] fixed = new int[network.switches().size()];
        fixed[Networks.named(network, "a").index()] = 5;
        fixed[Networks.named(network, "b").index()] = 5;
        assertEquals(6, LoadIlp.leastMaximalLoad(network, fixed, streams), 0);
        Network narrow = network.without(Failure.of(network, Networks.named(network, "b")));
        assertEquals(7, LoadIlp.leastMaximalLoad(narrow, fixed, streams), 0);
    }

    @Test
    public void pathSplicingIsSafeAndGainsFromMoreSlices() {
        Network network = Networks.biconnected(14, 14, 1);
        Problem problem = new Problem(
                network, Networks.randomStreams(network, StreamKind.DEMAND, 30, 1), new DisasterScheme().defaults());
        Report one = Deployment.of(new PathSplicing(1, 1), problem).verifier().verifySingles();
        Report many = Deployment.of(new PathSplicing(8, 1), problem).verifier().verifySingles();
        assertEquals(0, one.delivered());
        assertTrue(many.toString(), many.delivered() > 0);
        assertTrue(
                many.findings(true).stream().allMatch(finding -> finding.kind().isLoss()));
    }
}
