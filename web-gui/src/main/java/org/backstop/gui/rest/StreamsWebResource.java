package org.backstop.gui.rest;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.net.UrlEscapers;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import javax.ws.rs.ClientErrorException;
import javax.ws.rs.DELETE;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.POST;
import javax.ws.rs.PUT;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.QueryParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.HttpHeaders;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.UriInfo;
import org.backstop.core.service.StreamEdits;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.TrafficCodec;
import org.backstop.gui.view.Sources;
import org.backstop.gui.view.StreamView;

/** Lists, adds, changes and removes streams. */
@Path("v1/streams")
public class StreamsWebResource {
    @GET
    public Response list() {
        return Requests.ok(
                "streams", StreamView.list(Requests.service().statusService().status()));
    }

    @GET
    @Path("{name}")
    public Response get(@PathParam("name") String name) {
        Sources service = Requests.service();
        return Requests.ok(StreamView.detail(service, service.statusService().status(), name)
                .orElseThrow(() -> unknown(name)));
    }

    /** Takes one group or demand, written as in the traffic document. */
    @POST
    public Response add(InputStream in, @Context UriInfo uri) throws IOException {
        StreamSpec spec = read(Requests.body(in));
        if (names().contains(spec.name())) {
            throw new ClientErrorException(
                    "a stream named " + Names.quote(spec.name()) + " exists; remove it first, or choose another name",
                    Response.Status.CONFLICT);
        }
        StreamSpec stored = Requests.service().streamService().add(spec);
        String location = uri.getBaseUri() + "v1/streams/"
                + UrlEscapers.urlFormParameterEscaper().escape(stored.name()).replace("+", "%20");
        return Requests.json(
                Response.status(Response.Status.CREATED).header(HttpHeaders.LOCATION, location),
                TrafficCodec.encode(stored));
    }

    private static StreamSpec read(JsonNode body) {
        boolean group = body.has("address") || body.has("source") || body.has("receivers");
        return TrafficCodec.decode(group ? StreamKind.GROUP : StreamKind.DEMAND, body);
    }

    /** Replaces a declaration in place. The body may be what {@code GET} gave, and may leave the name out. */
    @PUT
    @Path("{name}")
    public Response replace(@PathParam("name") String name, InputStream in) throws IOException {
        ObjectNode body = ((ObjectNode) Requests.body(in)).remove(StreamView.ADDED_KEYS);
        requireDeclared(List.of(name));
        StreamSpec spec = read(body.hasNonNull("name") ? body : body.put("name", name));
        if (!spec.name().equals(name)) {
            throw new BadInputException("the body is named " + Names.quote(spec.name()) + " and the path "
                    + Names.quote(name) + "; a stream keeps its name");
        }
        return Requests.ok(TrafficCodec.encode(new StreamEdits(
                        Requests.service().streamService(), Requests.service().statusService())
                .replace(spec)));
    }

    @DELETE
    @Path("{name}")
    public Response remove(@PathParam("name") String name) {
        return removeAll(List.of(name));
    }

    /** Removes all of the named streams or none. It also reaches names that no path can hold, such as {@code ..}. */
    @DELETE
    public Response removeSeveral(@QueryParam("name") List<String> names, @Context UriInfo uri) {
        Requests.only(uri, "name");
        if (names.isEmpty()) {
            throw new BadInputException("no stream is named; give ?name= once for each stream to remove");
        }
        return removeAll(names);
    }

    private static Response removeAll(List<String> names) {
        requireDeclared(names);
        Requests.service().streamService().remove(names);
        return Response.noContent().build();
    }

    private static void requireDeclared(List<String> names) {
        try {
            new StreamEdits(
                            Requests.service().streamService(),
                            Requests.service().statusService())
                    .requireDeclared(names);
        } catch (BadInputException e) {
            throw new ClientErrorException(e.getMessage(), Response.Status.CONFLICT, e);
        }
        Set<String> declared = names();
        for (String name : names) {
            if (!declared.contains(name)) {
                throw unknown(name);
            }
        }
    }

    private static Set<String> names() {
        return Requests.service().streamService().traffic().specs().stream()
                .map(StreamSpec::name)
                .collect(toImmutableSet());
    }

    private static NotFoundException unknown(String name) {
        return new NotFoundException("no stream is named " + Names.quote(name) + Names.suggest(name, names()));
    }
}
