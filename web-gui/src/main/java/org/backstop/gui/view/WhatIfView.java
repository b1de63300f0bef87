package org.backstop.gui.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.traffic.Twins;
import org.backstop.core.verify.LinkLoad;
import org.backstop.core.verify.Outcome;

/** What would become of the streams under a failure. The verifier answers, and no switch hears of it. */
public final class WhatIfView {
    private WhatIfView() {}

    /** The streams that the failure would hit, on top of what is down already, worst first. */
    public static ObjectNode of(Sources service, Failure failure) {
        List<ObjectNode> hit = new ArrayList<>();
        long installed = 0;
        for (Deployment deployment : service.verificationService().deployments()) {
            installed += deployment.problem().streams().stream()
                    .filter(stream -> !stream.isReturn() && !stream.isFromSecondPort())
                    .count();
            Failure planned = failure.and(
                    service.statusService().failure(), deployment.problem().network());
            Multimaps.index(
                            deployment.verifier().whatIf(planned),
                            outcome -> outcome.stream().spec().name())
                    .asMap()
                    .forEach((name, directions) -> hit.add(describe(deployment, planned, name, directions)));
        }
        hit.sort(Comparator.comparing(
                        (ObjectNode s) -> Outcome.Fate.valueOf(s.get("fate").asText()))
                .reversed());
        ObjectNode json = Json.failure(failure).put("unaffected", installed - hit.size());
        json.putArray("streams").addAll(hit);
        json.set(
                "overloads",
                LinkLoad.table(service.verificationService()
                                .overloads()
                                .under(failure.and(
                                        service.statusService().failure(),
                                        service.statusService().network())))
                        .toJson());
        return json;
    }

    /** A {@code bothWays} demand is one stream here, with a receiver for each direction that is hit. */
    private static ObjectNode describe(
            Deployment deployment, Failure failure, String name, Collection<Outcome> directions) {
        List<Outcome.Fate> fates = new ArrayList<>();
        directions.forEach(outcome -> fates.addAll(outcome.fates()));
        ObjectNode json = Json.object()
                .put("name", name)
                .put("scheme", deployment.scheme().name())
                .put("fate", Collections.max(fates).name());
        boolean twice = deployment.plan().sendsTwice();
        if (twice) {
            json.put("sentTwice", true);
        }
        Map<String, Twins> twins = twice ? Twins.among(deployment.problem().streams()) : Map.of();
        ArrayNode receivers = json.putArray("receivers");
        json.putArray("route");
        Set<Boolean> described = new HashSet<>();
        for (Outcome outcome : directions) {
            // What a sender puts on its two ports shares one fate.
            if (!described.add(outcome.stream().isReturn()) && twice) {
                continue;
            }
            Optional<Trace> twin = Optional.ofNullable(
                            twins.get(outcome.stream().name()))
                    .map(pair -> deployment.fabric().under(failure).send(pair.other()));
            for (int r = 0; r < outcome.fates().size(); r++) {
                receivers.add(Json.endpoint(outcome.stream().receivers().get(r))
                        .put("fate", outcome.fates().get(r).name()));
            }
            json.set(outcome.stream().isReturn() ? "returnRoute" : "route", Json.route(outcome.afterReaction(), twin));
        }
        return json;
    }
}
