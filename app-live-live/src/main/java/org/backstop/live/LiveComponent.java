package org.backstop.live;

import org.backstop.core.scheme.Scheme;
import org.onosproject.cfg.ComponentConfigService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Offers the scheme to core, and its settings to ONOS. */
@Component(immediate = true, service = Scheme.class)
public class LiveComponent extends LiveScheme {
    @Reference
    protected ComponentConfigService configService;

    @Activate
    protected void activate() {
        configService.registerProperties(LiveComponent.class);
    }

    @Deactivate
    protected void deactivate() {
        configService.unregisterProperties(LiveComponent.class, false);
    }

    @Modified
    protected void modified() {
        // Core reads the service's properties. Without this method a change would restart the component.
    }
}
