package org.backstop.gui;

import org.backstop.core.service.Simulation;
import org.backstop.core.service.StatusService;
import org.backstop.core.service.StreamService;
import org.backstop.core.service.VerificationService;
import org.backstop.gui.view.Sources;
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
    protected StreamService streamService;

    @Reference
    protected StatusService statusService;

    @Reference
    protected VerificationService verificationService;

    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            policy = ReferencePolicy.DYNAMIC,
            policyOption = ReferencePolicyOption.GREEDY)
    protected volatile Simulation simulation;

    @Activate
    protected void activate() {
        Backend.start(new Sources(streamService, statusService, verificationService), () -> simulation);
    }

    @Deactivate
    protected void deactivate() {
        Backend.stop();
    }
}
