package org.backstop.gui.rest;

import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.UriInfo;
import org.backstop.core.text.Names;

/** Serves the dashboard's files from the bundle. */
@Path("/")
public class PageWebResource {
    private static final String FOLDER = "/dashboard/";
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    @GET
    public Response index(@Context UriInfo uri) {
        // The page's links are relative, so its address must end in a slash.
        URI asked = uri.getAbsolutePath();
        return asked.getPath().endsWith("/")
                ? serve(FOLDER + "index.html")
                : Response.seeOther(URI.create(asked + "/")).build();
    }

    @GET
    @Path("lib/d3.js")
    public Response d3() {
        return serve(D3);
    }

    @GET
    @Path("{file: ([a-z]+/)*[a-z-]+\\.(html|js|css|svg)}")
    public Response file(@PathParam("file") String file) {
        return serve(FOLDER + file);
    }

    private static Response serve(String resource) {
        InputStream content = PageWebResource.class.getResourceAsStream(resource);
        if (content == null) {
            throw new NotFoundException("the dashboard has no file " + Names.quote(resource));
        }
        return Response.ok(content, TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8")
                .build();
    }
}
