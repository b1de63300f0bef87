package org.backstop.core.impl.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/**
 * The form in which the known network is stored. A form of another version is ignored: the network is then learnt anew.
 */
public final class NetworkCodec {
    private static final int VERSION = 1;

    private NetworkCodec() {}

    public static ObjectNode encode(Network network) {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", VERSION);
        ArrayNode switches = root.putArray("switches");
        for (Switch s : network.switches()) {
            ObjectNode node = switches.addObject()
                    .put("id", s.id().toString())
                    .put("name", s.name())
                    .put("conntrack", s.hasConntrack());
            s.position().ifPresent(p -> node.put("geographic", p.isGeographic())
                    .put("x", p.x())
                    .put("y", p.y()));
        }
        ArrayNode arcs = root.putArray("arcs");
        for (Arc arc : network.arcs()) {
            ObjectNode node = arcs.addObject().put("from", text(arc.from())).put("to", text(arc.to()));
            node.put("metric", arc.metric()).put("latencyMs", arc.traits().latencyMs());
            if (Double.isFinite(arc.traits().mbps())) {
                node.put("mbps", arc.traits().mbps());
            }
        }
        ArrayNode hosts = root.putArray("hosts");
        for (Endpoint host : network.hosts()) {
            ObjectNode node = hosts.addObject().put("at", text(host.location()));
            host.mac().ifPresent(mac -> node.put("mac", mac.toString()));
            host.ip().ifPresent(ip -> node.put("ip", ip.toString()));
            // Release 1.0.0 passes over the keys from here on.
            host.addresses().stream()
                    .filter(ip -> !ip.equals(host.ip().orElse(null)))
                    .forEach(ip -> node.withArray("moreIps").add(ip.toString()));
            host.locations().stream().skip(1).forEach(port -> node.withArray("alsoAt")
                    .add(text(port)));
            if (host.vlan() != 0) {
                node.put("vlan", host.vlan());
            }
        }
        return root;
    }

    public static Network decode(JsonNode root) {
        NetworkBuilder builder = Network.builder();
        if (root.path("version").asInt() != VERSION) {
            return builder.build();
        }
        for (JsonNode node : root.path("switches")) {
            builder.putSwitch(
                    DeviceId.deviceId(node.path("id").asText()),
                    node.path("name").asText(),
                    position(node),
                    node.path("conntrack").asBoolean());
        }
        for (JsonNode node : root.path("arcs")) {
            LinkTraits traits = LinkTraits.DEFAULT
                    .withMetric(node.path("metric").asDouble())
                    .withLatencyMs(node.path("latencyMs").asDouble())
                    .withMbps(node.path("mbps").asDouble(Double.POSITIVE_INFINITY));
            builder.putArc(port(node, "from"), port(node, "to"), traits);
        }
        for (JsonNode node : root.path("hosts")) {
            List<ConnectPoint> locations = Lists.newArrayList(port(node, "at"));
            node.path("alsoAt").forEach(port -> locations.add(ConnectPoint.deviceConnectPoint(port.asText())));
            List<IpAddress> addresses = new ArrayList<>();
            Iterables.concat(node.findValues("ip"), node.path("moreIps"))
                    .forEach(ip -> addresses.add(IpAddress.valueOf(ip.asText())));
            builder.addHost(
                    locations,
                    node.has("mac") ? MacAddress.valueOf(node.get("mac").asText()) : null,
                    node.path("vlan").asInt(),
                    addresses);
        }
        return builder.build();
    }

    private static Position position(JsonNode node) {
        if (!node.has("x")) {
            return null;
        }
        double x = node.path("x").asDouble();
        double y = node.path("y").asDouble();
        return node.path("geographic").asBoolean() ? Position.geographic(y, x) : Position.grid(x, y);
    }

    private static String text(ConnectPoint point) {
        return point.deviceId() + "/" + point.port().toLong();
    }

    private static ConnectPoint port(JsonNode node, String key) {
        return ConnectPoint.deviceConnectPoint(node.path(key).asText());
    }
}
