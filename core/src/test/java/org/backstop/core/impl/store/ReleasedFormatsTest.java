package org.backstop.core.impl.store;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.TrafficCodec;
import org.junit.Test;
import org.onosproject.core.DefaultApplicationId;

/** The samples were written by the release that their folder names, and must never be changed. */
public class ReleasedFormatsTest {
    private static JsonNode sample(String name) throws IOException {
        return new ObjectMapper().readTree(ReleasedFormatsTest.class.getResource("/release-1.0.0/" + name));
    }

    @Test
    public void theTrafficOpensWholeAndIsWrittenAsItWas() throws IOException {
        JsonNode stored = sample("traffic.json");
        assertEquals(
                stored,
                new ObjectMapper()
                        .readTree(
                                TrafficCodec.encode(TrafficCodec.decode(stored)).toString()));
    }

    @Test
    public void theNetworkOpensWhole() throws IOException {
        JsonNode stored = sample("network.json");
        JsonNode opened = NetworkCodec.encode(NetworkCodec.decode(stored));
        for (String part : List.of("switches", "arcs", "hosts")) {
            assertEquals(stored.get(part).size(), opened.get(part).size());
            for (int i = 0; i < stored.get(part).size(); i++) {
                JsonNode kept = opened.get(part).get(i);
                stored.get(part)
                        .get(i)
                        .fields()
                        .forEachRemaining(key -> assertEquals(key.getValue(), kept.get(key.getKey())));
            }
        }
    }

    @Test
    public void displacedLabelsComeBackInWhateverOrderTheyAreAskedFor() throws IOException {
        Settings eightLabels = Settings.core().with("firstLabel", 100).with("lastLabel", 163);
        Layout layout = Layout.of(new DefaultApplicationId(1, "org.backstop"), 0, eightLabels);
        ProgramBuilder successor =
                new ProgramBuilder(layout, List.of(Program.recalling(layout, sample("displaced.json"))), id -> false);
        List<Integer> released = List.of(102, 103, 101, 105, 100, 106, 107, 104);
        for (int i = released.size() - 1; i >= 0; i--) {
            assertEquals((int) released.get(i), successor.label("route " + i).toInt());
        }
    }
}
