package org.backstop.recovery;

import org.backstop.core.scheme.Scheme;
import org.onosproject.cfg.ComponentConfigService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;

/** Offers the scheme to core, with its settings as the properties of this component. */
@Component(immediate = true, service = Scheme.class)
public class RecoveryComponent extends RecoveryScheme {
    @Reference(cardinality = ReferenceCardinality.MANDATORY)
    protected ComponentConfigService configService;

    @Activate
    protected void activate() {
        configService.registerProperties(getClass());
    }

    @Deactivate
    protected void deactivate() {
        configService.unregisterProperties(getClass(), false);
    }

    /** Core reads the service's properties itself; this keeps a change from restarting the component. */
    @Modified
    protected void modified() {}
}
