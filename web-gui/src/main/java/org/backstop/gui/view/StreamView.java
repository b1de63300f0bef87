package org.backstop.gui.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Endpoint;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;
import org.backstop.core.traffic.Twins;

/** Streams: how they were declared, how they are doing, and which way they go. */
public final class StreamView {
    /** What these views add to a declaration. */
    public static final ImmutableList<String> ADDED_KEYS = ImmutableList.of(
            "kind", "origin", "state", "reasons", "ends", "route", "returnRoute", "primary", "backups");

    private StreamView() {}

    public static ArrayNode list(Status status) {
        ArrayNode array = Json.array();
        status.streams().forEach(stream -> array.add(summary(stream)));
        return array;
    }

    private static ObjectNode summary(StreamStatus stream) {
        ObjectNode json = TrafficCodec.encode(stream.spec())
                .put("kind", stream.spec().kind().toString())
                .put("origin", stream.spec().origin())
                .put("state", stream.state().name());
        return json.set("reasons", Json.texts(stream.reasons(), reason -> reason));
    }

    /**
     * One stream with its end points and routes, which are empty until it is installed; nothing if there is none.
     */
    public static Optional<ObjectNode> detail(Sources service, Status status, String name) {
        return status.streams().stream()
                .filter(stream -> stream.spec().name().equals(name))
                .findFirst()
                .map(stream -> withRoutes(service, stream.spec(), summary(stream)));
    }

    private static ObjectNode withRoutes(Sources service, StreamSpec spec, ObjectNode json) {
        ArrayNode ends = json.putArray("ends");
        ArrayNode route = json.putArray("route");
        service.statusService().route(spec.name()).ifPresent(trace -> {
            ends.add(Json.endpoint(trace.stream().source()).put("role", "source"));
            List<Endpoint> receivers = trace.stream().receivers();
            Optional<Trace> twin = trace.stream().twin().flatMap(service.statusService()::route);
            for (int r = 0; r < receivers.size(); r++) {
                ends.add(receiver(trace, twin, r));
            }
            route.addAll(Json.route(trace, twin));
        });
        if (spec.bothWays()) {
            ArrayNode back = json.putArray("returnRoute");
            spec.returnName().flatMap(service.statusService()::route).ifPresent(replies -> {
                back.addAll(Json.route(replies, replies.stream().twin().flatMap(service.statusService()::route)));
                if (ends.has(0)) {
                    ((ObjectNode) ends.get(0)).put("served", replies.copies(0) > 0);
                }
            });
        }
        ArrayNode primary = json.putArray("primary");
        ArrayNode backups = json.putArray("backups");
        for (Deployment deployment : service.verificationService().deployments()) {
            for (Stream stream : deployment.problem().streams()) {
                if (stream.spec().name().equals(spec.name())) {
                    primary.addAll(Json.route(deployment.fabric().send(stream), Optional.empty()));
                    backups.addAll(Json.arcs(deployment.plan().backups(stream)));
                }
            }
        }
        return json;
    }

    /** With the copies that it gets, the twin's included, and how far apart they come. */
    private static ObjectNode receiver(Trace trace, Optional<Trace> twin, int r) {
        DoubleSummaryStatistics delays = delays(trace, r);
        twin.ifPresent(other -> Twins.among(List.of(trace.stream(), other.stream()))
                .get(trace.stream().name())
                .counterpart(r)
                .ifPresent(same -> delays.combine(delays(other, same))));
        ObjectNode json = Json.endpoint(trace.stream().receivers().get(r))
                .put("role", "receiver")
                .put("served", delays.getCount() > 0);
        return delays.getCount() < 2 ? json : json.put("skewMs", delays.getMax() - delays.getMin());
    }

    private static DoubleSummaryStatistics delays(Trace trace, int receiver) {
        return trace.deliveries().stream()
                .filter(copy -> copy.receiver() == receiver)
                .mapToDouble(copy -> copy.hop().path().stream()
                        .mapToDouble(arc -> arc.traits().latencyMs())
                        .sum())
                .summaryStatistics();
    }
}
