package org.backstop.workbench.read;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/** Makes a network of what ONOS says about a live one, with its own device ids, port numbers and hosts. */
final class OnosReader {
    private static final Pattern PORT = Pattern.compile("(.{1,300}?)/(?:\\[.{0,100}\\]\\()?([0-9]{1,10})\\)?");
    private static final long LAST_PORT = 0xffffff00L;
    private static final double MILLIS_PER_NANO = 1e-6;

    private final NetworkBuilder builder = Network.builder();
    private final Map<DeviceId, Element> devices = new LinkedHashMap<>();
    private final Set<DeviceId> excluded = new HashSet<>();
    private final Set<ConnectPoint> cabled = new HashSet<>();
    private final Set<DeviceId> withHost = new HashSet<>();
    private final Set<Object> addresses = new HashSet<>();
    private final Map<String, Integer> leftOut = new TreeMap<>();
    private final List<String> assumptions = new ArrayList<>();

    private OnosReader() {}

    static NetworkFile read(List<Element> documents, Traffic traffic) {
        OnosDump dump = new OnosDump(documents);
        Limits.check(dump.links().size(), 2 * Limits.LINKS, "directions of links");
        Limits.check(dump.hosts.size(), Limits.LINKS, "hosts");
        OnosReader reader = new OnosReader();
        dump.devices.forEach(reader::addDevice);
        // A direction that is configured by itself overrides what its opposite implies.
        dump.links().stream()
                .filter(link -> !isFalse(link, "bidirectional"))
                .forEach(link -> reader.addArc(link, "dst", "src"));
        dump.links().forEach(link -> reader.addArc(link, "src", "dst"));
        dump.hosts.forEach(reader::addHost);
        return new NetworkFile("ONOS JSON", reader.finish(), traffic, List.of(), reader.assumptions);
    }

    private static boolean isFalse(Element entry, String key) {
        return entry.textOf(key).orElse("").equalsIgnoreCase("false");
    }

    private static boolean is(Element entry, String key, String usual) {
        return entry.textOf(key).orElse(usual).equalsIgnoreCase(usual);
    }

    /** ONOS's parsers refuse with messages that are not meant for users. */
    private static <T> T parse(Element owner, String text, String what, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw owner.mistake(Names.quote(text) + " is not " + what);
        }
    }

    private void addDevice(Element entry) {
        DeviceId id = parse(entry, entry.required("a device", "id", "uri"), "a device id", DeviceId::deviceId);
        if (isFalse(entry, "allowed") || isFalse(entry, "available") || !is(entry, "type", "SWITCH")) {
            excluded.add(id);
            leftOut.merge("Devices that are unavailable, forbidden or no switches", 1, Integer::sum);
        }
        entry.children().forEach(know(id, entry)::add);
    }

    private Element know(DeviceId id, Element first) {
        Limits.check(devices.size(), Limits.SWITCHES, "switches");
        return devices.computeIfAbsent(id, key -> new Element("", first.line));
    }

    /** Empty on a device that was left out. A device that only links and hosts mention is a switch too. */
    private Optional<ConnectPoint> point(Element owner, String text) {
        Matcher parts = PORT.matcher(text);
        if (!parts.matches() || Long.parseLong(parts.group(2)) >= LAST_PORT) {
            throw owner.mistake(Names.quote(text) + " is not DEVICE/PORT with a port number");
        }
        DeviceId id = parse(owner, parts.group(1), "a device id", DeviceId::deviceId);
        if (excluded.contains(id)) {
            return Optional.empty();
        }
        know(id, owner);
        builder.putSwitch(id, id.toString(), null, true);
        return Optional.of(new ConnectPoint(id, PortNumber.portNumber(Long.parseLong(parts.group(2)))));
    }

    private void addArc(Element link, String tail, String head) {
        Optional<ConnectPoint> from = point(link, link.required("a link", tail));
        Optional<ConnectPoint> to = point(link, link.required("a link", head));
        if (from.isEmpty()
                || to.isEmpty()
                || isFalse(link, "allowed")
                || !is(link, "state", "ACTIVE")
                || !is(link, "type", "DIRECT")) {
            leftOut.merge("Directions of links that are inactive, forbidden or not direct", 1, Integer::sum);
            return;
        }
        LinkTraits traits = LinkTraits.DEFAULT
                .withMetric(positive(link, "metric", Quantity.PLAIN, 1).orElse(1.0))
                .withLatencyMs(positive(link, "latency", Quantity.TIME, MILLIS_PER_NANO)
                        .orElse(0.0))
                .withMbps(positive(link, "bandwidth", Quantity.RATE, 1).orElse(Double.POSITIVE_INFINITY));
        link.here(() -> builder.putArc(from.get(), to.get(), traits));
        Collections.addAll(cabled, from.get(), to.get());
    }

    /** ONOS writes -1 for a value that is not set. */
    private static Optional<Double> positive(Element link, String key, Quantity quantity, double factor) {
        return link.value(key).map(value -> quantity.of(value, factor)).filter(value -> value > 0);
    }

    private void addHost(Element host) {
        String id = host.required("a host", "mac", "id").replaceFirst("/.*", "");
        MacAddress mac = parse(host, id, "a MAC address", MacAddress::valueOf);
        Optional<ConnectPoint> at = host.under("locations").stream()
                .findFirst()
                .or(() -> host.child("location"))
                .flatMap(location -> point(host, OnosDump.point(location)));
        if (at.isEmpty() || cabled.contains(at.get()) || isFalse(host, "allowed")) {
            leftOut.merge("Hosts that are forbidden or on no edge port", 1, Integer::sum);
            return;
        }
        List<Element> given = new ArrayList<>(host.under("ips", "ipaddresses"));
        host.value("ip").ifPresent(given::add);
        Ip4Address ip = given.stream()
                .filter(address -> !address.text().contains(":"))
                .map(address -> parse(address, address.text(), "an IP address", text -> Ip4Address.valueOf(text)))
                .min(Comparator.naturalOrder())
                .orElse(null);
        if (addresses.add(mac)) {
            builder.addHost(at.get(), mac, ip);
            addresses.add(ip);
            withHost.add(at.get().deviceId());
        }
    }

    private Network finish() {
        devices.keySet().removeAll(excluded);
        if (devices.isEmpty()) {
            throw new BadInputException(
                    "this JSON has no switches; a network has 'nodes', or ONOS's 'devices' and 'links'");
        }
        Places places = new Places();
        devices.forEach((id, values) -> places.read(id.toString(), values));
        Map<String, Position> positions = places.positions(assumptions::add);
        devices.forEach((id, values) -> {
            String name =
                    Names.printable(values.textOf("name").orElse(id.toString())).strip();
            Limits.check(name.length(), Limits.NAME_LENGTH, "characters in a name");
            builder.putSwitch(
                    id,
                    name,
                    positions.get(id.toString()),
                    values.textOf("driver").orElse("ovs").contains("ovs"));
        });
        addMissingHosts();
        leftOut.forEach((what, count) -> assumptions.add(what + " were left out: " + count + "."));
        if (cabled.isEmpty()) {
            assumptions.add(
                    "There are no links. ONOS discovers them: append its answer to GET /onos/v1/links to the file.");
        }
        return builder.build();
    }

    private void addMissingHosts() {
        Set<DeviceId> bare = Sets.difference(devices.keySet(), withHost);
        int n = 0;
        for (DeviceId id : bare) {
            MacAddress mac;
            Ip4Address ip;
            do {
                mac = MacAddress.valueOf((2L << 40) + ++n);
                ip = Ip4Address.valueOf((10 << 24) + n);
            } while (addresses.contains(mac) || addresses.contains(ip));
            builder.addHost(builder.nextPort(id), mac, ip);
        }
        if (!bare.isEmpty()) {
            assumptions.add("Switches without a host were given one, on their next free port: " + bare.size() + ".");
        }
    }
}
