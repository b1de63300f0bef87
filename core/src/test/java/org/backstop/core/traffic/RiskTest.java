package org.backstop.core.traffic;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.junit.Test;

public class RiskTest {
    private final Network network = Networks.of("a-b a-b b-c c-a");

    private static Traffic decode(String json) throws IOException {
        return TrafficCodec.decode(new ObjectMapper().readTree(json.replace('\'', '"')));
    }

    private String mistake(String risks) {
        return assertThrows(
                        BadInputException.class,
                        () -> decode("{'risks': " + risks + "}").risks().forEach(risk -> risk.in(network)))
                .getMessage();
    }

    @Test
    public void isWrittenAsVersion2AndOutlastsEdits() throws IOException {
        Traffic traffic = decode("{'risks': [{'name': 'duct', 'links': ['b - a'], 'switches': ['c']}]}")
                .with(StreamSpec.demand("d", "a", "b"))
                .without(List.of("d"));
        assertEquals(2, TrafficCodec.encode(traffic).get("version").asInt());
        assertEquals(traffic, TrafficCodec.decode(TrafficCodec.encode(traffic)));
        assertEquals(
                Set.copyOf(network.cables()), traffic.risk("duct").in(network).cables());
    }

    @Test
    public void portsChooseAmongParallelLinks() {
        Cable one = network.cables().get(0);
        assertEquals(
                Failure.of(one),
                Risk.of("r", List.of(one.toString()), List.of()).in(network));
    }

    @Test
    public void aMistakeIsNamed() {
        assertTrue(mistake("[{'name': 'duct', 'links': ['a - x']}]")
                .startsWith("risk 'duct': there is no link 'a - x': no switch is named 'x'"));
        assertEquals("risk 'duct': it names no link and no switch", mistake("[{'name': 'duct'}]"));
        assertTrue(mistake("[{'name': 'duct', 'link': []}]").contains("did you mean 'links'?"));
        assertEquals(
                "risk 'r': another risk has that name",
                mistake("[{'name': 'r', 'switches': ['a']}, {'name': 'r', 'switches': ['b']}]"));
    }
}
