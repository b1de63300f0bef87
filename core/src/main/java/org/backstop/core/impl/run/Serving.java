package org.backstop.core.impl.run;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimap;
import com.google.common.collect.Ordering;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Reachability;
import org.backstop.core.program.Program;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.traffic.Stream;

/** A verified deployment with the reaction that is laid over it: what the switches should hold. Immutable. */
final class Serving {
    private static final int MOST_REASONS = 5;
    private static final Ordering<StreamStatus.State> WORST_FIRST = Ordering.explicit(
            StreamStatus.State.DOWN,
            StreamStatus.State.WAITING,
            StreamStatus.State.PENDING,
            StreamStatus.State.EXPOSED,
            StreamStatus.State.PROTECTED);

    final Verified verified;
    final Reaction reaction;
    final Program program;

    private final Map<String, Stream> streams;
    private final Supplier<Fabric> fabric;

    Serving(Verified verified, Reaction reaction) {
        this.verified = verified;
        this.reaction = reaction;
        this.program = verified.deployment.program().with(reaction.patch);
        this.streams = verified.streams;
        this.fabric = Suppliers.memoize(() -> verified.deployment.fabric().with(reaction.patch));
    }

    /** Whether it still answers what has failed. */
    boolean answers(Situation now) {
        return reaction.failure.equals(now.avoidedIn(verified.network()))
                && reaction.rehomed.equals(verified.rehomed(now));
    }

    Optional<Trace> route(String name, Situation now) {
        return Optional.ofNullable(streams.get(name))
                .map(stream -> fabric.get().under(now.health.down()).send(stream));
    }

    /** A demand is doing as well as the worse of its two directions. */
    static StreamStatus bothWays(StreamStatus forward, StreamStatus replies) {
        List<String> reasons = new ArrayList<>(forward.reasons());
        replies.reasons().stream()
                .filter(reason -> !forward.reasons().contains(reason))
                .forEach(reason -> reasons.add("for its replies, " + reason));
        return new StreamStatus(forward.spec(), WORST_FIRST.min(forward.state(), replies.state()), reasons);
    }

    StreamStatus status(Stream stream, Situation now, Multimap<String, String> overloads) {
        String refusal = verified.refused.get(stream);
        if (refusal != null) {
            return new StreamStatus(stream.spec(), StreamStatus.State.WAITING, List.of(refusal));
        }
        if (!stream.equals(streams.get(stream.name()))) {
            return new StreamStatus(stream.spec(), StreamStatus.State.PENDING, List.of());
        }
        // What a sender puts on its two ports is one stream to the operator.
        List<Stream> legs = new ArrayList<>(List.of(stream));
        stream.twin().map(streams::get).filter(Stream::isFromSecondPort).ifPresent(legs::add);
        BitSet served = new BitSet();
        for (Stream leg : legs) {
            route(leg.name(), now).orElseThrow().deliveries().stream()
                    .filter(copy -> !now.health.isDown(copy.port())
                            && !now.health.isDown(leg.source().location()))
                    .forEach(copy -> served.set(copy.receiver()));
        }
        List<String> unserved = new ArrayList<>();
        Reachability reach = new Reachability(now.health.network(), now.health.down());
        for (int r = 0; r < stream.receivers().size(); r++) {
            Endpoint receiver = stream.receivers().get(r);
            if (!served.get(r)) {
                boolean path = receiver.ports().stream()
                        .anyMatch(port -> !now.health.isDown(port.location())
                                && reach.connects(stream.source().attachment(), port.attachment()));
                unserved.add(path ? receiver + " is not served by the present plan" : "no path is left to " + receiver);
            }
        }
        List<String> reasons = new ArrayList<>(unserved);
        for (Endpoint host : Iterables.concat(List.of(stream.source()), stream.receivers())) {
            host.ports().stream()
                    .filter(port -> now.health.isDown(port.location()))
                    .forEach(port -> reasons.add("the host's port " + port.attachment() + "/"
                            + port.port().toLong() + " is down"));
        }
        legs.stream()
                .flatMap(leg -> verified.exposures(leg.name()).stream())
                .distinct()
                .forEach(reasons::add);
        legs.forEach(leg -> reasons.addAll(overloads.get(leg.name())));
        if (!reaction.failure.isEmpty()) {
            reasons.add(
                    "a further failure is not covered until the plan without " + reaction.failure + " is installed");
        }
        if (reasons.size() > MOST_REASONS) {
            String more = "and " + (reasons.size() - MOST_REASONS) + " more";
            reasons.subList(MOST_REASONS, reasons.size()).clear();
            reasons.add(more);
        }
        StreamStatus.State exposed = reasons.isEmpty() ? StreamStatus.State.PROTECTED : StreamStatus.State.EXPOSED;
        return new StreamStatus(stream.spec(), unserved.isEmpty() ? exposed : StreamStatus.State.DOWN, reasons);
    }
}
