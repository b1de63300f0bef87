package org.backstop.gui.overlay;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import org.backstop.gui.Backend;
import org.backstop.gui.view.StateView;
import org.onosproject.ui.RequestHandler;
import org.onosproject.ui.UiMessageHandler;
import org.onosproject.ui.topo.TopoJson;

/** Answers the overlay's script, which asks while it is shown. So no timer outlives a closed page. */
final class OverlayMessageHandler extends UiMessageHandler {
    @Override
    protected Collection<RequestHandler> createRequestHandlers() {
        return List.of(new RequestHandler("backstopRequest") {
            @Override
            public void process(ObjectNode payload) {
                Backend.current().ifPresent(backend -> {
                    ObjectNode overview = StateView.overview(backend.service(), string(payload, "stream"));
                    overview.set(
                            "highlights",
                            TopoJson.json(Highlighter.of(
                                    backend.service().statusService().network(), overview)));
                    ArrayNode missing = overview.putArray("missing");
                    backend.service().statusService().failure().cables().forEach(cable -> missing.addObject()
                            .put("a", cable.a().id().toString())
                            .put("b", cable.b().id().toString()));
                    sendMessage("backstopResponse", overview);
                });
            }
        });
    }
}
