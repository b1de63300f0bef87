package org.backstop.pcount.impl;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.Test;

public class WatchConfigTest {
    @Test
    public void theWatchesThatTheFirstReleaseWroteOpenWhole() throws IOException {
        JsonNode stored = new ObjectMapper().readTree(getClass().getResource("/release-1.0.0/watches.json"));
        WatchConfig format = new WatchConfig();
        assertEquals(stored, format.encode(format.decode(stored)));
    }
}
