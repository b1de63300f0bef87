package org.backstop.formats.read;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads node-link JSON, as networkx of any age, d3 and TopoHub write it. */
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
                .orElseThrow(() -> OtherFormats.notANetwork(
                        OtherFormats.ofJson(root).orElse("JSON with 'nodes', but neither 'links' nor 'edges'")));
        boolean byIndex = countsNodes(root, links.children(), ids, draft);
        UnaryOperator<String> end = id -> byIndex && isIndex(id, ids) ? ids.get(Integer.parseInt(id)) : id;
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

    /** Whether links name their ends by position, as early d3 and networkx 1.x do, and not by id. */
    private static boolean countsNodes(Element root, List<Element> links, List<String> ids, Draft draft) {
        List<String> ends = new ArrayList<>();
        links.forEach(link ->
                Collections.addAll(ends, id(link, "a link", "source", "from"), id(link, "a link", "target", "to")));
        boolean strangers = !ends.stream().allMatch(draft::has);
        List<Element> nodes = root.under("nodes");
        if (nodes.stream()
                .allMatch(node -> node.child("id").isEmpty() && node.text().isEmpty())) {
            return strangers;
        }
        if (!ends.stream().allMatch(end -> isIndex(end, ids))
                || ends.stream().allMatch(end -> ids.get(Integer.parseInt(end)).equals(end))) {
            return false;
        }
        // Later versions write the graph's own data as an object, and an end exactly as they write its id.
        boolean old =
                root.child("graph").filter(graph -> graph.is(Element.Form.LIST)).isPresent()
                        || (root.child("multigraph").isPresent()
                                && nodes.stream().allMatch(node -> isQuoted(node, "id"))
                                && links.stream().noneMatch(link -> isQuoted(link, "source")));
        if (old || strangers) {
            draft.assume("Links name their ends by position in the list of nodes, as networkx 1.x writes them.");
        } else {
            draft.assume("Links were read as naming their ends by id. If networkx 1.x wrote the file, they count "
                    + "positions instead; say so by making 'graph' a list.");
        }
        return old || strangers;
    }

    private static boolean isIndex(String end, List<String> ids) {
        return end.matches("[0-9]{1,9}") && Integer.parseInt(end) < ids.size();
    }

    private static boolean isQuoted(Element owner, String key) {
        return owner.child(key).filter(value -> value.is(Element.Form.QUOTED)).isPresent();
    }

    /** networkx's grids have pairs as ids, and pandas turns 7 into 7.0. */
    private static String id(Element owner, String what, String... keys) {
        List<Element> parts = owner.under(keys[0]);
        return parts.isEmpty()
                ? Line.withoutZeroFraction(owner.required(what, keys))
                : parts.stream().map(Element::text).collect(joining(","));
    }
}
