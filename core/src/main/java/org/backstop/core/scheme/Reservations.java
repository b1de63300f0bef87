package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;

/**
 * How core keeps a scheme off full links, whatever its planner: it shows the planner each link's capacity less what the
 * other schemes take, and some links at a metric that makes them the last resort. Immutable.
 */
public final class Reservations {
    /** The planner sees the network as it is. */
    public static final Reservations NONE = new Reservations(Map.of(), Set.of());

    /** A link's capacity must be positive. */
    private static final double LEAST_MBPS = 1e-6;

    private final Map<Arc, Double> takenMbps;
    private final Set<Cable> avoided;

    Reservations(Map<Arc, Double> takenMbps, Set<Cable> avoided) {
        this.takenMbps = Map.copyOf(takenMbps);
        this.avoided = ImmutableSet.copyOf(avoided);
    }

    Set<Cable> avoided() {
        return avoided;
    }

    Network applyTo(Network network) {
        if (equals(NONE)) {
            return network;
        }
        double longerThanAnyPath =
                network.whole().arcs().stream().mapToDouble(Arc::metric).sum();
        return network.withTraits(arc -> arc.traits()
                .withMbps(Math.max(LEAST_MBPS, arc.traits().mbps() - takenMbps.getOrDefault(arc, 0.0)))
                .withMetric(arc.metric() + (avoided.contains(arc.cable()) ? longerThanAnyPath : 0)));
    }

    /** What the operator should know of them. */
    List<String> notes() {
        return avoided.stream()
                .map(cable -> "link " + cable + " would be overloaded, so it is used only as a last resort")
                .collect(toList());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Reservations
                && takenMbps.equals(((Reservations) other).takenMbps)
                && avoided.equals(((Reservations) other).avoided);
    }

    @Override
    public int hashCode() {
        return takenMbps.hashCode() * 31 + avoided.hashCode();
    }
}
