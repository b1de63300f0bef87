package org.backstop.gui.rest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.QueryParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.SecurityContext;
import javax.ws.rs.core.UriInfo;
import org.backstop.core.service.Event;
import org.backstop.core.service.Verification;
import org.backstop.core.text.Names;
import org.backstop.core.text.Table;
import org.backstop.core.verify.LinkLoad;
import org.backstop.gui.Backend;
import org.backstop.gui.metrics.Metrics;
import org.backstop.gui.view.Sources;
import org.backstop.gui.view.StateView;
import org.backstop.gui.view.Target;
import org.backstop.gui.view.WhatIfView;

/** The routes that only look. */
@Path("v1")
public class StateWebResource {
    @GET
    @Path("status")
    public Response status() {
        return Requests.ok(Requests.service().statusService().status().toJson());
    }

    /** All that the dashboard asks for twice a second, in one answer. */
    @GET
    @Path("overview")
    public Response overview(
            @QueryParam("stream") String stream, @Context UriInfo uri, @Context SecurityContext security) {
        Requests.only(uri, "stream");
        Backend backend = Requests.backend();
        return Requests.ok(StateView.overview(backend.service(), stream)
                .put("networkVersion", backend.network().version())
                .put("mayChange", AccessFilter.mayChange(security))
                .set(
                        "simulation",
                        backend.simulation().map(StateView::simulation).orElse(null)));
    }

    @GET
    @Path("network")
    public Response network() {
        return Requests.ok(Requests.backend().network().toJson());
    }

    @GET
    @Path("schemes")
    public Response schemes() {
        Sources service = Requests.service();
        return Requests.ok(
                "schemes", StateView.schemes(service, service.statusService().status()));
    }

    @GET
    @Path("links")
    public Response links() {
        return Requests.ok("links", StateView.links(Requests.service()));
    }

    @GET
    @Path("rules")
    public Response rules() {
        return Requests.ok("switches", StateView.rules(Requests.service()));
    }

    @GET
    @Path("events")
    public Response events(@QueryParam("last") String last, @Context UriInfo uri) {
        Requests.only(uri, "last");
        return Requests.ok(
                "events",
                Event.table(Requests.last(Requests.service().statusService().events(), last))
                        .toJson());
    }

    @GET
    @Path("what-if")
    public Response whatIf(
            @QueryParam("link") List<String> links,
            @QueryParam("switch") List<String> switches,
            @QueryParam("risk") List<String> risks,
            @QueryParam("centre") String centre,
            @QueryParam("radius") String radius,
            @Context UriInfo uri) {
        Requests.only(uri, "link", "switch", "risk", "centre", "radius");
        Backend backend = Requests.backend();
        Target target = backend.network()
                .target(links, switches, Requests.risks(risks), centre, Requests.number("radius", radius));
        return Requests.ok(WhatIfView.of(backend.service(), target.failure()));
    }

    @GET
    @Path("verify")
    public Response verify(
            @QueryParam("scheme") String scheme,
            @QueryParam("links") String links,
            @QueryParam("samples") String samples,
            @Context UriInfo uri) {
        Requests.only(uri, "scheme", "links", "samples");
        return Requests.ok(
                "schemes",
                Verification.run(
                                Requests.service().verificationService(),
                                Optional.ofNullable(scheme),
                                Requests.count("links", links),
                                Requests.count("samples", samples))
                        .toJson());
    }

    @GET
    @Path("loads")
    public Response loads() {
        return Requests.ok(
                "loads",
                LinkLoad.table(Requests.service()
                                .verificationService()
                                .overloads()
                                .worstLoads())
                        .toJson());
    }

    @GET
    @Path("tables")
    public Response tables() {
        ObjectNode json = Requests.object();
        Requests.service().statusService().published().keySet().forEach(json.putArray("tables")::add);
        return Requests.ok(json);
    }

    @GET
    @Path("tables/{name}")
    public Response table(
            @PathParam("name") String name,
            @QueryParam("link") String link,
            @QueryParam("last") String last,
            @Context UriInfo uri) {
        Requests.only(uri, "link", "last");
        Backend backend = Requests.backend();
        Map<String, Supplier<Table>> published =
                backend.service().statusService().published();
        Supplier<Table> table = published.get(name);
        if (table == null) {
            throw new NotFoundException("no active app publishes a table " + Names.quote(name)
                    + (published.isEmpty()
                            ? "; the loss tables need org.backstop.pcount"
                            : Names.suggest(name, published.keySet())));
        }
        List<JsonNode> rows = Lists.newArrayList(table.get().toJson());
        if (link != null) {
            String key = backend.network().cable(link).key();
            rows.removeIf(row -> !row.path("key").asText().equals(key));
        }
        return Requests.ok("rows", Requests.object().arrayNode().addAll(Requests.last(rows, last)));
    }

    @GET
    @Path("metrics")
    public Response metrics() {
        Backend backend = Requests.backend();
        return Response.ok(Metrics.scrape(backend.service(), backend.meter()), Metrics.TYPE)
                .build();
    }
}
