package org.backstop.core.traffic;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class TwinsTest {
    private static final StreamSpec RED = StreamSpec.demand("red", "a", "b").withUdpPort(1);
    private static final StreamSpec BLUE =
            StreamSpec.demand("blue", "a", "b").withUdpPort(2).withTwin("red");

    @Test
    public void aTwinNeedsVersion2AndIsReadBack() {
        Traffic traffic = Traffic.of(List.of(RED, BLUE));
        assertEquals(2, TrafficCodec.encode(traffic).get("version").asInt());
        assertEquals(traffic, TrafficCodec.decode(TrafficCodec.encode(traffic)));
    }

    @Test
    public void aStreamHasOneTwinAtMostAndNotItself() {
        assertThrows(BadInputException.class, () -> RED.withTwin("red"));
        assertThrows(BadInputException.class, () -> RED.withTwin(" "));
        StreamSpec third = StreamSpec.demand("green", "a", "b").withTwin("red");
        assertEquals(
                "demand 'green': 'red' is the twin of 'blue' already, and a stream can have only one",
                assertThrows(BadInputException.class, () -> Traffic.of(List.of(RED, BLUE, third)))
                        .getMessage());
    }

    @Test
    public void aSchemeWithOneCopyAdmitsThatItIgnoresTwins() {
        Network network = Networks.of("a-b b-c c-a");
        PathScheme scheme = new PathScheme();
        Deployment deployment =
                Deployment.of(scheme, new Problem(network, Networks.streams(network, RED, BLUE), scheme.defaults()));
        assertEquals(
                "['blue': path does not keep twins apart]", deployment.gaps().toString());
    }
}
