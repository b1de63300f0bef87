package org.backstop.formats.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.text.Names;

/** Reads GraphML, with yEd's labels and geometry. Nested graphs are flattened. */
final class GraphMlReader {
    private final Map<String, Element> keys = new LinkedHashMap<>();
    private final List<Element> defaults = new ArrayList<>();
    private final Draft draft = new Draft();

    private GraphMlReader() {}

    static NetworkFile read(Element root) {
        List<Element> graphs = root.all("graph");
        if (graphs.size() != 1) {
            throw root.mistake("it holds " + graphs.size() + " graphs; a network file needs exactly one");
        }
        GraphMlReader reader = new GraphMlReader();
        for (Element key : root.all("key")) {
            reader.keys.put(key.required("a key", "id"), key);
            if (key.value("default").isPresent()) {
                reader.defaults.add(key);
            }
        }
        Limits.check(reader.defaults.size(), Limits.DEPTH, "keys with defaults");
        reader.add(graphs.get(0));
        return reader.draft.finish("GraphML");
    }

    private void add(Element graph) {
        graph.child("hyperedge").ifPresent(edge -> {
            throw edge.mistake("a hyperedge is no cable; draw it as a node with edges");
        });
        for (Element node : graph.all("node")) {
            if (node.child("graph").isPresent()) {
                node.all("graph").forEach(this::add);
                continue;
            }
            Element values = values(node);
            node.find("nodelabel").ifPresent(label -> values.put("label", label.text()));
            node.find("geometry").ifPresent(values::add);
            draft.node(node.required("a node", "id"), values);
        }
        boolean byDefault = graph.textOf("edgedefault").orElse("").equalsIgnoreCase("directed");
        for (Element edge : graph.all("edge")) {
            boolean directed =
                    edge.textOf("directed").map(Boolean::parseBoolean).orElse(byDefault);
            draft.edge(edge.required("an edge", "source"), edge.required("an edge", "target"), directed, values(edge));
        }
    }

    /** The data of a node or edge under the names of their keys, and after them the defaults. */
    private Element values(Element owner) {
        Element values = new Element(owner.name, owner.line);
        for (Element data : owner.all("data")) {
            String id = data.required("a data element", "key");
            String name = keys.containsKey(id) ? nameOf(keys.get(id)) : id;
            values.add(new Element(name, data.line).withText(data.text()));
        }
        for (Element key : defaults) {
            if (List.of("all", owner.key())
                    .contains(Names.fold(key.textOf("for").orElse("all")))) {
                values.put(nameOf(key), key.textOf("default").orElseThrow());
            }
        }
        return values;
    }

    private static String nameOf(Element key) {
        return key.required("a key", "attrname", "id");
    }
}
