package org.backstop.gui.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.gui.view.Sources;
import org.backstop.gui.view.StateView;

/** One scrape. */
public final class Metrics {
    /** The media type of {@link #scrape}. */
    public static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private Metrics() {}

    public static String scrape(Sources service, EventMeter meter) {
        Status status = service.statusService().status();
        Exposition out = new Exposition();
        out.family("healthy", "gauge", "1 if every stream is protected and nothing needs attention.")
                .sample(status.isHealthy() ? 1 : 0);
        out.family("settled", "gauge", "1 if nothing is pending.").sample(status.isSettled() ? 1 : 0);
        out.family("writer", "gauge", "1 on the node that writes to the switches.")
                .sample(service.statusService().isWriter() ? 1 : 0);
        out.family("switches", "gauge", "Switches that Backstop knows.")
                .sample(service.statusService().network().switches().size());
        out.family("links", "gauge", "Links by state.");
        out.sample(
                service.statusService().network().cables().size()
                        - status.links().size(),
                "state",
                "UP");
        for (LinkHealth.State state : LinkHealth.State.values()) {
            out.sample(
                    status.links().stream()
                            .filter(link -> link.state() == state)
                            .count(),
                    "state",
                    state);
        }
        streams(status, out);
        out.family("rules", "gauge", "Flow rules by scheme.");
        status.schemes().forEach(scheme -> out.sample(scheme.rules(), "scheme", scheme.name()));
        out.family("groups", "gauge", "Groups by scheme.");
        status.schemes().forEach(scheme -> out.sample(scheme.groups(), "scheme", scheme.name()));
        meter.writeTo(out);
        ArrayNode measured = StateView.measurements(service);
        column(measured, "loss", out.family("link_loss_ratio", "gauge", "Loss in the latest window."));
        column(measured, "totalSent", out.family("link_packets_sent_total", "counter", "Packets measured."));
        column(measured, "totalLost", out.family("link_packets_lost_total", "counter", "Measured packets lost."));
        return out.toString();
    }

    private static void streams(Status status, Exposition out) {
        out.family("streams", "gauge", "Streams by state.");
        for (StreamStatus.State state : StreamStatus.State.values()) {
            out.sample(status.streams().stream().filter(s -> s.state() == state).count(), "state", state);
        }
        out.family("stream_protected", "gauge", "1 if the stream flows and survives any single failure.");
        for (StreamStatus stream : status.streams()) {
            int value = stream.state() == StreamStatus.State.PROTECTED ? 1 : 0;
            out.sample(
                    value,
                    "stream",
                    stream.spec().name(),
                    "scheme",
                    stream.spec().scheme().orElse(""));
        }
    }

    private static void column(ArrayNode rows, String column, Exposition out) {
        // A link may be measured alone and within a path, and Prometheus refuses a series that comes twice.
        Set<List<String>> seen = new HashSet<>();
        for (JsonNode row : rows) {
            String link = row.path("link").asText();
            String key = row.path("key").asText("");
            if (row.path(column).isNumber() && seen.add(List.of(link, key))) {
                out.sample(row.get(column).asDouble(), "link", link, "key", key);
            }
        }
    }
}
