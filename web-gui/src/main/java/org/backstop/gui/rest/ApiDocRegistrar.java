package org.backstop.gui.rest;

import org.onosproject.rest.ApiDocProvider;
import org.onosproject.rest.ApiDocService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Lists the API in ONOS's own API docs, from {@code apidoc/swagger.json}. */
@Component(immediate = true)
public class ApiDocRegistrar {
    private final ApiDocProvider provider = new ApiDocProvider(
            BackstopWebApplication.CONTEXT + "/v1", "Backstop", getClass().getClassLoader());

    @Reference
    protected ApiDocService docs;

    @Activate
    protected void activate() {
        docs.register(provider);
    }

    @Deactivate
    protected void deactivate() {
        docs.unregister(provider);
    }
}
