package org.backstop.formats.read;

import static org.backstop.formats.read.ControlBlocks.text;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.onlab.packet.IpAddress;

/** An SCD file's communication section: where each device is connected, and with which addresses. */
final class AccessPoints {
    private final List<AccessPoint> all = new ArrayList<>();
    private final SetMultimap<String, String> owners = LinkedHashMultimap.create();
    /** By device, and by device and subnetwork. */
    private final Map<List<String>, String> addresses = new HashMap<>();

    /** A {@code ConnectedAP}. */
    static final class AccessPoint {
        final String ied;
        final String subnetwork;
        final Element source;
        private final Optional<String> ip;

        private AccessPoint(String subnetwork, Element source) {
            this.ied = source.required("a ConnectedAP", "iedname");
            this.subnetwork = subnetwork;
            this.source = source;
            // Tools pad an address with zeros, and write 0.0.0.0 for none.
            this.ip = parameter(source, "ip")
                    .or(() -> parameter(source, "ipv6"))
                    .map(value -> value.<IpAddress>parse(
                            value.text().replaceAll("\\b0+(?=[0-9])", ""), "an IP address", IpAddress::valueOf))
                    .filter(address -> !address.isZero())
                    .map(IpAddress::toString);
        }
    }

    AccessPoints(Element communication, Consumer<String> assume) {
        for (Element subnetwork : communication.all("subnetwork")) {
            String name = text(subnetwork, "name");
            subnetwork.all("connectedap").forEach(point -> all.add(new AccessPoint(name, point)));
        }
        all.forEach(point -> point.ip.ifPresent(ip -> owners.put(ip, point.ied)));
        Set<String> sharing = new TreeSet<>();
        for (AccessPoint point : all) {
            ownAddress(point).ifPresent(ip -> {
                addresses.putIfAbsent(List.of(point.ied), ip);
                addresses.putIfAbsent(List.of(point.ied, point.subnetwork), ip);
            });
            if (point.ip.isPresent() && ownAddress(point).isEmpty()) {
                sharing.add(point.ied);
            }
        }
        if (!sharing.isEmpty()) {
            assume.accept(
                    "An IP address that several devices have names none of them: " + Sentences.some(sharing) + ".");
        }
    }

    private Optional<String> ownAddress(AccessPoint point) {
        return point.ip.filter(ip -> owners.get(ip).size() == 1);
    }

    /** A {@code P} of the element's address. It may have an {@code xsi:type} beside its own. */
    static Optional<Element> parameter(Element owner, String type) {
        return owner.under("address").stream()
                .filter(p -> p.key().equals("p") && !p.text().isEmpty())
                .filter(p -> p.all("type").stream()
                        .anyMatch(given -> Element.keyOf(given.text()).equals(type)))
                .findFirst();
    }

    List<AccessPoint> all() {
        return all;
    }

    /** The end point that sends from there. */
    String end(AccessPoint point) {
        return ownAddress(point).orElseGet(() -> end(point.ied, point.subnetwork));
    }

    /** A device's IP address on that subnetwork, or else its first, or else its name. */
    String end(String ied, String subnetwork) {
        return addresses.getOrDefault(List.of(ied, subnetwork), addresses.getOrDefault(List.of(ied), ied));
    }
}
