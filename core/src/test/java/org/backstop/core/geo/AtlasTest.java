package org.backstop.core.geo;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.text.BadInputException;
import org.junit.Test;
import org.onosproject.net.DeviceId;

public class AtlasTest {
    /** A chain of switches named 0, 1, ...; null leaves one without a position. */
    private static Network chain(Position... positions) {
        NetworkBuilder builder = Network.builder();
        DeviceId last = null;
        for (int i = 0; i < positions.length; i++) {
            DeviceId next = builder.addSwitchWithHost(String.valueOf(i), positions[i]);
            if (last != null) {
                builder.addCable(last, next, LinkTraits.DEFAULT);
            }
            last = next;
        }
        return builder.build();
    }

    private static Position globe(double latitude, double longitude) {
        return Position.geographic(latitude, longitude);
    }

    @Test
    public void distancesHoldAcrossTheDateLineAndThePole() {
        assertEquals(222.4, Geometry.distance(globe(0, 179), globe(0, -179)), 0.1);
        assertEquals(222.4, Geometry.distance(globe(89, 0), globe(89, 180)), 0.1);
        assertEquals(19.3, Geometry.distance(globe(80, 10), globe(80, 11)), 0.1);
        assertEquals(0, Geometry.distanceToLink(globe(90, 0), globe(80, 0), globe(80, 180)), 1e-6);
    }

    @Test
    public void linksCrossOnlyWhereBothRun() {
        assertTrue(Geometry.cross(globe(0, 179), globe(0, -179), globe(-1, 180), globe(1, 180)));
        assertFalse(Geometry.cross(globe(0, 179), globe(0, -179), globe(-1, 0), globe(1, 0)));
        assertEquals(111.2, Geometry.distanceBetweenLinks(globe(0, -5), globe(0, 5), globe(1, 0), globe(9, 0)), 0.1);
    }

    @Test
    public void aDiscCutsALinkThatOnlyPassesThrough() {
        Atlas atlas = Atlas.of(chain(globe(0, 170), globe(0, -170), globe(20, -170)));
        Failure midway = atlas.failure(Disc.of(globe(0.5, 180), 60));
        assertEquals(1, midway.cables().size());
        assertTrue(midway.switches().isEmpty());
        assertTrue(atlas.failure(Disc.of(globe(0.5, 180), 50)).isEmpty());
        assertTrue(atlas.failure(Disc.of(globe(0, 0), 5000)).isEmpty());
        assertEquals(2, atlas.failure(Disc.of(atlas.locate("1"), 1)).cables().size());
    }

    @Test
    public void missingPositionsLieBetweenTheirNeighbours() {
        Atlas atlas = Atlas.of(chain(globe(0, 177), null, Position.grid(5, 5), globe(0, -177)));
        assertEquals(2, atlas.estimated().size());
        assertEquals(179, atlas.position(atlas.estimated().get(0)).x(), 0.01);
        assertEquals(-179, atlas.position(atlas.estimated().get(1)).x(), 0.01);
        assertTrue(atlas.notice().orElseThrow().endsWith("2 of 4 switches: 1, 2"));
    }

    @Test
    public void randomDiscsRepeatAndStayOverTheNetwork() {
        Atlas atlas = Atlas.of(chain(globe(60, 175), globe(70, -175)));
        assertEquals(atlas.randomDiscs(10, 50, 1), atlas.randomDiscs(10, 50, 1));
        assertNotEquals(atlas.randomDiscs(10, 50, 1), atlas.randomDiscs(10, 50, 2));
        for (Disc disc : atlas.randomDiscs(10, 50, 1)) {
            assertTrue(
                    disc.toString(),
                    Math.abs(disc.centre().x()) >= 175 && disc.centre().y() >= 60);
        }
    }

    @Test
    public void stretchingFillsTheSquare() {
        Network square =
                Atlas.of(chain(globe(10, 170), globe(15, 180), globe(30, -170))).stretchedTo(1200);
        assertEquals(
                List.of(Position.grid(0, 0), Position.grid(600, 300), Position.grid(1200, 1200)),
                Lists.transform(square.switches(), s -> s.position().orElseThrow()));
    }

    @Test
    public void badInputIsRefused() {
        assertThrows(BadInputException.class, () -> Atlas.of(chain(null, null)));
        Atlas atlas = Atlas.of(chain(globe(0, 0), globe(1, 1)));
        assertThrows(BadInputException.class, () -> atlas.randomDiscs(Double.NaN, 1, 1));
        assertThrows(BadInputException.class, () -> atlas.locate("91,0"));
        assertThrows(BadInputException.class, () -> atlas.locate("1,north"));
        assertThrows(BadInputException.class, () -> atlas.failure(Disc.of(Position.grid(0, 0), 1)));
    }
}
