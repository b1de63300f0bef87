package org.backstop.gui.overlay;

import java.util.List;
import org.onosproject.ui.UiExtension;
import org.onosproject.ui.UiExtensionService;
import org.onosproject.ui.UiTopoOverlay;
import org.onosproject.ui.UiViewHidden;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Registers the overlay while one of ONOS's GUIs is active. The API and the dashboard need none. */
@Component(immediate = true)
public class OverlayComponent {
    /** The hidden view that holds the script; the overlay has the same id there. */
    private static final String ID = "backstop";

    private final UiExtension extension = new UiExtension.Builder(
                    getClass().getClassLoader(), List.of(new UiViewHidden(ID)))
            .resourcePath("overlay")
            .messageHandlerFactory(() -> List.of(new OverlayMessageHandler()))
            .topoOverlayFactory(() -> List.of(new UiTopoOverlay(ID)))
            .build();

    // Optional, because ONOS does not count a node as ready while any component waits for a service.
    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    protected void bindGui(UiExtensionService gui) {
        gui.register(extension);
    }

    protected void unbindGui(UiExtensionService gui) {
        gui.unregister(extension);
    }
}
