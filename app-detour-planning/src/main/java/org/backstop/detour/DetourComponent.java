package org.backstop.detour;

import org.backstop.core.scheme.Scheme;
import org.onosproject.cfg.ComponentConfigService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Offers the scheme to core, with its settings as the properties. */
@Component(immediate = true, service = Scheme.class)
public class DetourComponent extends DetourScheme {
    @Reference
    protected ComponentConfigService config;

    @Activate
    protected void activate() {
        config.registerProperties(DetourComponent.class);
    }

    @Deactivate
    protected void deactivate() {
        config.unregisterProperties(DetourComponent.class, false);
    }

    @Modified
    protected void modified() {
        // Core reads the settings from the service's properties; this only keeps the component from being restarted.
    }
}
