package org.backstop.gui.overlay;

import java.util.List;
import org.onosproject.ui.UiExtension;
import org.onosproject.ui.UiExtensionService;
import org.onosproject.ui.UiTopoOverlay;
import org.onosproject.ui.UiViewHidden;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Registers the overlay. It waits for a GUI by itself, so that the API and the dashboard need none. */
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

    @Reference
    protected UiExtensionService extensions;

    @Activate
    protected void activate() {
        extensions.register(extension);
    }

    @Deactivate
    protected void deactivate() {
        extensions.unregister(extension);
    }
}
