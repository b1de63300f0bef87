package org.backstop.workbench.install;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.net.HostAndPort;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** ONOS's REST API. Redirects are not followed, so the password goes to the named host alone. */
public final class OnosRest {
    private static final int CONNECT_MS = 10_000;
    private static final int LARGEST_ANSWER = 256 << 20;

    private final URI base;
    private final String user;
    private final String login;
    private final Duration patience;

    /** The host is a name or an address, perhaps with a port, or a URL; the port counts where it has none. */
    public OnosRest(String host, int port, String user, String password, Duration patience) {
        this.base = address(host, port);
        this.user = user;
        this.login =
                "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
        this.patience = patience;
    }

    private static URI address(String host, int port) {
        if (host.contains("@")) {
            throw new BadInputException("give the login with --user and ONOS_WEB_PASS, not in the host");
        }
        Matcher url =
                Pattern.compile("(?:(https?)://)?([^/]+)(/(onos(/.*)?)?)?").matcher(host);
        try {
            checkArgument(url.matches());
            HostAndPort parsed = HostAndPort.fromString(url.group(2)).withDefaultPort(port);
            return new URI(
                    Objects.toString(url.group(1), "http"), null, parsed.getHost(), parsed.getPort(), null, null, null);
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new BadInputException(
                    Names.quote(host) + " with port " + port
                            + " is no address; write HOST, HOST:PORT or https://HOST:PORT",
                    e);
        }
    }

    /** The JSON under a path of {@code /onos/v1/}; a missing node if ONOS has nothing there. */
    JsonNode get(String path) {
        Answer answer = send("GET", "/onos/v1/" + path, null);
        try {
            return answer.status == HttpURLConnection.HTTP_OK
                    ? new ObjectMapper().readTree(answer.body)
                    : MissingNode.getInstance();
        } catch (IOException e) {
            throw new BadInputException(base + " does not answer as ONOS does; check the host and the port", e);
        }
    }

    /** Sends a request, whose body may be null. Only a refused login or no answer at all is an exception. */
    Answer send(String method, String path, byte[] body) {
        return send(method, path, "application/octet-stream", body);
    }

    /** Posts JSON to a path of {@code /onos/v1/}. */
    Answer post(String path, JsonNode body) {
        return send(
                "POST", "/onos/v1/" + path, "application/json", body.toString().getBytes(StandardCharsets.UTF_8));
    }

    private Answer send(String method, String path, String type, byte[] body) {
        try {
            HttpURLConnection request =
                    (HttpURLConnection) base.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
            request.setRequestMethod(method);
            request.setInstanceFollowRedirects(false);
            request.setConnectTimeout(CONNECT_MS);
            request.setReadTimeout((int) Math.max(CONNECT_MS, patience.toMillis()));
            request.setRequestProperty("Authorization", login);
            request.setRequestProperty("Accept", "*/*");
            if (body != null) {
                request.setRequestProperty("Content-Type", type);
                request.setDoOutput(true);
                request.getOutputStream().write(body);
            }
            int status = request.getResponseCode();
            if (status == HttpURLConnection.HTTP_UNAUTHORIZED || status == HttpURLConnection.HTTP_FORBIDDEN) {
                throw new BadInputException(base + " refuses the user " + Names.quote(user)
                        + "; give an admin's login with --user and ONOS_WEB_PASS");
            }
            try (InputStream in =
                    status < HttpURLConnection.HTTP_BAD_REQUEST ? request.getInputStream() : request.getErrorStream()) {
                return new Answer(status, in == null ? new byte[0] : in.readNBytes(LARGEST_ANSWER));
            }
        } catch (IOException e) {
            String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
            throw new BadInputException("no answer from " + base + " (" + cause + "); is ONOS running there?", e);
        }
    }

    @Override
    public String toString() {
        return base.toString();
    }

    static final class Answer {
        final int status;
        final byte[] body;

        Answer(int status, byte[] body) {
            this.status = status;
            this.body = body;
        }

        boolean isFine() {
            return status / 100 == 2;
        }

        @Override
        public String toString() {
            return "HTTP " + status + " " + Names.quote(new String(body, StandardCharsets.UTF_8));
        }
    }
}
