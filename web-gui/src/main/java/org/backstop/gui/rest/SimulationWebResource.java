package org.backstop.gui.rest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import javax.ws.rs.DELETE;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.POST;
import javax.ws.rs.Path;
import javax.ws.rs.core.Response;
import org.backstop.core.service.Simulation;
import org.backstop.core.text.BadInputException;
import org.backstop.gui.view.StateView;
import org.backstop.gui.view.Target;

/** Breaks and mends the demo's simulated network. With a real network every route here answers 404. */
@Path("v1/simulation")
public class SimulationWebResource {
    @GET
    public Response state() {
        return Requests.ok(StateView.simulation(simulation()));
    }

    @POST
    @Path("fail")
    public Response fail(InputStream in) throws IOException {
        Simulation simulation = simulation();
        Target target = target(Requests.body(in));
        simulation.fail(target.cableKeys(), target.switchIds());
        return state();
    }

    @POST
    @Path("repair")
    public Response repair(InputStream in) throws IOException {
        Simulation simulation = simulation();
        Target target = target(Requests.body(in));
        simulation.repair(target.cableKeys(), target.switchIds());
        target.cableKeys().forEach(key -> simulation.degrade(key, 0));
        return state();
    }

    @POST
    @Path("degrade")
    public Response degrade(InputStream in) throws IOException {
        Simulation simulation = simulation();
        JsonNode body = Requests.body(in);
        Requests.only("key", body::fieldNames, "links", "switches", "risks", "centre", "radius", "loss");
        double loss = body.path("loss").isNumber() ? body.get("loss").doubleValue() : -1;
        if (loss < 0 || loss > 1) {
            throw new BadInputException("'loss' must be the share of packets to lose, from 0 to 1, such as 0.05");
        }
        target(((ObjectNode) body).without("loss"))
                .failure()
                .cables()
                .forEach(cable -> simulation.degrade(cable.key(), loss));
        return state();
    }

    @POST
    @Path("viewers")
    public Response viewers(InputStream in) throws IOException {
        Simulation simulation = simulation();
        JsonNode body = Requests.body(in);
        Requests.only("key", body::fieldNames, "on");
        if (!body.path("on").isBoolean()) {
            throw new BadInputException("'on' must be true or false");
        }
        simulation.setViewers(body.get("on").booleanValue());
        if (body.get("on").booleanValue() && !simulation.hasViewers()) {
            throw new BadInputException(Simulation.NO_VIEWERS);
        }
        return state();
    }

    /** Repairs everything. */
    @DELETE
    public Response reset() {
        Simulation simulation = simulation();
        simulation.repair(Set.copyOf(simulation.failedCables()), Set.copyOf(simulation.failedSwitches()));
        Set.copyOf(simulation.losses().keySet()).forEach(key -> simulation.degrade(key, 0));
        return state();
    }

    private static Simulation simulation() {
        return Requests.backend()
                .simulation()
                .orElseThrow(() -> new NotFoundException("this network is real; ask what-if, or try ./backstop demo"));
    }

    private static Target target(JsonNode body) {
        Requests.only("key", body::fieldNames, "links", "switches", "risks", "centre", "radius");
        return Requests.backend()
                .network()
                .target(
                        texts(body, "links"),
                        texts(body, "switches"),
                        Requests.risks(texts(body, "risks")),
                        body.hasNonNull("centre") ? body.get("centre").asText() : null,
                        Requests.number(
                                "radius",
                                body.hasNonNull("radius") ? body.get("radius").toString() : null));
    }

    private static List<String> texts(JsonNode body, String key) {
        JsonNode list = body.path(key);
        if (!list.isMissingNode() && (!list.isArray() || Iterables.any(list, JsonNode::isContainerNode))) {
            throw new BadInputException("'" + key + "' must be a list of names");
        }
        return Lists.newArrayList(Iterables.transform(list, JsonNode::asText));
    }
}
