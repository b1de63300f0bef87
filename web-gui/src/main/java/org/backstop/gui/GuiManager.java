package org.backstop.gui;

import org.backstop.core.service.BackstopService;
import org.backstop.core.service.Simulation;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Connects the REST API and the dashboard to core. */
@Component(immediate = true)
public class GuiManager {
    @Reference
    protected BackstopService service;

    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            policy = ReferencePolicy.DYNAMIC,
            policyOption = ReferencePolicyOption.GREEDY)
    protected volatile Simulation simulation;

    @Activate
    protected void activate() {
        Backend.start(service, () -> simulation);
    }

    @Deactivate
    protected void deactivate() {
        Backend.stop();
    }
}
