package org.backstop.core.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads and writes the traffic document. Every way in (file, shell, REST, netcfg) ends here or in its checks. */
public final class TrafficCodec {
    /** The format that is written. A document without a version is version 1. */
    public static final int VERSION = 1;

    private static final List<String> TOP_KEYS = List.of("version", "groups", "demands");
    private static final List<String> GROUP_KEYS =
            List.of("name", "address", "source", "receivers", "scheme", "mbps", "maxDelayMs");
    private static final List<String> DEMAND_KEYS =
            List.of("name", "from", "to", "scheme", "mbps", "maxDelayMs", "path", "udpPort");

    private TrafficCodec() {}

    /** Takes the traffic object, or a whole network configuration that holds it. */
    public static Traffic decode(JsonNode document) {
        JsonNode root = document.has("apps") ? document.at("/apps/org.backstop.core/traffic") : document;
        if (root.isMissingNode()) {
            throw new BadInputException(
                    "there is no traffic here; in a netcfg it belongs under apps/org.backstop.core/traffic");
        }
        JsonNode version = root.path("version");
        if (!version.isMissingNode() && !(version.isInt() && version.intValue() == VERSION)) {
            throw new BadInputException("the traffic has format version " + Names.quote(version.toString())
                    + ", but this release reads version " + VERSION);
        }
        checkKeys(root, TOP_KEYS, "the traffic");
        List<StreamSpec> specs = new ArrayList<>();
        for (StreamKind kind : StreamKind.values()) {
            JsonNode list = root.path(kind + "s");
            if (!list.isArray() && !absent(list)) {
                throw new BadInputException("'" + kind + "s' must be a list");
            }
            for (int i = 0; i < list.size(); i++) {
                specs.add(decode(kind, list.get(i), kind + " number " + (i + 1)));
            }
        }
        return Traffic.of(specs);
    }

    /** Reads one group or demand. */
    public static StreamSpec decode(StreamKind kind, JsonNode node) {
        return decode(kind, node, "the " + kind);
    }

    private static StreamSpec decode(StreamKind kind, JsonNode node, String unnamed) {
        String place = node.hasNonNull("name")
                ? kind + " " + Names.quote(node.get("name").asText())
                : unnamed;
        checkKeys(node, kind == StreamKind.GROUP ? GROUP_KEYS : DEMAND_KEYS, place);
        String name = text(node.path("name"), "name", place);
        StreamSpec spec = kind == StreamKind.GROUP
                ? StreamSpec.group(
                        name,
                        text(node.path("address"), "address", place),
                        text(node.path("source"), "source", place),
                        texts(node, "receivers", place))
                : StreamSpec.demand(name, text(node.path("from"), "from", place), text(node.path("to"), "to", place));
        if (node.hasNonNull("scheme")) {
            spec = spec.withScheme(text(node.path("scheme"), "scheme", place));
        }
        if (node.hasNonNull("mbps")) {
            spec = spec.withMbps(number(node, "mbps", place));
        }
        if (node.hasNonNull("maxDelayMs")) {
            spec = spec.withMaxDelayMs(number(node, "maxDelayMs", place));
        }
        if (node.hasNonNull("udpPort")) {
            spec = spec.withUdpPort(number(node, "udpPort", place));
        }
        return node.hasNonNull("path") ? spec.withPath(texts(node, "path", place)) : spec;
    }

    private static boolean absent(JsonNode node) {
        return node.isMissingNode() || node.isNull();
    }

    private static void checkKeys(JsonNode node, List<String> known, String place) {
        if (!node.isObject()) {
            throw new BadInputException(place + " must be a JSON object with the keys " + String.join(", ", known));
        }
        node.fieldNames().forEachRemaining(key -> {
            if (!known.contains(key)) {
                throw new BadInputException(place + ": unknown key " + Names.quote(key) + Names.suggest(key, known));
            }
        });
    }

    private static String text(JsonNode value, String key, String place) {
        if (absent(value)) {
            throw new BadInputException(place + ": '" + key + "' is missing");
        }
        // Bus systems name their switches by number.
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw new BadInputException(place + ": '" + key + "' must hold text, not " + Names.quote(value.toString()));
        }
        return value.asText();
    }

    private static List<String> texts(JsonNode node, String key, String place) {
        if (!node.path(key).isArray()) {
            throw new BadInputException(
                    place + ": '" + key + (absent(node.path(key)) ? "' is missing" : "' must be a list"));
        }
        List<String> values = new ArrayList<>();
        node.get(key).forEach(value -> values.add(text(value, key, place)));
        return values;
    }

    private static double number(JsonNode node, String key, String place) {
        if (!node.get(key).isNumber()) {
            throw new BadInputException(place + ": '" + key + "' must be a number, not "
                    + Names.quote(node.get(key).asText()));
        }
        return node.get(key).doubleValue();
    }

    public static ObjectNode encode(Traffic traffic) {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", VERSION);
        ArrayNode groups = root.putArray("groups");
        ArrayNode demands = root.putArray("demands");
        traffic.specs().forEach(spec -> (spec.kind() == StreamKind.GROUP ? groups : demands).add(encode(spec)));
        return root;
    }

    public static ObjectNode encode(StreamSpec spec) {
        ObjectNode node = JsonNodeFactory.instance.objectNode().put("name", spec.name());
        if (spec.kind() == StreamKind.GROUP) {
            node.put("address", spec.address().orElseThrow().toString()).put("source", spec.source());
            spec.receivers().forEach(node.putArray("receivers")::add);
        } else {
            node.put("from", spec.source()).put("to", spec.receivers().get(0));
        }
        spec.scheme().ifPresent(value -> node.put("scheme", value));
        spec.mbps().ifPresent(value -> node.put("mbps", value));
        spec.maxDelayMs().ifPresent(value -> node.put("maxDelayMs", value));
        spec.udpPort().ifPresent(value -> node.put("udpPort", value));
        if (!spec.path().isEmpty()) {
            spec.path().forEach(node.putArray("path")::add);
        }
        return node;
    }
}
