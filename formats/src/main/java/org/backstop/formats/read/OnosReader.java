package org.backstop.formats.read;

import static org.backstop.formats.read.OnosDump.isFalse;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;

/**
 * Makes a network of what ONOS says about a live one, with its own device ids, port numbers and hosts. As in ONOS, the
 * configuration overrides what was seen. It stands in for devices or links only if the file has none that were seen.
 */
final class OnosReader {
    private static final Pattern PORT = Pattern.compile("(.{1,300}?)/([0-9]{1,10})");
    private static final long LAST_PORT = 0xffffff00L;
    private static final double MILLIS_PER_NANO = 1e-6;

    private final OnosDump dump;
    private final NetworkBuilder builder = Network.builder();
    private final Map<DeviceId, Element> devices = new LinkedHashMap<>();
    private final Set<DeviceId> excluded = new HashSet<>();
    private final Set<ConnectPoint> cabled = new HashSet<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> assumptions = new ArrayList<>();

    private OnosReader(OnosDump dump) {
        this.dump = dump;
    }

    static NetworkFile read(List<Element> documents, Traffic traffic) {
        OnosReader reader = new OnosReader(new OnosDump(documents));
        return new NetworkFile("ONOS JSON", reader.network(), traffic, List.of(), Map.of(), reader.assumptions);
    }

    private Network network() {
        addDevices();
        Set<List<String>> directions = new LinkedHashSet<>(dump.seenLinks.keySet());
        if (directions.isEmpty()) {
            directions.addAll(dump.configuredLinks.keySet());
            dump.configuredLinks.keySet().stream()
                    .filter(ends -> !isFalse(dump.configuredLinks.get(ends), "bidirectional"))
                    .forEach(ends -> directions.add(Lists.reverse(ends)));
        }
        directions.forEach(this::addArc);
        OnosHosts hosts = new OnosHosts(dump);
        hosts.place(builder, at -> point(at, OnosDump.point(at)).filter(p -> !cabled.contains(p)), assumptions::add);
        describeSwitches();
        hosts.addMissing(builder, devices.keySet(), assumptions::add);
        counts.forEach((what, count) -> assumptions.add(what + ": " + count + "."));
        if (cabled.isEmpty()) {
            assumptions.add(
                    "There are no links. ONOS discovers them: append its answer to GET /onos/v1/links to the file.");
        }
        return builder.build();
    }

    private void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }

    private static boolean is(Element entry, String key, String usual) {
        return entry.textOf(key).orElse(usual).equalsIgnoreCase(usual);
    }

    private static DeviceId id(Element device) {
        return device.parse(device.required("a device", "id", "uri"), "a device id", DeviceId::deviceId);
    }

    private void addDevices() {
        for (Element entry : Iterables.concat(dump.configuredDevices, dump.seenDevices)) {
            entry.children().forEach(know(id(entry), entry)::add);
        }
        Set<DeviceId> seen = new HashSet<>(Lists.transform(dump.seenDevices, OnosReader::id));
        devices.forEach((id, device) -> {
            if (isFalse(device, "allowed")
                    || isFalse(device, "available")
                    || !is(device, "type", "SWITCH")
                    || !(seen.isEmpty() || seen.contains(id))) {
                excluded.add(id);
                count("Devices that are unavailable, forbidden or no switches were left out");
            }
        });
        devices.keySet().removeAll(excluded);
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
        DeviceId id = owner.parse(parts.group(1), "a device id", DeviceId::deviceId);
        if (excluded.contains(id)) {
            return Optional.empty();
        }
        know(id, owner);
        builder.putSwitch(id, id.toString(), null, true);
        return Optional.of(new ConnectPoint(id, PortNumber.portNumber(Long.parseLong(parts.group(2)))));
    }

    private void addArc(List<String> ends) {
        // A direction's own configuration goes before its opposite's, and both go before what was seen.
        List<Element> configured = new ArrayList<>();
        Optional.ofNullable(dump.configuredLinks.get(ends)).ifPresent(configured::add);
        Optional.ofNullable(dump.configuredLinks.get(Lists.reverse(ends)))
                .filter(opposite -> !isFalse(opposite, "bidirectional"))
                .ifPresent(configured::add);
        Optional<Element> seen = Optional.ofNullable(dump.seenLinks.get(ends));
        List<Element> layers = new ArrayList<>(configured);
        seen.ifPresent(layers::add);
        Element link = OnosDump.overlay(layers);
        Optional<ConnectPoint> from = point(link, ends.get(0));
        Optional<ConnectPoint> to = point(link, ends.get(1));
        if (from.isEmpty()
                || to.isEmpty()
                || layers.stream().anyMatch(layer -> isFalse(layer, "allowed"))
                || !is(link, "state", "ACTIVE")
                || !is(link, "type", "DIRECT")) {
            count("Directions of links that are inactive, forbidden or not direct were left out");
            return;
        }
        if (seen.isPresent() && !configured.isEmpty()) {
            count("Directions of links to which the network configuration was applied");
        }
        double speed = Optional.ofNullable(dump.portSpeeds.get(ends.get(0)))
                .map(Quantity.RATE::of)
                .filter(mbps -> mbps > 0)
                .orElse(Double.POSITIVE_INFINITY);
        LinkTraits traits = LinkTraits.DEFAULT
                .withMetric(value(configured, seen, "metric", Quantity.PLAIN, 1).orElse(1.0))
                .withLatencyMs(value(configured, seen, "latency", Quantity.TIME, MILLIS_PER_NANO)
                        .orElse(0.0))
                .withMbps(value(configured, seen, "bandwidth", Quantity.RATE, 1).orElse(speed));
        link.here(() -> builder.putArc(from.get(), to.get(), traits));
        Collections.addAll(cabled, from.get(), to.get());
    }

    /** ONOS writes -1 for a value that is not set, and reads a configured one as a whole number. */
    private Optional<Double> value(
            List<Element> configured, Optional<Element> seen, String key, Quantity quantity, double factor) {
        return configured.stream()
                .flatMap(link -> link.value(key).stream())
                .filter(value -> quantity.of(value, factor) >= 0)
                .findFirst()
                .map(this::whole)
                .or(() -> seen.flatMap(link -> link.value(key)))
                .map(value -> quantity.of(value, factor))
                .filter(value -> value > 0);
    }

    private Element whole(Element value) {
        if (!value.text().matches("[0-9]+\\.0*+[0-9]+")) {
            return value;
        }
        count("Configured values of links that lost their fraction, as they do in ONOS");
        return new Element(value.name, value.line).withText(value.text().replaceFirst("\\..*", ""));
    }

    private void describeSwitches() {
        if (devices.isEmpty()) {
            throw new BadInputException("this JSON has no switches; " + OtherFormats.NETWORKS);
        }
        Places places = new Places();
        devices.forEach((id, values) -> places.read(id.toString(), coordinates(values)));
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
    }

    /** Without the degrees of a device that is said to stand on the grid. */
    private static Element coordinates(Element device) {
        if (!device.textOf("loctype").orElse("").equalsIgnoreCase("grid")) {
            return device;
        }
        Element kept = new Element("", device.line);
        device.children().stream()
                .filter(value -> !value.key().matches("latitude|longitude"))
                .forEach(kept::add);
        return kept;
    }
}
