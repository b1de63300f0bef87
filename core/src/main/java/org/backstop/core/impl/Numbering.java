package org.backstop.core.impl;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.backstop.core.impl.store.SharedMap;
import org.backstop.core.scheme.Deployment;

/**
 * Passes the writer's {@linkplain Program#displaced() displaced numbers} on to its successor. With them the successor
 * compiles the very rules that are in the switches, and need not write any.
 */
final class Numbering {
    private static final String PREFIX = "displaced-1/";

    private final SharedMap state;
    private final Map<String, JsonNode> recalled = new ConcurrentHashMap<>();
    private final Map<String, Integer> storedFor = new HashMap<>();

    Numbering(SharedMap state) {
        this.state = state;
    }

    /** As last read. A writer does not read again, since from then on its own Programs have the numbers. */
    JsonNode recalled(String scheme) {
        return recalled.computeIfAbsent(scheme, name -> state.json(PREFIX + name));
    }

    /** Reads again, and says whether anything has changed. */
    boolean refresh() {
        Map<String, JsonNode> before = new HashMap<>(recalled);
        recalled.replaceAll((scheme, old) -> state.json(PREFIX + scheme));
        storedFor.clear();
        return !before.equals(recalled);
    }

    /** Cheap when the deployment is the same as last time. */
    void store(Deployment installed) {
        Integer identity = System.identityHashCode(installed);
        if (!identity.equals(storedFor.put(installed.scheme().name(), identity))) {
            state.put(
                    PREFIX + installed.scheme().name(),
                    installed.program().displaced().toString());
        }
    }
}
