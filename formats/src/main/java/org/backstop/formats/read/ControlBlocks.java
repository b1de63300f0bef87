package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.text.Names;

/** The GOOSE and sampled-value control blocks of an SCD file's devices, and which of them carry an input's signal. */
final class ControlBlocks {
    private static final int MOST_COMPARISONS = 10 * Limits.VALUES;

    private final Map<List<String>, Block> blocks = new LinkedHashMap<>();
    private final Set<List<String>> reports = new HashSet<>();
    private final ListMultimap<List<String>, Member> members = ArrayListMultimap.create();
    private long comparisons;

    /** A control block, with the names of the devices that subscribe to it. */
    static final class Block {
        final String ied;
        final String name;
        final Element source;
        final boolean goose;
        final Set<String> subscribers = new LinkedHashSet<>();

        private Block(List<String> path, Element source) {
            this.ied = path.get(0);
            this.name = String.join(".", path);
            this.source = source;
            this.goose = source.key().equals("gsecontrol");
        }
    }

    /** An entry of a data set, and the blocks that send this set. */
    private static final class Member {
        final String dataObject;
        final String attribute;
        final List<Block> senders;

        Member(Element fcda, List<Block> senders) {
            this.dataObject = text(fcda, "doname");
            this.attribute = text(fcda, "daname");
            this.senders = senders;
        }
    }

    void addDevice(String ied, Element device) {
        for (Element logical : device.everywhere("ldevice")) {
            String instance = text(logical, "inst");
            logical.everywhere("reportcontrol")
                    .forEach(report -> reports.add(List.of(ied, instance, text(report, "name"))));
            logical.all("ln0").forEach(node -> addBlocks(ied, instance, node));
        }
    }

    private void addBlocks(String ied, String instance, Element node) {
        ListMultimap<String, Block> byDataSet = ArrayListMultimap.create();
        for (Element control : node.children()) {
            if (control.key().equals("gsecontrol") || control.key().equals("sampledvaluecontrol")) {
                List<String> path = List.of(ied, instance, control.required("a control block", "name"));
                path.forEach(part -> Limits.check(part.length(), Limits.NAME_LENGTH, "characters in a name"));
                Block block = new Block(path, control);
                if (blocks.putIfAbsent(path, block) != null) {
                    throw control.mistake("two control blocks are named " + Names.quote(block.name) + "; rename one");
                }
                Limits.check(blocks.size(), Limits.STREAMS, "control blocks");
                byDataSet.put(text(control, "datset"), block);
            }
        }
        for (Element dataSet : node.all("dataset")) {
            List<Block> senders = byDataSet.get(text(dataSet, "name"));
            for (Element fcda : senders.isEmpty() ? List.<Element>of() : dataSet.all("fcda")) {
                members.put(logicalNode(ied, fcda, instance), new Member(fcda, senders));
            }
        }
    }

    static String text(Element element, String key) {
        return element.textOf(key).orElse("");
    }

    private static List<String> logicalNode(String ied, Element signal, String usualInstance) {
        return List.of(
                ied,
                signal.textOf("ldinst").orElse(usualInstance),
                text(signal, "prefix"),
                text(signal, "lnclass"),
                text(signal, "lninst"));
    }

    Collection<Block> all() {
        return blocks.values();
    }

    /** The path is the device, the logical device and the block's name. */
    Optional<Block> named(List<String> path) {
        return Optional.ofNullable(blocks.get(path));
    }

    /** The path of the control block that an input names. */
    static List<String> namedBy(String ied, Element input) {
        return List.of(ied, input.textOf("srcldinst", "ldinst").orElse(""), text(input, "srccbname"));
    }

    /** Whether the input comes over a connection of its own, not by multicast. */
    boolean isUnicast(String ied, Element input) {
        return text(input, "servicetype").matches("(?i)report|poll") || reports.contains(namedBy(ied, input));
    }

    /** The blocks of that device whose data sets hold the input's signal, and that are of the service it asks for. */
    List<Block> holding(String ied, Element input) {
        String dataObject = text(input, "doname");
        String attribute = text(input, "daname");
        String service = Names.fold(text(input, "servicetype"));
        Set<Block> found = new LinkedHashSet<>();
        for (Member member : members.get(logicalNode(ied, input, ""))) {
            boolean holds = overlap(member.dataObject, dataObject) && overlap(member.attribute, attribute);
            comparisons += holds ? member.senders.size() : 1;
            Limits.check(comparisons, MOST_COMPARISONS, "comparisons of inputs with data sets");
            if (holds) {
                found.addAll(member.senders);
            }
        }
        return found.stream()
                .filter(block -> !service.equals(block.goose ? "smv" : "goose"))
                .collect(toList());
    }

    /** Whether one dotted name is the other or a part of it. An empty one means the whole. */
    private static boolean overlap(String a, String b) {
        String shorter = a.length() < b.length() ? a : b;
        String longer = a.length() < b.length() ? b : a;
        return shorter.isEmpty()
                || (longer.startsWith(shorter)
                        && (longer.length() == shorter.length() || longer.charAt(shorter.length()) == '.'));
    }
}
