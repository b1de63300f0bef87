package org.backstop.live.plan;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Twins;

/** Two copies to be routed together: both of one stream, or those of two twins. Copy 0 is red, and copy 1 is blue. */
final class Task {
    static final List<Integer> COPIES = List.of(0, 1);

    final Network network;
    final Hazards hazards;
    private final Room room;
    final List<Sink> sinks = new ArrayList<>();
    /** Infinite if there is no limit. */
    final double maxSkewMs;

    private final List<Stream> streams;
    private final List<List<Arc>> fixedPaths = new ArrayList<>();

    /** The twin is null if the stream has none, or none that is carried. */
    Task(Network network, Hazards hazards, Room room, Stream stream, Twins twin, double maxSkewMs) {
        this.network = network;
        this.hazards = hazards;
        this.room = room;
        this.maxSkewMs = maxSkewMs;
        this.streams = List.of(stream, twin == null ? stream : twin.other());
        BitSet paired = new BitSet();
        for (int r = 0; r < stream.receivers().size(); r++) {
            Optional<Integer> other =
                    twin == null ? Optional.of(r).filter(own -> stream.twin().isEmpty()) : twin.counterpart(r);
            other.ifPresent(paired::set);
            sinks.add(new Sink(stream.ports(r), other.map(stream(1)::ports).orElse(List.of())));
        }
        for (int r = 0; isTwins() && r < stream(1).receivers().size(); r++) {
            if (!paired.get(r)) {
                sinks.add(new Sink(List.of(), stream(1).ports(r)));
            }
        }
        fixedPaths.add(arcsAlong(stream.path()));
        fixedPaths.add(isTwins() ? arcsAlong(stream(1).path()) : List.of());
    }

    private List<Arc> arcsAlong(List<Switch> path) {
        List<Arc> arcs = new ArrayList<>();
        for (int i = 1; i < path.size(); i++) {
            network.arcsBetween(path.get(i - 1), path.get(i)).stream()
                    .min(Comparator.comparingDouble(Arc::metric))
                    .ifPresent(arcs::add);
        }
        return arcs.size() == path.size() - 1 ? arcs : List.of();
    }

    Stream stream(int copy) {
        return streams.get(copy);
    }

    boolean isTwins() {
        return !stream(0).name().equals(stream(1).name());
    }

    Switch root(int copy) {
        return stream(copy).source().attachment();
    }

    /** Whether both copies start on that switch. */
    boolean startsOnlyAt(Switch at) {
        return root(0).equals(at) && root(1).equals(at);
    }

    /** Whether the failure leaves a path for either copy, so that the sink can be spared it. */
    boolean isAvoidable(Failure failure, Sink sink) {
        Reachability left = hazards.under(failure);
        for (int copy : COPIES) {
            for (Endpoint port : sink.ports(copy)) {
                if (left.connects(root(copy), port.attachment())) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the arc has no room for that copy, beside the other copy if that uses it too. */
    boolean overloads(Arc arc, int copy, boolean withOther) {
        return room.lacks(arc, Room.mbps(stream(copy)) + (withOther ? Room.mbps(stream(1 - copy)) : 0));
    }

    double maxDelayMs(int copy) {
        return stream(copy).spec().maxDelayMs().orElse(Double.POSITIVE_INFINITY);
    }

    /** The path that the operator chose for that copy; empty if there is none, or while it is broken. */
    List<Arc> fixedPath(int copy) {
        return fixedPaths.get(copy);
    }

    /** The way, if that copy may take it to the sink; or else null. */
    Way way(int copy, Sink sink, Switch start, List<Arc> arcs, Predicate<Endpoint> wanted) {
        if (!start.equals(root(copy))
                || !(fixedPath(copy).isEmpty() || fixedPath(copy).equals(arcs))) {
            return null;
        }
        Switch end = arcs.isEmpty() ? start : Iterables.getLast(arcs).dst();
        return sink.ports(copy).stream()
                .filter(port -> port.attachment().equals(end) && wanted.test(port))
                .findFirst()
                .map(port -> new Way(start, arcs, port))
                .orElse(null);
    }

    /** The red and the blue way along two paths, at different ports if one switch has both. */
    Reception reception(Sink sink, Switch redStart, List<Arc> red, Switch blueStart, List<Arc> blue) {
        Way first = way(0, sink, redStart, red, port -> true);
        Way second = way(1, sink, blueStart, blue, port -> first == null || !port.equals(first.port()));
        return new Reception(this, sink, first, second == null ? way(1, sink, blueStart, blue, port -> true) : second);
    }
}
