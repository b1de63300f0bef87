package org.backstop.gui.rest;

import java.util.TreeSet;
import javax.ws.rs.NotAllowedException;
import javax.ws.rs.WebApplicationException;
import javax.ws.rs.core.Response;
import javax.ws.rs.ext.ExceptionMapper;
import org.backstop.core.text.BadInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every error as ONOS's own API does, with {@code code} and {@code message}. */
public class ErrorMapper implements ExceptionMapper<RuntimeException> {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorMapper.class);

    @Override
    public Response toResponse(RuntimeException error) {
        if (error instanceof BadInputException) {
            return answer(Response.status(Response.Status.BAD_REQUEST), 400, error.getMessage());
        }
        if (error instanceof WebApplicationException) {
            Response response = ((WebApplicationException) error).getResponse();
            return answer(Response.fromResponse(response), response.getStatus(), explain(error, response));
        }
        LOG.warn("A request failed", error);
        return answer(Response.serverError(), 500, "the request failed with " + error + "; the log has more");
    }

    /** Jersey's own messages only repeat the status. */
    private static String explain(RuntimeException error, Response response) {
        if (error instanceof NotAllowedException) {
            return "this route takes only " + String.join(", ", new TreeSet<>(response.getAllowedMethods()));
        }
        boolean unrouted = response.getStatus() == 404 && error.getMessage().startsWith("HTTP ");
        return unrouted ? "there is no such route; see Backstop in ONOS's API docs" : error.getMessage();
    }

    private static Response answer(Response.ResponseBuilder response, int code, String message) {
        return Requests.json(response, Requests.object().put("code", code).put("message", message));
    }
}
