package org.backstop.workbench.install;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.backstop.formats.oar.AppArchive;

/**
 * ONOS's REST API for apps, on loopback, with its habits: a broken app is ACTIVE, a second upload is a conflict,
 * removing an app removes those that depend on it, and one that was removed while active runs in place of any lower
 * version. An app's version says how it is broken, if it is.
 */
final class MockOnos implements AutoCloseable {
    private static final String CORE = "org.backstop.core.impl.BackstopManager";

    final List<String> changes = new CopyOnWriteArrayList<>();

    /** The apps that were removed without core holding the rules. */
    final List<String> withdrawn = new CopyOnWriteArrayList<>();

    volatile boolean upgrading;
    private final Map<String, AppArchive> apps = new ConcurrentHashMap<>();
    private final Map<String, AppArchive> leftBehind = new ConcurrentHashMap<>();
    private final Set<String> active = ConcurrentHashMap.newKeySet();
    private final HttpServer server;

    MockOnos() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    String address() {
        return com.google.common.net.InetAddresses.toUriString(
                        server.getAddress().getAddress()) + ":"
                + server.getAddress().getPort();
    }

    /** The apps by short name, each with its version, and a question mark if it is not active. */
    String state() {
        return apps.values().stream()
                .map(app -> app.shortName() + " " + app.version() + (active.contains(app.name()) ? "" : "?"))
                .sorted()
                .collect(joining(", "));
    }

    void deactivate(String name) {
        active.remove(name);
    }

    private void serve(HttpExchange exchange) throws IOException {
        byte[] request = exchange.getRequestBody().readAllBytes();
        String login = "Basic " + Base64.getEncoder().encodeToString("admin:secret".getBytes(StandardCharsets.UTF_8));
        int status = 401;
        byte[] body = new byte[0];
        if (login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            Object answer =
                    answer(exchange.getRequestMethod(), exchange.getRequestURI().toString(), request);
            status = answer instanceof Integer ? (Integer) answer : 200;
            body = answer instanceof byte[] ? (byte[]) answer : new ObjectMapper().writeValueAsBytes(answer);
        }
        // A connection that is kept open waits 40 ms for every acknowledgement.
        exchange.getResponseHeaders().set("Connection", "close");
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private Object answer(String method, String uri, byte[] request) throws IOException {
        List<String> path = Splitter.on('/').splitToList(uri.replace("/onos/v1/", ""));
        if (path.equals(List.of("configuration", CORE))) {
            upgrading = new ObjectMapper().readTree(request).path("upgrading").asBoolean();
            return 200;
        }
        if (method.equals("POST")) {
            return upload(new AppArchive(request, "upload"), uri.endsWith("activate=true"));
        }
        if (path.equals(List.of("applications"))) {
            return Map.of(
                    "applications", apps.values().stream().map(this::describe).collect(toList()));
        }
        if (path.equals(List.of("configuration"))) {
            Map<String, Object> components = new HashMap<>();
            running("silent").forEach(app -> app.components().forEach(name -> components.put(name, Map.of())));
            if (active.contains("org.backstop.core")) {
                components.put(CORE, canHold() ? Map.of("upgrading", String.valueOf(upgrading)) : Map.of());
            }
            return components;
        }
        if (!path.get(0).equals("applications")) {
            return running("pageless").anyMatch(app -> app.webContexts().contains(uri.replaceFirst("/$", "")))
                    ? 200
                    : 404;
        }
        AppArchive app = apps.get(path.get(1));
        if (app == null) {
            return 404;
        }
        if (method.equals("DELETE")) {
            remove(app);
            return 200;
        }
        if (path.size() == 2) {
            return describe(app);
        }
        return path.get(2).equals("bits")
                ? app.bytes()
                : Map.of("message", app.version().equals("unresolved") ? "pending" : "ready");
    }

    private java.util.stream.Stream<AppArchive> running(String except) {
        return apps.values().stream()
                .filter(app -> active.contains(app.name()) && !app.version().equals(except));
    }

    private boolean canHold() {
        return running("1.0.0").anyMatch(app -> app.shortName().equals("core"));
    }

    private Object upload(AppArchive app, boolean activate) {
        if (apps.containsKey(app.name()) || !apps.keySet().containsAll(app.requires())) {
            return 409;
        }
        AppArchive earlier = leftBehind.getOrDefault(app.name(), app);
        apps.put(app.name(), earlier.version().compareTo(app.version()) > 0 ? earlier : app);
        if (activate) {
            changes.add("+" + app.shortName());
            active.add(app.name());
        }
        return describe(app);
    }

    private void remove(AppArchive app) {
        apps.values().stream()
                .filter(other -> other.requires().contains(app.name()))
                .forEach(this::remove);
        leftBehind.remove(app.name());
        if (active.contains(app.name())) {
            leftBehind.put(app.name(), app);
            changes.add("-" + app.shortName());
            if (!upgrading || !canHold()) {
                withdrawn.add(app.shortName());
            }
        }
        apps.remove(app.name());
        active.remove(app.name());
    }

    private Map<String, Object> describe(AppArchive app) {
        return Map.of(
                "name",
                app.name(),
                "state",
                active.contains(app.name()) ? "ACTIVE" : "INSTALLED",
                "requiredApps",
                app.requires());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
