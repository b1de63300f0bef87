package org.backstop.core.traffic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads and writes the traffic document. Every way in (file, shell, REST, netcfg) ends here or in its checks. */
public final class TrafficCodec {
    /** The format of release 1.0.0. It is still written unless a document needs more, so that going back works. */
    public static final int VERSION = 1;

    /** The latest format that is read. A document may leave its version out. */
    public static final int LATEST_VERSION = 2;

    private static final List<String> TOP_KEYS = List.of("version", "groups", "demands", "learn", "follow", "risks");
    private static final List<String> GROUP_KEYS = keys(StreamKind.GROUP, "address", "source", "receivers");
    private static final List<String> DEMAND_KEYS = keys(StreamKind.DEMAND, "from", "to", "path", "bothWays");

    private TrafficCodec() {}

    private static List<String> keys(StreamKind kind, String... own) {
        return ImmutableList.<String>builder()
                .add("name")
                .add(own)
                .add("scheme", "mbps", "maxDelayMs", "twin")
                .addAll(Arrays.stream(Header.values())
                        .filter(header -> header.fits(kind))
                        .map(Header::key)
                        .iterator())
                .build();
    }

    /** Takes the traffic object, or a whole network configuration that holds it. */
    public static Traffic decode(JsonNode document) {
        JsonNode root = document.has("apps") ? document.at("/apps/org.backstop.core/traffic") : document;
        if (root.isMissingNode()) {
            throw new BadInputException(
                    "there is no traffic here; in a netcfg it belongs under apps/org.backstop.core/traffic");
        }
        JsonNode version = root.path("version");
        if (!version.isMissingNode()
                && !(version.isInt() && version.intValue() >= VERSION && version.intValue() <= LATEST_VERSION)) {
            throw new BadInputException("the traffic has format version " + Names.quote(version.toString())
                    + ", but this release reads versions up to " + LATEST_VERSION);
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
        return MembershipCodec.decode(root, Traffic.of(specs)).withRisks(RiskCodec.decode(root.path("risks")));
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
        if (node.hasNonNull("twin")) {
            spec = spec.withTwin(text(node.path("twin"), "twin", place));
        }
        if (node.hasNonNull("mbps")) {
            spec = spec.withMbps(number(node, "mbps", place));
        }
        if (node.hasNonNull("maxDelayMs")) {
            spec = spec.withMaxDelayMs(number(node, "maxDelayMs", place));
        }
        for (Header header : Header.values()) {
            JsonNode value = node.path(header.key());
            if (!absent(value)) {
                spec = spec.with(header, value.isValueNode() ? value.asText() : value.toString());
            }
        }
        if (node.hasNonNull("bothWays")) {
            spec = spec.withBothWays(flag(node, "bothWays", place));
        }
        if (kind == StreamKind.DEMAND) {
            spec.family();
        }
        return node.hasNonNull("path") ? spec.withPath(texts(node, "path", place)) : spec;
    }

    static boolean absent(JsonNode node) {
        return node.isMissingNode() || node.isNull();
    }

    static void checkKeys(JsonNode node, List<String> known, String place) {
        if (!node.isObject()) {
            throw new BadInputException(place + " must be a JSON object with the keys " + String.join(", ", known));
        }
        node.fieldNames().forEachRemaining(key -> {
            if (!known.contains(key)) {
                throw new BadInputException(place + ": unknown key " + Names.quote(key) + Names.suggest(key, known));
            }
        });
    }

    static String text(JsonNode value, String key, String place) {
        if (absent(value)) {
            throw new BadInputException(place + ": '" + key + "' is missing");
        }
        // Bus systems name their switches by number.
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw new BadInputException(place + ": '" + key + "' must hold text, not " + Names.quote(value.toString()));
        }
        return value.asText();
    }

    static List<String> texts(JsonNode node, String key, String place) {
        if (!node.path(key).isArray()) {
            throw new BadInputException(
                    place + ": '" + key + (absent(node.path(key)) ? "' is missing" : "' must be a list"));
        }
        List<String> values = new ArrayList<>();
        node.get(key).forEach(value -> values.add(text(value, key, place)));
        return values;
    }

    static double number(JsonNode node, String key, String place) {
        String text = node.get(key).asText().strip();
        if (!node.get(key).isNumber() && !text.matches("[-+]?[0-9]*\\.?[0-9]+([eE][-+]?[0-9]+)?")) {
            throw new BadInputException(place + ": '" + key + "' must be a number, not " + Names.quote(text));
        }
        return Double.parseDouble(text);
    }

    static boolean flag(JsonNode node, String key, String place) {
        String text = Names.fold(node.get(key).asText());
        if (!text.matches("true|false")) {
            throw new BadInputException(place + ": '" + key + "' must be true or false, not " + Names.quote(text));
        }
        return Boolean.parseBoolean(text);
    }

    /** Whether release 1.0.0 can read it. */
    private static boolean fitsVersion1(StreamSpec spec) {
        boolean keys = spec.kind() == StreamKind.GROUP
                ? spec.address().isPresent() && spec.headers().isEmpty()
                : !spec.bothWays()
                        && Set.of(Header.UDP_PORT).containsAll(spec.headers().keySet());
        Predicate<String> ipv6 = end -> end.contains(":") && Addresses.ip(end).isPresent();
        return keys
                && spec.twin().isEmpty()
                && !ipv6.test(spec.source())
                && spec.receivers().stream().noneMatch(ipv6);
    }

    public static ObjectNode encode(Traffic traffic) {
        boolean old = !traffic.needsMembership()
                && traffic.risks().isEmpty()
                && traffic.specs().stream().allMatch(TrafficCodec::fitsVersion1);
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", old ? VERSION : LATEST_VERSION);
        ArrayNode groups = root.putArray("groups");
        ArrayNode demands = root.putArray("demands");
        traffic.specs().forEach(spec -> (spec.kind() == StreamKind.GROUP ? groups : demands).add(encode(spec)));
        return RiskCodec.encode(traffic.risks(), MembershipCodec.encode(traffic, root));
    }

    public static ObjectNode encode(StreamSpec spec) {
        ObjectNode node = JsonNodeFactory.instance.objectNode().put("name", spec.name());
        if (spec.kind() == StreamKind.GROUP) {
            node.put("address", spec.groupAddress().orElseThrow().toString()).put("source", spec.source());
            spec.receivers().forEach(node.putArray("receivers")::add);
        } else {
            node.put("from", spec.source()).put("to", spec.receivers().get(0));
        }
        spec.scheme().ifPresent(value -> node.put("scheme", value));
        spec.twin().ifPresent(value -> node.put("twin", value));
        spec.mbps().ifPresent(value -> node.put("mbps", value));
        spec.maxDelayMs().ifPresent(value -> node.put("maxDelayMs", value));
        spec.headers()
                .forEach((header, value) -> node.set(
                        header.key(),
                        value instanceof Integer ? node.numberNode((Integer) value) : node.textNode(value.toString())));
        if (spec.bothWays()) {
            node.put("bothWays", true);
        }
        if (!spec.path().isEmpty()) {
            spec.path().forEach(node.putArray("path")::add);
        }
        return node;
    }
}
