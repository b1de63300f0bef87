package org.backstop.experiments;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Scheme;

/**
 * Another planner for a scheme, which is too heavy to run inside ONOS. Found by {@link java.util.ServiceLoader}:
 * annotate with {@code AutoService}.
 */
public interface OfflinePlanner {
    /** The name of the scheme that it plans for. */
    String scheme();

    /** The {@code --set} keys that exist only offline, with their defaults. */
    Map<String, String> parameters();

    /**
     * The scheme to use under these values of the {@link #parameters()}: the given one, or one that plans otherwise.
     */
    Scheme<?> replace(Scheme<?> scheme, Map<String, String> parameters);

    /** What {@code plan --out FILE} writes, if ONOS can be made to use this plan. */
    default Optional<JsonNode> save(Deployment deployment) {
        return Optional.empty();
    }
}
