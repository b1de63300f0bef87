package org.backstop.gui.view;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.service.BackstopService;
import org.backstop.core.verify.Outcome;

/** What would become of the streams under a failure. The verifier answers, and no switch hears of it. */
public final class WhatIfView {
    private WhatIfView() {}

    /** The streams that the failure would hit, on top of what is down already, worst first. */
    public static ObjectNode of(BackstopService service, Failure failure) {
        List<ObjectNode> hit = new ArrayList<>();
        int installed = 0;
        for (Deployment deployment : StreamView.deployments(service)) {
            installed += deployment.problem().streams().size();
            Failure planned = within(deployment.problem().network(), failure, service.failure());
            deployment.verifier().whatIf(planned).forEach(outcome -> hit.add(describe(deployment, outcome)));
        }
        hit.sort(Comparator.comparing(
                        (ObjectNode s) -> Outcome.Fate.valueOf(s.get("fate").asText()))
                .reversed());
        ObjectNode json = Json.failure(failure).put("unaffected", installed - hit.size());
        json.putArray("streams").addAll(hit);
        return json;
    }

    /** A plan may be on an older snapshot, whose elements have other indexes and may be fewer. */
    private static Failure within(Network network, Failure first, Failure second) {
        return Failure.of(
                network,
                Sets.union(first.cables(), second.cables()).stream()
                        .flatMap(cable -> network.findCable(cable.key()).stream())
                        .collect(toList()),
                Sets.union(first.switches(), second.switches()).stream()
                        .flatMap(failed -> network.findSwitch(failed.id()).stream())
                        .collect(toList()));
    }

    private static ObjectNode describe(Deployment deployment, Outcome outcome) {
        ObjectNode json = Json.object()
                .put("name", outcome.stream().name())
                .put("scheme", deployment.scheme().name())
                .put("fate", Collections.max(outcome.fates()).name());
        ArrayNode receivers = json.putArray("receivers");
        for (int r = 0; r < outcome.fates().size(); r++) {
            receivers.add(Json.endpoint(outcome.stream().receivers().get(r))
                    .put("fate", outcome.fates().get(r).name()));
        }
        return json.set("route", Json.route(outcome.afterReaction()));
    }
}
