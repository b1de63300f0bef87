package org.backstop.formats.read;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/**
 * The devices, ports, links and hosts in ONOS's JSON, whether a network configuration, REST answers or the shell's
 * {@code -j}. Every entry is brought into one flat form, and what was configured is kept apart from what was seen.
 */
final class OnosDump {
    private static final Pattern LINK_KEY = Pattern.compile("([^ ]{1,300}?/[0-9]{1,10})-([^ ]{1,300})");
    private static final Pattern NAMED_PORT = Pattern.compile("/\\[.{0,100}\\]\\(([0-9]{1,10})\\)$");

    final List<Element> seenDevices = new ArrayList<>();
    final List<Element> configuredDevices = new ArrayList<>();
    final List<Element> seenHosts = new ArrayList<>();
    final List<Element> configuredHosts = new ArrayList<>();
    /** By the two connect points. */
    final Map<List<String>, Element> seenLinks = new LinkedHashMap<>();

    final Map<List<String>, Element> configuredLinks = new LinkedHashMap<>();
    /** In Mbit/s, by connect point. */
    final Map<String, Element> portSpeeds = new HashMap<>();

    OnosDump(List<Element> documents) {
        for (Element document : documents) {
            document.under("devices").forEach(entry -> add(entry, seenDevices, configuredDevices));
            document.under("hosts").forEach(entry -> add(entry, seenHosts, configuredHosts));
            document.under("links").forEach(this::addLink);
            addPorts(document, "");
            for (Element entry : document.all("")) {
                if (entry.child("src").isPresent()) {
                    addLink(entry);
                } else if (entry.child("mac").isPresent()) {
                    seenHosts.add(flat(entry));
                } else if (entry.child("available").isPresent()) {
                    seenDevices.add(flat(entry));
                } else {
                    entry.child("device").ifPresent(device -> addPorts(entry, device.required("a device", "id")));
                }
            }
        }
    }

    /** A configuration has its subjects as keys, and an answer has a list. */
    private static void add(Element entry, List<Element> seen, List<Element> configured) {
        (entry.name.isEmpty() ? seen : configured).add(flat(entry));
    }

    private static Element flat(Element entry) {
        Element flat = new Element("", entry.line);
        if (!entry.name.isEmpty()) {
            flat.put("id", entry.name);
        }
        Iterables.concat(entry.under("basic"), entry.under("annotations"), entry.children())
                .forEach(flat::add);
        return flat;
    }

    private void addPorts(Element owner, String device) {
        for (Element port : owner.under("ports")) {
            port.value("portspeed")
                    .ifPresent(speed -> portSpeeds.put(
                            plain(port.textOf("element").orElse(device) + "/" + port.required("a port", "port")),
                            speed));
        }
    }

    private void addLink(Element entry) {
        if (entry.name.isEmpty()) {
            seenLinks.put(List.of(end(entry, "src"), end(entry, "dst")), flat(entry));
        } else {
            Matcher ends = LINK_KEY.matcher(entry.name);
            if (!ends.matches()) {
                throw entry.mistake("a link's key is DEVICE/PORT-DEVICE/PORT, not " + Names.quote(entry.name));
            }
            configuredLinks.put(List.of(ends.group(1), plain(ends.group(2))), flat(entry));
        }
        Limits.check(Math.max(seenLinks.size(), configuredLinks.size()), 2 * Limits.LINKS, "directions of links");
    }

    private static String end(Element link, String key) {
        return point(link.child(key).orElseThrow(() -> link.mistake("a link has no " + key)));
    }

    /** {@code DEVICE/PORT}, from that text or from an object with the two. */
    static String point(Element point) {
        return plain(
                point.text().isEmpty()
                        ? point.required("a connect point", "device", "elementid") + "/"
                                + point.required("a connect point", "port")
                        : point.text());
    }

    /** Without the port's name, which ONOS writes as {@code [eth5](5)}. */
    private static String plain(String point) {
        return NAMED_PORT.matcher(point).replaceFirst("/$1");
    }

    /** The values of several entries, of which the first that has a key decides. */
    static Element overlay(List<Element> entries) {
        Element merged = new Element("", entries.get(0).line);
        entries.forEach(entry -> entry.children().forEach(merged::add));
        return merged;
    }

    static boolean isFalse(Element entry, String key) {
        return entry.textOf(key).orElse("").equalsIgnoreCase("false");
    }
}
