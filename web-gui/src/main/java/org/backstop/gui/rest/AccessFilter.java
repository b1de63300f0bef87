package org.backstop.gui.rest;

import com.google.common.base.Strings;
import java.util.Set;
import java.util.regex.Pattern;
import javax.ws.rs.ForbiddenException;
import javax.ws.rs.NotSupportedException;
import javax.ws.rs.container.ContainerRequestContext;
import javax.ws.rs.container.ContainerRequestFilter;
import javax.ws.rs.container.ContainerResponseContext;
import javax.ws.rs.container.ContainerResponseFilter;
import javax.ws.rs.container.PreMatching;
import javax.ws.rs.core.HttpHeaders;
import javax.ws.rs.core.SecurityContext;
import org.backstop.gui.Backend;

/** Decides who may read and who may change, and keeps other sites from using a browser's stored login. */
@PreMatching
public class AccessFilter implements ContainerRequestFilter, ContainerResponseFilter {
    private static final Set<String> READING = Set.of("GET", "HEAD", "OPTIONS");
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");
    private static final Pattern JSON = Pattern.compile("(?i)application/json\\s*(;.*)?");

    /** Whether the request's user may change streams. It must have passed this filter. */
    static boolean mayChange(SecurityContext security) {
        return security.getUserPrincipal() == null || security.isUserInRole("admin");
    }

    @Override
    public void filter(ContainerRequestContext request) {
        if (request.getSecurityContext().getUserPrincipal() == null) {
            admitToSandbox(request);
        }
        if (READING.contains(request.getMethod())) {
            return;
        }
        if (!mayChange(request.getSecurityContext())) {
            throw new ForbiddenException("this user may only look; log in as one with the role 'admin'");
        }
        if (Set.of("cross-site", "same-site").contains(header(request, "Sec-Fetch-Site"))) {
            throw new ForbiddenException("a page of another site may not change anything here");
        }
        // A form cannot send this type, and a script of another site would need a permission that we never give.
        if (Set.of("POST", "PUT").contains(request.getMethod())
                && !JSON.matcher(header(request, HttpHeaders.CONTENT_TYPE)).matches()) {
            throw new NotSupportedException("the body must be JSON; send 'Content-Type: application/json'");
        }
    }

    /** Only the sandbox has no login. Its check of the name keeps out a site that has pointed its own at 127.0.0.1. */
    private static void admitToSandbox(ContainerRequestContext request) {
        Backend backend = Requests.backend();
        if (backend.simulation().isEmpty()) {
            throw new ForbiddenException("the request has no login; give an ONOS user and password");
        }
        if (!LOOPBACK.matcher(header(request, HttpHeaders.HOST)).matches()) {
            throw new ForbiddenException("the demo has no login, so it answers only as localhost or 127.0.0.1");
        }
    }

    private static String header(ContainerRequestContext request, String name) {
        return Strings.nullToEmpty(request.getHeaderString(name));
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
        response.getHeaders().putSingle(HttpHeaders.CACHE_CONTROL, "no-store");
        response.getHeaders().putSingle("X-Content-Type-Options", "nosniff");
        response.getHeaders()
                .putSingle(
                        "Content-Security-Policy",
                        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
    }
}
