package org.backstop.workbench.read;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads node-link JSON, as networkx, d3 and TopoHub write it. */
final class NodeLinkReader {
    private NodeLinkReader() {}

    static NetworkFile read(Element root) {
        Draft draft = new Draft();
        List<String> ids = new ArrayList<>();
        for (Element node : root.under("nodes")) {
            ids.add(node.text().isEmpty() ? id(node, "a node", "id", "name", "label") : node.text());
            draft.node(Iterables.getLast(ids), node);
        }
        Element links = root.child("links", "edges")
                .orElseThrow(() -> root.mistake("it has 'nodes', but neither 'links' nor 'edges'"));
        // Early d3 files have no ids, and their links count nodes from 0.
        boolean byIndex = root.under("nodes").stream()
                        .allMatch(node ->
                                node.child("id").isEmpty() && node.text().isEmpty())
                && links.children().stream().anyMatch(link -> !draft.has(id(link, "a link", "source", "from")));
        UnaryOperator<String> end = id -> byIndex && id.matches("[0-9]{1,9}") && Integer.parseInt(id) < ids.size()
                ? ids.get(Integer.parseInt(id))
                : id;
        boolean directed = root.textOf("directed").orElse("").matches("(?i)1|true");
        for (Element link : links.children()) {
            draft.edge(
                    end.apply(id(link, "a link", "source", "from")),
                    end.apply(id(link, "a link", "target", "to")),
                    directed,
                    link);
        }
        for (Element from : root.child("graph").orElse(root).under("demands")) {
            from.children()
                    .forEach(to ->
                            draft.demand(Line.withoutZeroFraction(from.name), Line.withoutZeroFraction(to.name), to));
        }
        return draft.finish("node-link JSON");
    }

    /** networkx's grids have pairs as ids, and pandas turns 7 into 7.0. */
    private static String id(Element owner, String what, String... keys) {
        List<Element> parts = owner.under(keys[0]);
        return parts.isEmpty()
                ? Line.withoutZeroFraction(owner.required(what, keys))
                : parts.stream().map(Element::text).collect(joining(","));
    }
}
