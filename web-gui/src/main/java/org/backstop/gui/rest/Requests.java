package org.backstop.gui.rest;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import javax.ws.rs.ClientErrorException;
import javax.ws.rs.ServiceUnavailableException;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.UriInfo;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Risk;
import org.backstop.gui.Backend;
import org.backstop.gui.view.Sources;

/** Reads requests strictly, so that a slip of the hand is an error and never a default, and writes answers. */
final class Requests {
    private static final int LARGEST_BODY = 1 << 20;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    private Requests() {}

    static Backend backend() {
        return Backend.current()
                .orElseThrow(() -> new ServiceUnavailableException(
                        "Backstop's core is not running; wait for it to start, or activate org.backstop.core"));
    }

    static Sources service() {
        return backend().service();
    }

    static ObjectNode object() {
        return JSON.createObjectNode();
    }

    static Response ok(JsonNode body) {
        return json(Response.ok(), body);
    }

    static Response ok(String key, JsonNode list) {
        return ok(object().set(key, list));
    }

    static Response json(Response.ResponseBuilder response, JsonNode body) {
        return response.entity(body + "\n")
                .type("application/json; charset=utf-8")
                .build();
    }

    static JsonNode body(InputStream in) throws IOException {
        byte[] bytes = ByteStreams.toByteArray(ByteStreams.limit(in, LARGEST_BODY + 1));
        if (bytes.length > LARGEST_BODY) {
            throw new ClientErrorException("the body is larger than 1 MiB", Response.Status.REQUEST_ENTITY_TOO_LARGE);
        }
        try {
            JsonNode body = JSON.readTree(bytes);
            if (!body.isObject()) {
                throw new BadInputException("the body must be a JSON object");
            }
            return body;
        } catch (JsonProcessingException e) {
            throw new BadInputException("the body is not JSON: " + e.getOriginalMessage(), e);
        } catch (java.io.CharConversionException e) {
            throw new BadInputException("the body is not JSON in UTF-8", e);
        } catch (StackOverflowError e) {
            // Jackson 2.11 has no limit on nesting.
            throw new BadInputException("the body is nested too deeply", e);
        }
    }

    /** Refuses a query parameter that is not one of these. */
    static void only(UriInfo uri, String... known) {
        only("parameter", uri.getQueryParameters().keySet(), known);
    }

    static void only(String what, Iterable<String> given, String... known) {
        for (String name : given) {
            if (!List.of(known).contains(name)) {
                throw new BadInputException(
                        "unknown " + what + " " + Names.quote(name) + Names.suggest(name, List.of(known)));
            }
        }
    }

    /** Null for null. */
    static Double number(String name, String text) {
        Double value = text == null ? null : Doubles.tryParse(text);
        if (text != null && value == null) {
            throw new BadInputException("'" + name + "' must be a number, not " + Names.quote(text));
        }
        return value;
    }

    /** Empty for null. */
    static Optional<Integer> count(String name, String text) {
        if (text != null && Ints.tryParse(text) == null) {
            throw new BadInputException("'" + name + "' must be a whole number, not " + Names.quote(text));
        }
        return Optional.ofNullable(text).map(Ints::tryParse);
    }

    static List<Risk> risks(List<String> names) {
        return names.stream().map(service().streamService().traffic()::risk).collect(toList());
    }

    /** The last so many items, or all if the count is null. */
    static <T> List<T> last(List<T> items, String count) {
        Integer wanted = count == null ? Integer.valueOf(items.size()) : Ints.tryParse(count);
        if (wanted == null || wanted < 0) {
            throw new BadInputException("'last' must be a whole number from 0 up, not " + Names.quote(count));
        }
        return items.subList(Math.max(0, items.size() - wanted), items.size());
    }
}
