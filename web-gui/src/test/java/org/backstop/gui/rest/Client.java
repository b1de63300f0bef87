package org.backstop.gui.rest;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import javax.ws.rs.core.SecurityContext;
import org.glassfish.jersey.internal.MapPropertiesDelegate;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ContainerResponse;

/** Sends requests through Jersey, with no socket. */
final class Client {
    static final ObjectMapper JSON = new ObjectMapper();

    private static final String BASE = "http://localhost" + BackstopWebApplication.CONTEXT + "/";
    private static final ApplicationHandler JERSEY = new ApplicationHandler(new BackstopWebApplication());

    /** What came back. */
    static final class Answer {
        final ContainerResponse response;
        final String text;

        Answer(ContainerResponse response, String text) {
            this.response = response;
            this.text = text;
        }

        JsonNode json(int status) {
            assertEquals(text, status, response.getStatus());
            try {
                return JSON.readTree(text);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        void isError(int status, String cause) {
            assertTrue(text, json(status).path("message").asText().contains(cause));
        }
    }

    final Map<String, String> headers =
            new HashMap<>(Map.of("Host", "localhost:8181", "Content-Type", "application/json"));
    /** Null for no login. */
    String role = "admin";

    JsonNode get(String path) {
        return send("GET", path, "").json(200);
    }

    /** The path is relative to /v1/, and the body has single quotes in place of double ones. */
    Answer send(String method, String path, String body) {
        ContainerRequest request = new ContainerRequest(
                URI.create(BASE),
                URI.create(BASE + "v1/").resolve(path),
                method,
                new Login(),
                new MapPropertiesDelegate());
        headers.forEach(request::header);
        request.setEntityStream(new ByteArrayInputStream(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ContainerResponse response = com.google.common.util.concurrent.Futures.getUnchecked(JERSEY.apply(request, out));
        return new Answer(response, out.toString(StandardCharsets.UTF_8));
    }

    private final class Login implements SecurityContext {
        @Override
        public Principal getUserPrincipal() {
            return role == null ? null : () -> role;
        }

        @Override
        public boolean isUserInRole(String asked) {
            return asked.equals(role);
        }

        @Override
        public boolean isSecure() {
            return false;
        }

        @Override
        public String getAuthenticationScheme() {
            return BASIC_AUTH;
        }
    }
}
