package org.backstop.gui.overlay;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.onosproject.ui.topo.DeviceHighlight;
import org.onosproject.ui.topo.Highlights;
import org.onosproject.ui.topo.LinkHighlight;
import org.onosproject.ui.topo.Mod;
import org.onosproject.ui.topo.NodeBadge;

/** Turns an overview into the topology view's highlights. The classes are styled in {@code backstop.css}. */
final class Highlighter {
    private Highlighter() {}

    static Highlights of(Network network, JsonNode overview) {
        // A link has one look, so each of these overrides the one before.
        Map<String, String> looks = new TreeMap<>();
        JsonNode stream = overview.path("stream");
        for (String part : List.of("backups", "primary", "route")) {
            stream.path(part)
                    .forEach(arc -> looks.put(
                            arc.path("link").asText(), part.equals("route") && arc.has("second") ? "second" : part));
        }
        Map<String, String> labels = new HashMap<>();
        overview.path("loss").fields().forEachRemaining(loss -> {
            if (loss.getValue().asDouble() > 0) {
                labels.put(
                        loss.getKey(),
                        String.format(
                                Locale.ROOT,
                                "%.1f%% loss",
                                100 * loss.getValue().asDouble()));
                looks.putIfAbsent(loss.getKey(), "plain");
            }
        });
        for (JsonNode link : overview.path("links")) {
            String state = link.path("state").asText().toLowerCase(Locale.ROOT);
            looks.put(link.path("key").asText(), state);
            labels.putIfAbsent(link.path("key").asText(), state);
        }
        Highlights highlights = new Highlights();
        looks.forEach((key, look) -> network.findCable(key)
                .ifPresent(
                        cable -> highlights.add(new LinkHighlight(id(cable), LinkHighlight.Flavor.SECONDARY_HIGHLIGHT)
                                .addMod(new Mod("backstop-" + look))
                                .setLabel(labels.getOrDefault(key, "")))));
        badges(overview).forEach((id, badge) -> {
            DeviceHighlight device = new DeviceHighlight(id);
            device.setBadge(badge);
            highlights.add(device);
        });
        return highlights;
    }

    private static String id(Cable cable) {
        Arc arc = cable.arcs().get(0);
        return arc.from().deviceId() + "/" + arc.srcPort() + "-" + arc.to().deviceId() + "/" + arc.dstPort();
    }

    private static Map<String, NodeBadge> badges(JsonNode overview) {
        Map<String, NodeBadge> badges = new TreeMap<>();
        for (JsonNode end : overview.path("stream").path("ends")) {
            boolean served = end.path("served").asBoolean(true);
            String letter = end.path("role").asText().equals("source") ? "S" : "R";
            badges.putIfAbsent(
                    end.path("switch").asText(),
                    NodeBadge.text(served ? NodeBadge.Status.INFO : NodeBadge.Status.ERROR, served ? letter : "!"));
        }
        overview.at("/down/switches")
                .forEach(id -> badges.put(id.asText(), NodeBadge.text(NodeBadge.Status.ERROR, "X")));
        return badges;
    }
}
