package org.backstop.formats.read;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/** Reads a containerlab topology. Network operating systems and bridges are switches; other containers are hosts. */
final class ContainerlabReader {
    static final Pattern TOPOLOGY = Pattern.compile("(?im)^[\"']?topology[\"']?[ \\t]*+:[ \\t]*+(?:$|[#{&])");

    private static final Pattern HOST_KIND =
            Pattern.compile("(?i)linux|host|ext-container|k8s-kind|generic_vm|(free|open)bsd|keysight.*|spirent.*");
    private static final Pattern ROUTING_IMAGE =
            Pattern.compile("(?i)frr|quagga|bird|gobgp|holo|vyos|openvswitch|\\bovs\\b|bmv2|stratum|sonic|cumulus");
    private static final Set<String> OUTSIDE = Set.of("host", "mgmt-net", "macvlan");

    private final Element defaults;
    private final Map<String, Element> groups;
    private final Map<String, Element> kinds;

    private ContainerlabReader(Element topology) {
        defaults = essentials(topology.child("defaults").orElseGet(() -> new Element("", topology.line)));
        groups = byName(topology.under("groups"));
        kinds = byName(topology.under("kinds"));
    }

    static NetworkFile read(Element root) {
        Element topology = root.child("topology")
                .filter(found -> found.child("nodes").isPresent())
                .orElseThrow(() -> OtherFormats.notANetwork("YAML without containerlab's 'topology' and 'nodes'"));
        ContainerlabReader reader = new ContainerlabReader(topology);
        List<Element> nodes = topology.under("nodes");
        Limits.check(nodes.size(), 2 * Limits.SWITCHES, "switches and hosts");
        Draft draft = new Draft();
        boolean alike = nodes.stream().allMatch(reader::isHost);
        if (alike) {
            draft.assume("No node is known to forward, so all were read as switches.");
        }
        for (Element node : nodes) {
            Element values = new Element("", node.line);
            if (!alike && reader.isHost(node)) {
                draft.host(node.name, values);
            } else {
                for (Element label : node.under("labels")) {
                    if (label.key().matches("graphpos[xy]|graphgeocoordinate(lat|lng)")) {
                        values.put(label.key().replaceFirst("graph(pos|geocoordinate)", ""), label.text());
                    }
                }
                draft.node(node.name, values);
            }
        }
        int outside = 0;
        for (Element link : topology.under("links")) {
            List<String> ends = Lists.transform(link.under("endpoints"), ContainerlabReader::nodeOf);
            if (ends.size() != 2 && link.child("endpoint").isEmpty()) {
                throw link.mistake("a link needs two 'endpoints', such as [\"leaf1:eth1\", \"spine1:eth1\"]");
            }
            if (ends.size() != 2
                    || ends.stream().anyMatch(end -> OUTSIDE.contains(Names.fold(end)) && !draft.has(end))) {
                outside++;
            } else {
                draft.cable(ends.get(0), ends.get(1), link.child("vars").orElse(link));
            }
        }
        if (outside > 0) {
            draft.assume("Links that lead out of the lab were left out: " + outside + ".");
        }
        return draft.finish("containerlab");
    }

    private static Map<String, Element> byName(List<Element> entries) {
        Limits.check(entries.size(), Limits.SWITCHES, "kinds or groups");
        Map<String, Element> map = new HashMap<>();
        entries.forEach(entry -> map.put(entry.name, essentials(entry)));
        return map;
    }

    /** What tells a host from a switch, apart from the rest, which would be searched again for every node. */
    private static Element essentials(Element settings) {
        Element kept = new Element("", settings.line);
        for (String key : List.of("group", "kind", "image")) {
            settings.value(key).ifPresent(kept::add);
        }
        settings.child("labels").flatMap(labels -> labels.value("role")).ifPresent(kept::add);
        kept.children()
                .forEach(value -> Limits.check(value.text().length(), Limits.NAME_LENGTH, "characters in a name"));
        return kept;
    }

    private static String nodeOf(Element end) {
        return end.text().isEmpty()
                ? end.required("an end point", "node")
                : end.text().replaceFirst("(?s):.*", "").strip();
    }

    private boolean isHost(Element settings) {
        Element node = essentials(settings);
        String kind = inherited(node, "kind", "");
        String role = inherited(node, "role", kind);
        if (role.matches("(?i)host|switch")) {
            return role.equalsIgnoreCase("host");
        }
        return HOST_KIND.matcher(kind).matches()
                && !ROUTING_IMAGE.matcher(inherited(node, "image", kind)).find();
    }

    /** Containerlab looks at the node, its group, its kind and the defaults, in that order. */
    private String inherited(Element node, String key, String kind) {
        return node.textOf(key)
                .or(() -> node.textOf("group").map(groups::get).flatMap(group -> group.textOf(key)))
                .or(() -> Optional.ofNullable(kinds.get(kind)).flatMap(found -> found.textOf(key)))
                .or(() -> defaults.textOf(key))
                .orElse("");
    }
}
