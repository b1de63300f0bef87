package org.backstop.disaster.analysis;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** A path's cost over that of the shortest path that a failure leaves. For use by one thread. */
public final class Stretch {
    private final Network left;
    private final Map<Switch, ShortestPaths> towards = new HashMap<>();

    public Stretch(Network network, Failure failure) {
        this.left = network.without(failure);
    }

    /** Of the way of a demand's packet; not a number if it did not arrive. */
    public double of(Trace trace) {
        return trace.arrival(0).map(Trace.Hop::path).map(this::of).orElse(Double.NaN);
    }

    private double of(List<Arc> path) {
        if (path.isEmpty()) {
            return 1;
        }
        ShortestPaths shortest =
                towards.computeIfAbsent(Iterables.getLast(path).dst(), end -> ShortestPaths.to(left, end, Arc::metric));
        return path.stream().mapToDouble(Arc::metric).sum()
                / shortest.distance(path.get(0).src());
    }
}
