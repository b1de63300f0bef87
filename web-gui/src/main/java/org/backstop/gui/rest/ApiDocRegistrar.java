package org.backstop.gui.rest;

import org.onosproject.rest.ApiDocProvider;
import org.onosproject.rest.ApiDocService;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Lists the API in ONOS's own API docs, from {@code apidoc/swagger.json}. */
@Component(immediate = true)
public class ApiDocRegistrar {
    private final ApiDocProvider provider = new ApiDocProvider(
            BackstopWebApplication.CONTEXT + "/v1", "Backstop", getClass().getClassLoader());

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    protected void bindDocs(ApiDocService docs) {
        docs.register(provider);
    }

    protected void unbindDocs(ApiDocService docs) {
        docs.unregister(provider);
    }
}
