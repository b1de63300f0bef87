package org.backstop.workbench.install;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.util.concurrent.Uninterruptibles;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.backstop.core.text.BadInputException;
import org.backstop.formats.oar.AppArchive;

/** The apps of one ONOS. It calls a broken app ACTIVE too, so whether one runs is judged by several signs. */
final class OnosApps {
    private static final long POLL_MS = 200;

    private final OnosRest rest;
    private final Duration patience;

    OnosApps(OnosRest rest, Duration patience) {
        this.rest = rest;
        this.patience = patience;
    }

    /** ONOS's description of each installed app, by name. */
    Map<String, JsonNode> installed() {
        JsonNode apps = rest.get("applications").path("applications");
        if (!apps.isArray()) {
            throw new BadInputException(
                    rest + " lists no apps; check the host and the port, or wait until ONOS has started");
        }
        Map<String, JsonNode> byName = new TreeMap<>();
        apps.forEach(app -> byName.put(app.path("name").asText(), app));
        return byName;
    }

    static boolean isActive(JsonNode app) {
        return app.path("state").asText().equals("ACTIVE");
    }

    /** The archive from which an app was installed. */
    AppArchive download(String name) {
        OnosRest.Answer answer = rest.send("GET", "/onos/v1/applications/" + name + "/bits", null);
        if (!answer.isFine()) {
            throw new BadInputException("ONOS does not hand out its copy of " + name + " (" + answer
                    + "), so an upgrade could not be undone; uninstall that app first");
        }
        return new AppArchive(answer.body, "ONOS's copy of " + name);
    }

    /** Installs an app, and returns what went wrong. */
    Optional<String> install(AppArchive app, boolean activate) {
        OnosRest.Answer answer = rest.send("POST", "/onos/v1/applications?activate=" + activate, app.bytes());
        if (!answer.isFine()) {
            return Optional.of("ONOS refuses the archive with " + answer);
        }
        return activate ? await(() -> obstacle(app)) : Optional.empty();
    }

    /**
     * Removes an app, and returns what went wrong. ONOS keeps the features of an app that was active when it was
     * removed, and would run them in place of any lower version. So the app is added inactive, and removed once more.
     * Deactivating it first would stop the apps that were started for its sake.
     */
    Optional<String> remove(AppArchive app) {
        boolean active = isActive(installed().getOrDefault(app.name(), MissingNode.getInstance()));
        return active ? delete(app).or(() -> install(app, false)).or(() -> delete(app)) : delete(app);
    }

    /** Its traces must go, or they would vouch for its successor. */
    private Optional<String> delete(AppArchive app) {
        rest.send("DELETE", "/onos/v1/applications/" + app.name(), null);
        return await(() -> {
            JsonNode settings = rest.get("configuration");
            boolean gone = !installed().containsKey(app.name())
                    && app.components().stream().noneMatch(settings::has);
            return gone ? Optional.empty() : Optional.of("ONOS does not finish removing it");
        });
    }

    /** The first sign that an app is not running; empty if it is. */
    Optional<String> obstacle(AppArchive app) {
        String path = "applications/" + app.name();
        if (!isActive(rest.get(path))) {
            return Optional.of("ONOS has not activated it");
        }
        if (!rest.get(path + "/health").path("message").asText().equals("ready")) {
            return Optional.of("its bundle is not loaded, or one of its components is not active");
        }
        JsonNode settings = rest.get("configuration");
        return app.components().stream()
                .filter(component -> !settings.has(component))
                .map(component -> "its component " + component + " has not registered its settings")
                .findFirst()
                .or(() -> app.webContexts().stream()
                        .filter(context -> !serves(context))
                        .map(context -> "nothing answers under " + context)
                        .findFirst());
    }

    private boolean serves(String context) {
        int status = rest.send("GET", context + "/", null).status;
        return status != HttpURLConnection.HTTP_NOT_FOUND && status < HttpURLConnection.HTTP_INTERNAL_ERROR;
    }

    private Optional<String> await(Supplier<Optional<String>> obstacle) {
        long deadline = System.nanoTime() + patience.toNanos();
        Optional<String> last = obstacle.get();
        while (last.isPresent() && System.nanoTime() - deadline < 0) {
            Uninterruptibles.sleepUninterruptibly(POLL_MS, TimeUnit.MILLISECONDS);
            last = obstacle.get();
        }
        return last;
    }
}
