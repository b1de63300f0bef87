package org.backstop.gui.rest;

import java.util.Map;
import java.util.Set;
import javax.ws.rs.core.Application;

/** Everything under {@link #CONTEXT}. It needs nothing of its container but, in ONOS, the login. */
public class BackstopWebApplication extends Application {
    /** Where the bundle's manifest mounts it. */
    public static final String CONTEXT = "/onos/backstop";

    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(
                AccessFilter.class,
                ErrorMapper.class,
                PageWebResource.class,
                SimulationWebResource.class,
                StateWebResource.class,
                StreamsWebResource.class);
    }

    @Override
    public Map<String, Object> getProperties() {
        // WADL needs JAXB, which Java 11 no longer has.
        return Map.of("jersey.config.server.wadl.disableWadl", true);
    }
}
