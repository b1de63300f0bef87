package org.backstop.core.impl;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.backstop.core.impl.store.SharedMap;
import org.backstop.core.net.Network;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.traffic.StreamSpec;

/** Carries the writer's view of schemes and streams to the other nodes, which do not know what the switches took. */
final class StatusBoard {
    private static final String KEY = "status";

    private final SharedMap state;

    StatusBoard(SharedMap state) {
        this.state = state;
    }

    /** The traffic is given by its fingerprint. */
    void publish(Status status, String traffic) {
        state.put(KEY, status.toJson().put("traffic", traffic).toString());
    }

    /** The local status with the writer's word on schemes and streams. */
    Status read(Status local, String traffic, Network network) {
        JsonNode published = state.json(KEY);
        boolean current = published.path("writer").asText().equals(local.writer())
                && published.path("traffic").asText().equals(traffic);
        List<SchemeStatus> schemes = new ArrayList<>();
        for (JsonNode s : published.path("schemes")) {
            schemes.add(new SchemeStatus(
                    s.path("name").asText(),
                    SchemeStatus.State.valueOf(s.path("state").asText()),
                    s.path("problem").asText(),
                    s.path("rules").asInt(),
                    s.path("groups").asInt(),
                    texts(s.path("notes"))));
        }
        Map<String, JsonNode> byName = Maps.uniqueIndex(
                published.path("streams"), stream -> stream.path("name").asText());
        List<StreamStatus> streams = new ArrayList<>();
        for (StreamSpec spec : Lists.transform(local.streams(), StreamStatus::spec)) {
            JsonNode s = byName.get(spec.name());
            streams.add(
                    s == null
                            ? new StreamStatus(spec, StreamStatus.State.PENDING, List.of())
                            : new StreamStatus(
                                    spec,
                                    StreamStatus.State.valueOf(s.path("state").asText()),
                                    texts(s.path("reasons"))));
        }
        return new Status(
                local.writer(),
                local.isSettled() && current && published.path("settled").asBoolean(),
                network,
                schemes,
                streams,
                local.links(),
                local.warnings());
    }

    private static List<String> texts(JsonNode array) {
        return Lists.newArrayList(Iterables.transform(array, JsonNode::asText));
    }
}
