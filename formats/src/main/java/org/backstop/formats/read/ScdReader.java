package org.backstop.formats.read;

import static org.backstop.formats.read.ControlBlocks.text;

import com.google.common.base.Ascii;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.formats.read.AccessPoints.AccessPoint;
import org.backstop.formats.read.ControlBlocks.Block;

/** Reads the GOOSE and sampled-value streams of a substation from its IEC 61850-6 configuration (SCD). */
final class ScdReader {
    /** Most of a real file is in these elements. They say nothing about streams, and vendors put anything in them. */
    static final Set<String> UNUSED = Set.of("header", "substation", "datatypetemplates", "private", "doi", "services");

    private static final int LAST_VLAN = 0xffe;
    private static final int LONGEST_NAME = 180;

    private final ControlBlocks blocks = new ControlBlocks();
    private final AccessPoints points;
    private final Map<List<Object>, Group> groups = new LinkedHashMap<>();
    private final Set<Block> addressed = new HashSet<>();
    private final SetMultimap<String, String> notes = LinkedHashMultimap.create();
    private long receivers;

    /** The blocks that one publisher sends to one address and VLAN. No switch could tell their frames apart. */
    private static final class Group {
        final String address;
        final int vlan;
        final String source;
        final Set<Block> blocks = new LinkedHashSet<>();
        final Set<String> receivers = new LinkedHashSet<>();

        Group(String address, int vlan, String source) {
            this.address = address;
            this.vlan = vlan;
            this.source = source;
        }
    }

    private ScdReader(AccessPoints points) {
        this.points = points;
    }

    static Traffic read(Element root, Consumer<String> assume) {
        Element communication = root.child("communication")
                .orElseThrow(() -> root.mistake("this SCL file has no Communication section, so no control block has "
                        + "an address; export the whole substation as an SCD file, once its network is configured"));
        ScdReader reader = new ScdReader(new AccessPoints(communication, assume));
        Map<String, Element> devices = new LinkedHashMap<>();
        for (Element device : root.all("ied")) {
            String name = device.required("an IED", "name");
            if (devices.put(name, device) != null) {
                throw device.mistake("two IEDs are named " + Names.quote(name) + "; give each its own name");
            }
            reader.blocks.addDevice(name, device);
        }
        devices.forEach((name, device) -> device.everywhere("extref").forEach(input -> reader.subscribe(name, input)));
        for (AccessPoint point : reader.points.all()) {
            point.source.children().stream()
                    .filter(entry -> entry.key().equals("gse") || entry.key().equals("smv"))
                    .forEach(entry -> reader.publish(point, entry));
        }
        reader.blocks.all().forEach(reader::check);
        Traffic traffic = reader.traffic();
        reader.notes.asMap().forEach((what, names) -> assume.accept(what + ": " + Sentences.all(names) + "."));
        return traffic;
    }

    private void subscribe(String subscriber, Element input) {
        String publisher = text(input, "iedname");
        if (publisher.isEmpty()) {
            notes.put("Inputs that are not bound to a publisher were left out, in", subscriber);
            return;
        }
        if (publisher.equals(subscriber) || publisher.equals("@")) {
            return;
        }
        String both = subscriber + " from " + publisher;
        if (blocks.isUnicast(publisher, input)) {
            notes.put("Inputs that come by report or poll, not by multicast, were left out", both);
            return;
        }
        Optional<Block> named = blocks.named(ControlBlocks.namedBy(publisher, input));
        List<Block> senders = named.map(List::of).orElseGet(() -> blocks.holding(publisher, input));
        if (senders.isEmpty()) {
            notes.put("Inputs whose signal no control block sends were left out", both);
        } else if (named.isEmpty() && input.value("srccbname").isPresent()) {
            notes.put("Inputs that name a control block that does not exist were found by their signal", both);
        }
        for (Block sender : senders) {
            Limits.check(sender.subscribers.add(subscriber) ? ++receivers : 0, Limits.VALUES, "subscriptions");
        }
    }

    private void publish(AccessPoint point, Element entry) {
        List<String> path = List.of(point.ied, text(entry, "ldinst"), text(entry, "cbname"));
        Optional<Block> block = blocks.named(path);
        Optional<Element> mac = AccessPoints.parameter(entry, "macaddress");
        if (block.isEmpty()) {
            notes.put("Addresses of control blocks that do not exist were left out", String.join(".", path));
        }
        if (block.isEmpty() || mac.isEmpty()) {
            return;
        }
        String name = block.get().name;
        String address = address(mac.get(), name);
        int vlan = AccessPoints.parameter(entry, "vlanid")
                .map(id -> vlan(id, name))
                .orElse(0);
        addressed.add(block.get());
        if (Character.digit(address.charAt(1), 16) % 2 == 0
                || text(block.get().source, "type").equalsIgnoreCase("GSSE")) {
            notes.put("Control blocks that send to a unicast address, or send GSSE, were left out", name);
            return;
        }
        String source = points.end(point);
        Group group = groups.computeIfAbsent(List.of(source, address, vlan), key -> new Group(address, vlan, source));
        group.blocks.add(block.get());
        for (String subscriber : block.get().subscribers) {
            Limits.check(++receivers, Limits.VALUES, "subscriptions");
            group.receivers.add(points.end(subscriber, point.subnetwork));
        }
    }

    private static String address(Element mac, String block) {
        String digits = mac.text().replaceAll("[-:. ]", "");
        if (!digits.matches("\\p{XDigit}{12}")) {
            throw mac.mistake("control block " + Names.quote(block)
                    + ": MAC-Address must be six bytes, such as 01-0C-CD-01-00-01, not " + Names.quote(mac.text()));
        }
        return Ascii.toLowerCase(digits).replaceAll("(..)(?!$)", "$1:");
    }

    private static int vlan(Element id, String block) {
        String digits = id.text().replaceFirst("^0[xX]", "");
        if (!digits.matches("\\p{XDigit}{1,4}") || Integer.parseInt(digits, 16) > LAST_VLAN) {
            throw id.mistake("control block " + Names.quote(block)
                    + ": VLAN-ID is hexadecimal and must be from 000 to FFE, not " + Names.quote(id.text()));
        }
        return Integer.parseInt(digits, 16);
    }

    private void check(Block block) {
        if (!addressed.contains(block)) {
            notes.put(
                    block.subscribers.isEmpty()
                            ? "Control blocks without an Ethernet address were left out"
                            : "Control blocks without an Ethernet address were left out, though they have subscribers",
                    block.name);
            return;
        }
        for (Element listed : block.source.all("iedname")) {
            if (!block.subscribers.contains(listed.text()) && !listed.text().equals(block.ied)) {
                notes.put(
                        "Devices that a control block lists, but that have no input from it, were left out",
                        listed.text() + " from " + block.name);
            }
        }
    }

    private Traffic traffic() {
        List<StreamSpec> specs = new ArrayList<>();
        Map<String, Integer> uses = new LinkedHashMap<>();
        for (Group group : groups.values()) {
            if (group.receivers.isEmpty()) {
                group.blocks.forEach(
                        block -> notes.put("Control blocks without a subscriber were left out", block.name));
                continue;
            }
            Block first = group.blocks.iterator().next();
            // A block may be sent from two access points.
            String stem = Ascii.truncate(first.name, LONGEST_NAME, "");
            int use = uses.merge(Names.fold(stem), 1, Integer::sum);
            String name = use == 1 ? stem : stem + "-" + use;
            group.blocks.stream()
                    .skip(1)
                    .forEach(block -> notes.put(
                            "Control blocks that share a publisher and an address are one stream",
                            block.name + " in " + name));
            StreamSpec spec = first.source.here(
                    () -> StreamSpec.group(name, group.address, group.source, List.copyOf(group.receivers))
                            .with(Header.VLAN, String.valueOf(group.vlan)));
            boolean oneKind = group.blocks.stream().allMatch(block -> block.goose == first.goose);
            specs.add(oneKind ? spec.with(Header.ETH_TYPE, first.goose ? "goose" : "sv") : spec);
        }
        return Traffic.of(specs);
    }
}
