package org.backstop.gui.rest;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import com.google.common.base.Strings;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.glassfish.jersey.server.model.Resource;
import org.junit.Test;

public class ApiDocsTest {
    @Test
    public void theDocsListExactlyTheRoutes() throws IOException {
        Set<String> routes = new TreeSet<>();
        new BackstopWebApplication()
                .getClasses().stream()
                        .map(Resource::from)
                        .filter(resource -> resource != null
                                && Strings.nullToEmpty(resource.getPath()).startsWith("v1"))
                        .forEach(resource -> collect("/" + resource.getPath(), resource, routes));
        Set<String> documented = new TreeSet<>();
        Client.JSON
                .readTree(getClass().getResource("/apidoc/swagger.json"))
                .get("paths")
                .fields()
                .forEachRemaining(path -> path.getValue()
                        .fieldNames()
                        .forEachRemaining(
                                method -> documented.add(method.toUpperCase(Locale.ROOT) + " /v1" + path.getKey())));
        assertFalse(routes.isEmpty());
        assertEquals(routes, documented);
    }

    private static void collect(String path, Resource resource, Set<String> routes) {
        resource.getResourceMethods().forEach(method -> routes.add(method.getHttpMethod() + " " + path));
        resource.getChildResources().forEach(child -> collect(path + "/" + child.getPath(), child, routes));
    }
}
