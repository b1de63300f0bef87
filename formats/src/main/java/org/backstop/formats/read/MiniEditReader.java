package org.backstop.formats.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.Ip4Prefix;

/** Reads the JSON that Mininet's MiniEdit saves. Controllers are no part of the network. */
final class MiniEditReader {
    private MiniEditReader() {}

    static boolean recognises(Element root) {
        return root.under("switches").stream()
                .anyMatch(node -> node.child("opts").isPresent());
    }

    static NetworkFile read(Element root) {
        Draft draft = new Draft();
        // Mininet hands a delay to tc, which takes a plain number for microseconds.
        draft.units(Quantity.USUAL_RATE, "us");
        Set<String> legacy = new LinkedHashSet<>();
        for (Element node : inOrder(root.under("switches"))) {
            String name = name(node, "s");
            draft.node(name, node);
            if (options(node).textOf("switchtype").orElse("").matches("(?i)legacy.*")) {
                legacy.add(name);
            }
        }
        Element application = root.child("application").orElse(root);
        Ip4Prefix base = application.parse(
                application.textOf("ipbase").orElse("10.0.0.0/8"), "an IPv4 prefix", Ip4Prefix::valueOf);
        for (Element node : inOrder(root.under("hosts"))) {
            String usual =
                    Ip4Address.valueOf(base.address().toInt() + number(node)).toString();
            draft.host(
                    name(node, "h"),
                    new Element("", node.line)
                            .put("ip", options(node).textOf("ip").orElse(usual)));
        }
        for (Element link : root.under("links")) {
            draft.cable(link.required("a link", "src"), link.required("a link", "dest"), options(link));
        }
        if (!legacy.isEmpty()) {
            draft.assume("Legacy switches and routers were read as OpenFlow switches: " + Sentences.some(legacy) + ".");
        }
        return draft.finish("MiniEdit");
    }

    private static Element options(Element owner) {
        return owner.child("opts").orElse(owner);
    }

    private static String name(Element node, String letter) {
        return options(node).textOf("hostname").orElseGet(() -> letter + number(node));
    }

    private static int number(Element node) {
        String number = options(node).textOf("nodenum").orElseGet(() -> node.required("a node", "number"));
        return node.parse(Line.withoutZeroFraction(number), "a node's number", Integer::parseInt);
    }

    /** MiniEdit saves nodes in no order. By number, s1 gets the first device id. */
    private static List<Element> inOrder(List<Element> nodes) {
        Limits.check(nodes.size(), Limits.SWITCHES, "switches or hosts");
        List<Element> sorted = new ArrayList<>(nodes);
        sorted.sort(Comparator.comparingInt(MiniEditReader::number));
        return sorted;
    }
}
