package org.backstop.core.impl.store;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Optional;
import org.backstop.core.net.Network;
import org.backstop.core.net.Position;
import org.junit.Test;

public class NetworkCodecTest {
    /** The sample is what a running ONOS has stored. It must never be edited. */
    @Test
    public void version1OpensWholeAndIsWrittenBackUnchanged() throws IOException {
        JsonNode stored = new ObjectMapper().readTree(getClass().getResource("network-v1.json"));
        Network network = NetworkCodec.decode(stored);
        assertEquals(stored, NetworkCodec.encode(network));
        assertEquals("[a/2 - b/7]", network.cables().toString());
        assertEquals(
                Optional.of(Position.geographic(47.5, -122.25)),
                network.switches().get(0).position());
    }
}
