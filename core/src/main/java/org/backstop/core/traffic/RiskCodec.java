package org.backstop.core.traffic;

import static org.backstop.core.traffic.TrafficCodec.absent;
import static org.backstop.core.traffic.TrafficCodec.checkKeys;
import static org.backstop.core.traffic.TrafficCodec.text;
import static org.backstop.core.traffic.TrafficCodec.texts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads and writes the key {@code risks} of the traffic document. */
final class RiskCodec {
    private static final List<String> KEYS = List.of("name", "links", "switches");

    private RiskCodec() {}

    static List<Risk> decode(JsonNode list) {
        if (!list.isArray() && !absent(list)) {
            throw new BadInputException(
                    "'risks' must be a list, such as [{\"name\": \"duct\", \"links\": [\"A - B\", \"A - C\"]}]");
        }
        List<Risk> risks = new ArrayList<>();
        for (JsonNode node : list) {
            String place = "risk "
                    + (node.hasNonNull("name")
                            ? Names.quote(node.get("name").asText())
                            : "number " + (risks.size() + 1));
            checkKeys(node, KEYS, place);
            risks.add(Risk.of(
                    text(node.path("name"), "name", place),
                    node.hasNonNull("links") ? texts(node, "links", place) : List.of(),
                    node.hasNonNull("switches") ? texts(node, "switches", place) : List.of()));
        }
        return risks;
    }

    /** Adds the key if it is in use. */
    static ObjectNode encode(List<Risk> risks, ObjectNode root) {
        for (Risk risk : risks) {
            ObjectNode node = root.withArray("risks").addObject().put("name", risk.name());
            risk.links().forEach(link -> node.withArray("links").add(link));
            risk.switches().forEach(name -> node.withArray("switches").add(name));
        }
        return root;
    }
}
