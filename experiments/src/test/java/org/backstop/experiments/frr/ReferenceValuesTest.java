package org.backstop.experiments.frr;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.frr.FrrScheme;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.Variant;
import org.junit.Test;

/** The figures that do not hang on the paper's tie-breaks, against values computed independently. */
public class ReferenceValuesTest {
    private static final double ROUNDING = 0.005;

    private static Protection protection(Network network) {
        return Protection.of(network, Variant.of(new FrrScheme().defaults()));
    }

    private static void assertFigures(Network network, int treeLinks, double detoured, double... rounded) {
        Protection protection = protection(network);
        PathLengths lengths = new PathLengths(network, network.switches());
        assertEquals(treeLinks, protection.treeLinks());
        assertEquals(detoured, lengths.during(protection).link.getAverage(), 0.05);
        double[] measured = {
            lengths.beforeLink.getAverage(),
            lengths.afterLink.getAverage(),
            lengths.beforeSwitch.getAverage(),
            lengths.afterSwitch.getAverage(),
            Overhead.entries(protection).getAverage()
        };
        assertArrayEquals(rounded, measured, ROUNDING);
    }

    @Test
    public void nsfnet() {
        assertFigures(Networks.nsfnet(), 68, 5.33, 2.14, 3.54, 2.49, 3.57, 5.86);
    }

    @Test
    public void njLata() {
        Network network = NetworkFiles.read(SharedData.path("njlata.edges")).network();
        assertFigures(network, 35, 3.06, 1.75, 2.46, 2.28, 2.68, 4.18);
    }

    @Test
    public void onARingOfFiveEveryWayRoundIsKnown() {
        Network ring = Networks.of("a-b b-c c-d d-e e-a");
        PathLengths.During during = new PathLengths(ring, ring.switches()).during(protection(ring));
        assertEquals((4 + 5 + 5) / 3.0, during.link.getAverage(), 1e-9);
        assertEquals(3, during.detourAndTree.getAverage(), 1e-9);
        assertEquals(3, during.treeOnly.getAverage(), 1e-9);
        assertEquals(1, Overhead.flooding(protection(ring)), 1e-9);
    }

    @Test
    public void floodingAPathOfThreeWastesTwoLinksInNine() {
        // Each tree is a path of two links. An end floods 6 for 5 needed over its three sets, the middle 6 for 4.
        Network complete = Networks.of("a-b a-c a-d b-c b-d c-d");
        assertEquals(18.0 / 14, Overhead.flooding(protection(complete)), 1e-9);
    }

    @Test
    public void copiesAreCountedOnTheCompiledRules() {
        Network ring = Networks.of("a-b b-c c-d d-e e-a");
        FrrScheme scheme = new FrrScheme();
        for (List<String> receivers : List.of(List.of("b"), List.of("b", "e"))) {
            List<Stream> group = Networks.streams(ring, StreamSpec.group("g", "239.1.1.1", "a", receivers));
            Copies copies = new Copies(Deployment.of(scheme, new Problem(ring, group, scheme.defaults())));
            assertEquals(receivers.size(), copies.detour.copies);
        }
    }
}
