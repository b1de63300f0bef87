package org.backstop.formats.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Deals with streams whose rate is 0, which exported measurements are full of and the traffic document refuses. */
final class ZeroRates {
    private final List<String> idleDemands = new ArrayList<>();
    private final List<String> idleGroups = new ArrayList<>();

    /** Whether the stream stays. A group does, without a rate: trips and alarms are silent until they matter. */
    boolean keep(JsonNode stream) {
        if (!stream.path("mbps").isNumber() || stream.get("mbps").doubleValue() != 0) {
            return true;
        }
        boolean group = stream.has("address");
        (group ? idleGroups : idleDemands).add(stream.path("name").asText());
        ((ObjectNode) stream).remove("mbps");
        return group;
    }

    void report(Consumer<String> assume) {
        if (!idleDemands.isEmpty()) {
            assume.accept("Demands with a rate of zero were left out: " + Sentences.some(idleDemands) + ".");
        }
        if (!idleGroups.isEmpty()) {
            assume.accept("Groups with a rate of zero were kept, without a rate: " + Sentences.some(idleGroups) + ".");
        }
    }
}
