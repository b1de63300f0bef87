package org.backstop.workbench.read;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/**
 * The devices, links and hosts in ONOS's JSON, whether a network configuration, REST answers or the shell's {@code -j}.
 */
final class OnosDump {
    private static final Pattern LINK_KEY = Pattern.compile("([^ ]{1,300}?/[0-9]{1,10})-([^ ]{1,300})");

    final List<Element> devices = new ArrayList<>();
    final List<Element> hosts = new ArrayList<>();
    private final List<Element> seenLinks = new ArrayList<>();
    private final List<Element> configuredLinks = new ArrayList<>();

    /** Brings every entry into one flat form, with an {@code id}, or a {@code src} and a {@code dst}. */
    OnosDump(List<Element> documents) {
        for (Element document : documents) {
            document.under("devices").forEach(entry -> devices.add(flat(entry)));
            document.under("hosts").forEach(entry -> hosts.add(flat(entry)));
            document.under("links").forEach(this::addLink);
            for (Element entry : document.all("")) {
                if (entry.child("src").isPresent()) {
                    addLink(entry);
                } else if (entry.child("mac").isPresent()) {
                    hosts.add(flat(entry));
                } else if (entry.child("available").isPresent()) {
                    devices.add(flat(entry));
                }
            }
        }
    }

    /** What ONOS has seen already carries what was configured. */
    List<Element> links() {
        return seenLinks.isEmpty() ? configuredLinks : seenLinks;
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

    private void addLink(Element entry) {
        Element link = new Element("", entry.line);
        if (entry.name.isEmpty()) {
            for (String end : List.of("src", "dst")) {
                link.put(end, point(entry.child(end).orElseThrow(() -> entry.mistake("a link has no " + end))));
            }
            seenLinks.add(link.put("bidirectional", "false"));
        } else {
            Matcher ends = LINK_KEY.matcher(entry.name);
            if (!ends.matches()) {
                throw entry.mistake("a link's key is DEVICE/PORT-DEVICE/PORT, not " + Names.quote(entry.name));
            }
            configuredLinks.add(link.put("src", ends.group(1)).put("dst", ends.group(2)));
        }
        flat(entry).children().forEach(link::add);
    }

    /** {@code DEVICE/PORT}, from that text or from an object with the two. */
    static String point(Element point) {
        return point.text().isEmpty()
                ? point.required("a connect point", "device", "elementid") + "/"
                        + point.required("a connect point", "port")
                : point.text();
    }
}
