package org.backstop.pcount.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * The watches as JSON: {@code {"watches": [{"from": "a", "to": ["b"], "windowMs": 500, "threshold": 0.01, "k": 3}]}}.
 */
public final class WatchCodec {
    private static final List<String> KEYS = List.of("from", "to", "windowMs", "threshold", "k");

    private WatchCodec() {}

    public static ObjectNode encode(List<Watch> watches) {
        ObjectNode document = JsonNodeFactory.instance.objectNode();
        ArrayNode array = document.putArray("watches");
        for (Watch watch : watches) {
            ObjectNode object = array.addObject().put("from", watch.from());
            watch.to().forEach(object.putArray("to")::add);
            watch.windowMs().ifPresent(value -> object.put("windowMs", value));
            watch.threshold().ifPresent(value -> object.put("threshold", value));
            watch.k().ifPresent(value -> object.put("k", value));
        }
        return document;
    }

    /** Throws {@link BadInputException}, naming the place, for anything but a sound document. */
    public static List<Watch> decode(JsonNode document) {
        if (document.isObject() && document.size() == 0) {
            return List.of();
        }
        if (!document.path("watches").isArray() || document.size() != 1) {
            throw new BadInputException("the document must be an object with the one key \"watches\", an array");
        }
        List<Watch> watches = new ArrayList<>();
        for (JsonNode object : document.get("watches")) {
            try {
                watches.add(watch(object));
            } catch (BadInputException e) {
                throw e.at("watches[" + watches.size() + "]");
            }
        }
        return ImmutableList.copyOf(watches);
    }

    private static Watch watch(JsonNode object) {
        object.fieldNames().forEachRemaining(key -> {
            if (!KEYS.contains(key)) {
                throw new BadInputException("there is no key " + Names.quote(key) + Names.suggest(key, KEYS));
            }
        });
        String from = value(object, "from", JsonNode::isTextual, "a switch's name or *")
                .orElseThrow(() -> new BadInputException("\"from\" is missing"))
                .asText();
        List<String> to = new ArrayList<>();
        value(object, "to", node -> node.isArray() && Iterables.all(node, JsonNode::isTextual), "an array of names")
                .ifPresent(array -> array.forEach(name -> to.add(name.asText())));
        return Watch.of(from, to)
                .with(
                        value(object, "windowMs", JsonNode::isInt, "a whole number")
                                .map(JsonNode::asInt)
                                .orElse(null),
                        value(object, "threshold", JsonNode::isNumber, "a number")
                                .map(JsonNode::asDouble)
                                .orElse(null),
                        value(object, "k", JsonNode::isInt, "a whole number")
                                .map(JsonNode::asInt)
                                .orElse(null));
    }

    private static Optional<JsonNode> value(JsonNode object, String key, Predicate<JsonNode> fits, String expected) {
        JsonNode node = object.get(key);
        if (node != null && !fits.test(node)) {
            throw new BadInputException(
                    "\"" + key + "\" must be " + expected + ", not " + Names.quote(node.toString()));
        }
        return Optional.ofNullable(node);
    }
}
