package org.backstop.gui.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;

/** The JSON forms of things that several views mention. */
final class Json {
    private Json() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static ArrayNode array() {
        return JsonNodeFactory.instance.arrayNode();
    }

    static <T> ArrayNode texts(Collection<T> items, Function<T, Object> text) {
        ArrayNode array = array();
        items.forEach(item -> array.add(text.apply(item).toString()));
        return array;
    }

    static ArrayNode arcs(Collection<Arc> arcs) {
        ArrayNode array = array();
        arcs.forEach(arc -> array.addObject()
                .put("link", arc.cable().key())
                .put("from", arc.src().id().toString())
                .put("to", arc.dst().id().toString()));
        return array;
    }

    /**
     * The arcs by which the receivers get their packets. Copies that end on the way are left out. Those that only a
     * second copy takes, or only the twin, are marked.
     */
    static ArrayNode route(Trace trace, Optional<Trace> twin) {
        Set<Arc> first = new LinkedHashSet<>();
        for (int r = 0; r < trace.stream().receivers().size(); r++) {
            trace.arrival(r).ifPresent(hop -> first.addAll(hop.path()));
        }
        Set<Arc> second = new LinkedHashSet<>();
        Iterables.concat(trace.deliveries(), twin.map(Trace::deliveries).orElse(List.of()))
                .forEach(copy -> second.addAll(copy.hop().path()));
        second.removeAll(first);
        ArrayNode marked = arcs(second);
        marked.forEach(arc -> ((ObjectNode) arc).put("second", true));
        return arcs(first).addAll(marked);
    }

    static ObjectNode endpoint(Endpoint endpoint) {
        ObjectNode json = object().put("switch", endpoint.attachment().id().toString())
                .put("name", endpoint.attachment().name())
                .put("port", endpoint.port().toLong())
                .put("ip", endpoint.ip().map(Object::toString).orElse(null))
                .put(
                        "mac",
                        endpoint.mac()
                                .map(mac -> mac.toString().toLowerCase(Locale.ROOT))
                                .orElse(null))
                .put("vlan", endpoint.vlan());
        return json.set("addresses", texts(endpoint.addresses(), address -> address));
    }

    static ObjectNode failure(Failure failure) {
        ObjectNode json = object();
        json.set("links", texts(failure.cables(), Cable::key));
        json.set("switches", texts(failure.switches(), Switch::id));
        return json;
    }
}
