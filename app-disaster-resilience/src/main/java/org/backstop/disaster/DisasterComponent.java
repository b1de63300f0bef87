package org.backstop.disaster;

import org.backstop.core.scheme.Scheme;
import org.onosproject.cfg.ComponentConfigService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Offers the scheme to core, which reads the component's properties as its settings. */
@Component(immediate = true, service = Scheme.class)
public class DisasterComponent extends DisasterScheme {
    @Reference
    protected ComponentConfigService configuration;

    @Activate
    protected void activate() {
        configuration.registerProperties(getClass());
    }

    @Modified
    protected void modified() {
        // Without this method a new setting would restart the component, and so withdraw the scheme's rules.
    }

    @Deactivate
    protected void deactivate() {
        configuration.unregisterProperties(getClass(), false);
    }
}
