package org.backstop.core.traffic;

import static org.backstop.core.traffic.TrafficCodec.absent;
import static org.backstop.core.traffic.TrafficCodec.checkKeys;
import static org.backstop.core.traffic.TrafficCodec.flag;
import static org.backstop.core.traffic.TrafficCodec.number;
import static org.backstop.core.traffic.TrafficCodec.text;
import static org.backstop.core.traffic.TrafficCodec.texts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads and writes the keys {@code learn} and {@code follow} of the traffic document. */
public final class MembershipCodec {
    private static final List<String> RANGE_KEYS = List.of("groups", "scheme", "mbps", "maxDelayMs");
    private static final List<String> FOLLOW_KEYS = List.of("multicastRoutes", "intents");

    private MembershipCodec() {}

    static Traffic decode(JsonNode root, Traffic streams) {
        JsonNode learn = root.path("learn");
        if (!learn.isArray() && !absent(learn)) {
            throw new BadInputException("'learn' must be a list, such as [{\"groups\": \"239.2.0.0/16\"}]");
        }
        List<LearnRange> ranges = new ArrayList<>();
        learn.forEach(range -> ranges.add(decodeRange(range)));
        return streams.withLearn(ranges).withFollow(decodeFollow(root.path("follow")));
    }

    /** Reads one item of {@code learn}. */
    public static LearnRange decodeRange(JsonNode node) {
        String place = node.path("groups").isTextual()
                ? "learn range " + Names.quote(node.get("groups").asText())
                : "a learn range";
        checkKeys(node, RANGE_KEYS, place);
        return LearnRange.of(
                text(node.path("groups"), "groups", place),
                node.hasNonNull("scheme") ? text(node.get("scheme"), "scheme", place) : null,
                node.hasNonNull("mbps") ? Double.valueOf(number(node, "mbps", place)) : null,
                node.hasNonNull("maxDelayMs") ? Double.valueOf(number(node, "maxDelayMs", place)) : null);
    }

    private static Follow decodeFollow(JsonNode node) {
        if (absent(node)) {
            return Follow.NOTHING;
        }
        checkKeys(node, FOLLOW_KEYS, "follow");
        return Follow.of(
                node.hasNonNull("multicastRoutes") && flag(node, "multicastRoutes", "follow"),
                node.hasNonNull("intents") ? texts(node, "intents", "follow") : List.of());
    }

    /** Adds the keys that are in use. */
    static ObjectNode encode(Traffic traffic, ObjectNode root) {
        traffic.learn().forEach(range -> root.withArray("learn").add(encode(range)));
        return traffic.follow().isEmpty() ? root : root.set("follow", encode(traffic.follow()));
    }

    public static ObjectNode encode(LearnRange range) {
        ObjectNode node = JsonNodeFactory.instance.objectNode().put("groups", range.toString());
        range.scheme().ifPresent(value -> node.put("scheme", value));
        range.mbps().ifPresent(value -> node.put("mbps", value));
        range.maxDelayMs().ifPresent(value -> node.put("maxDelayMs", value));
        return node;
    }

    public static ObjectNode encode(Follow follow) {
        ObjectNode node = JsonNodeFactory.instance.objectNode().put("multicastRoutes", follow.multicastRoutes());
        follow.intents().forEach(node.putArray("intents")::add);
        return node;
    }
}
