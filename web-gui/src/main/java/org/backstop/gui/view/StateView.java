package org.backstop.gui.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.Simulation;
import org.backstop.core.service.Status;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Risk;
import org.backstop.core.traffic.StreamKind;

/** Schemes, links, rules and published tables. */
public final class StateView {
    /** The table in which pcount publishes each watched link's latest measurement. */
    private static final String LOSS_TABLE = "loss";

    private StateView() {}

    /** The status with all that a map needs to draw it, and the routes of one stream if that is not null. */
    public static ObjectNode overview(Sources service, String stream) {
        Status status = service.statusService().status();
        ObjectNode json = status.toJson();
        json.set("schemes", schemes(service, status));
        json.set("streams", StreamView.list(status));
        json.set("down", Json.failure(service.statusService().failure()));
        json.set("tables", Json.texts(service.statusService().published().keySet(), name -> name));
        ArrayNode risks = json.putArray("risks");
        for (Risk risk : service.streamService().traffic().risks()) {
            risks.add(Json.failure(risk.in(service.statusService().network(), unknown -> {}))
                    .put("name", risk.name()));
        }
        ObjectNode loss = json.putObject("loss");
        worstLoss(service).forEach(loss::put);
        return json.set("stream", StreamView.detail(service, status, stream).orElse(null));
    }

    /** Each active scheme with the kinds of stream that it takes. */
    public static ArrayNode schemes(Sources service, Status status) {
        Map<String, Scheme<?>> byName =
                Maps.uniqueIndex(service.verificationService().schemes(), Scheme::name);
        ArrayNode schemes = status.schemeTable().toJson();
        for (JsonNode row : schemes) {
            Optional<Scheme<?>> scheme =
                    Optional.ofNullable(byName.get(row.get("name").asText()));
            ArrayNode kinds = ((ObjectNode) row)
                    .put("kind", scheme.map(own -> own.kind().toString()).orElse(null))
                    .putArray("kinds");
            scheme.ifPresent(own -> Arrays.stream(StreamKind.values())
                    .filter(own::protects)
                    .forEach(kind -> kinds.add(kind.toString())));
        }
        return schemes;
    }

    /** Every link with its state and measured loss. */
    public static ArrayNode links(Sources service) {
        Map<Cable, LinkHealth> unhealthy =
                Maps.uniqueIndex(service.statusService().status().links(), LinkHealth::cable);
        Map<String, Double> loss = worstLoss(service);
        Table table = new Table("link", "key", "state", "reason", "loss");
        for (Cable cable : service.statusService().network().cables()) {
            Optional<LinkHealth> health = Optional.ofNullable(unhealthy.get(cable));
            table.add(
                    cable,
                    cable.key(),
                    health.map(h -> h.state().name()).orElse("UP"),
                    health.map(LinkHealth::reason).orElse(null),
                    loss.get(cable.key()));
        }
        return table.toJson();
    }

    /** By switch, the rules and groups that the schemes want in it. */
    public static ArrayNode rules(Sources service) {
        Map<String, Program> programs = new TreeMap<>();
        service.verificationService()
                .schemes()
                .forEach(scheme -> programs.put(
                        scheme.name(), service.verificationService().program(scheme.name())));
        ArrayNode array = Json.array();
        for (Switch at : service.statusService().network().switches()) {
            ObjectNode schemes = Json.object();
            programs.forEach((name, program) -> schemes.putObject(name)
                    .put("rules", program.rules(at.id()).size())
                    .put("groups", program.groups(at.id()).size()));
            array.addObject()
                    .put("switch", at.id().toString())
                    .put("name", at.name())
                    .put("rules", sum(schemes, "rules"))
                    .put("groups", sum(schemes, "groups"))
                    .set("schemes", schemes);
        }
        return array;
    }

    private static int sum(ObjectNode schemes, String key) {
        return schemes.findValues(key).stream().mapToInt(JsonNode::asInt).sum();
    }

    /** The latest measurement of each watched link and path; none while pcount is not active. */
    public static ArrayNode measurements(Sources service) {
        Supplier<Table> table = service.statusService().published().get(LOSS_TABLE);
        return table == null ? Json.array() : table.get().toJson();
    }

    /** By cable key, the loss of its worse direction. */
    private static Map<String, Double> worstLoss(Sources service) {
        Map<String, Double> worst = new TreeMap<>();
        for (JsonNode row : measurements(service)) {
            if (row.hasNonNull("key") && row.hasNonNull("loss")) {
                worst.merge(row.get("key").asText(), row.get("loss").asDouble(), Math::max);
            }
        }
        return worst;
    }

    /** What the user has done to the simulated network, and what became of the packets. */
    public static ObjectNode simulation(Simulation simulation) {
        ObjectNode json = Json.object().put("viewers", simulation.hasViewers());
        json.set("links", Json.texts(simulation.failedCables(), key -> key));
        json.set("switches", Json.texts(simulation.failedSwitches(), id -> id));
        ObjectNode loss = json.putObject("loss");
        simulation.losses().forEach(loss::put);
        ArrayNode packets = json.putArray("packets");
        simulation.packets().forEach((name, count) -> packets.addObject()
                .put("stream", name)
                .put("sent", count.sent())
                .put("expected", count.expected())
                .put("received", count.received()));
        return json;
    }
}
