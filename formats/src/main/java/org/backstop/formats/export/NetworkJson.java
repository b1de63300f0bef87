package org.backstop.formats.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Classifier;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;

/** The {@code network.json} of an export, and the short ids of switches and hosts in it. */
public final class NetworkJson {
    private final Network network;
    private final List<Stream> streams;
    private final Map<Endpoint, String> hosts = new LinkedHashMap<>();

    /** An end of a stream that is a bare port is listed as a host without addresses. */
    public NetworkJson(Network network, List<Stream> streams) {
        this.network = network;
        this.streams = streams;
        Consumer<Endpoint> number = host -> hosts.putIfAbsent(host, "h" + (hosts.size() + 1));
        network.hosts().forEach(number);
        for (Stream stream : streams) {
            number.accept(stream.source());
            stream.receivers().forEach(number);
        }
    }

    public static String id(Switch at) {
        return "s" + (at.index() + 1);
    }

    String id(Endpoint host) {
        return hosts.get(host);
    }

    public ObjectNode toJson() {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode switches = root.putArray("switches");
        network.switches().forEach(at -> describe(at, switches.addObject()));
        ArrayNode links = root.putArray("links");
        network.cables().forEach(cable -> describe(cable, links.addObject()));
        ArrayNode ends = root.putArray("hosts");
        hosts.keySet().forEach(host -> describe(host, ends.addObject()));
        ArrayNode traffic = root.putArray("streams");
        streams.forEach(stream -> describe(stream, traffic.addObject()));
        return root;
    }

    private static void describe(Switch at, ObjectNode node) {
        node.put("id", id(at)).put("name", at.name());
        String device = at.id().toString();
        node.put(
                "dpid",
                device.matches("of:\\p{XDigit}{16}") ? device.substring(3) : String.format("%016x", at.index() + 1));
        at.position().ifPresent(place -> node.put(place.isGeographic() ? "latitude" : "gridY", place.y())
                .put(place.isGeographic() ? "longitude" : "gridX", place.x()));
    }

    private static void describe(Cable cable, ObjectNode node) {
        Arc arc = cable.arcs().get(0);
        node.put("src", id(arc.src())).put("srcPort", arc.srcPort().toLong());
        node.put("dst", id(arc.dst())).put("dstPort", arc.dstPort().toLong());
        describe(arc.traits(), node);
        if (cable.arcs().size() == 1) {
            node.put("oneWay", true);
        } else if (!cable.arcs().get(1).traits().equals(arc.traits())) {
            describe(cable.arcs().get(1).traits(), node.putObject("reverse"));
        }
    }

    private static void describe(LinkTraits traits, ObjectNode node) {
        node.put("metric", traits.metric());
        if (traits.latencyMs() > 0) {
            node.put("latencyMs", traits.latencyMs());
        }
        if (Double.isFinite(traits.mbps())) {
            node.put("mbps", traits.mbps());
        }
    }

    private void describe(Endpoint host, ObjectNode node) {
        node.put("id", id(host))
                .put("switch", id(host.attachment()))
                .put("port", host.port().toLong());
        host.ip().ifPresent(ip -> node.put("ip", ip.toString()));
        host.mac().ifPresent(mac -> node.put("mac", text(mac)));
    }

    private void describe(Stream stream, ObjectNode node) {
        node.put("name", stream.name()).put("source", id(stream.source()));
        Classifier sample = stream.sample();
        node.put(
                "destination",
                sample.destination().map(ip -> ip.address().toString()).orElse(text(stream.destinationMac())));
        ObjectNode headers = node.putObject("sample");
        describe(sample, headers);
        sample.vlan()
                .filter(vlan -> vlan != 0 || stream.classifier().vlan().isPresent())
                .ifPresent(vlan -> headers.put("vlan", vlan));
        ArrayNode receivers = node.putArray("receivers");
        stream.receivers().forEach(receiver -> receivers.add(id(receiver)));
        stream.spec().udpPort().filter(port -> !stream.isReturn()).ifPresent(port -> node.put("udpPort", port));
    }

    private static void describe(Classifier sample, ObjectNode node) {
        sample.sourceMac().ifPresent(mac -> node.put("ethSrc", text(mac)));
        sample.destinationMac().ifPresent(mac -> node.put("ethDst", text(mac)));
        sample.ethType().ifPresent(type -> node.put("ethType", type));
        sample.source().ifPresent(ip -> node.put("ipSrc", ip.address().toString()));
        sample.destination().ifPresent(ip -> node.put("ipDst", ip.address().toString()));
        sample.protocol().ifPresent(protocol -> node.put("protocol", protocol));
        sample.dscp().ifPresent(dscp -> node.put("dscp", dscp));
        sample.sourcePort().ifPresent(port -> node.put("srcPort", port));
        sample.destinationPort().ifPresent(port -> node.put("dstPort", port));
    }

    private static String text(MacAddress mac) {
        return mac.toString().toLowerCase(Locale.ROOT);
    }
}
