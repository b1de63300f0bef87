package org.backstop.formats.read;

import com.google.common.collect.Ordering;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/**
 * Reads Graphviz DOT. A node whose {@code type}, {@code function} or {@code role} is {@code host} is a host.
 *
 * <p>JGraphT's importer will not do: without a word it loses the edges of {@code a -- {b c}} to nodes that were named
 * before, and it tells neither whether a graph is strict nor whether it is directed.
 */
final class DotReader {
    static final Pattern GRAPH = Pattern.compile(
            "(?im)(?:^|\\*/)[ \\t]*+(?:strict\\s++)?(?:di)?graph\\b\\s*+(?:\"[^\"]{0,500}+\"|[^\\s{\\[]{1,500}+)?\\s*+"
                    + "(?://.{0,500}+\\s*+)?\\{");

    private static final Predicate<String> NODE_KEY = Pattern.compile(
                    "label|name|type|function|role|ip|mac|pos|x|y|lat(itude)?|lon(g|gitude)?|lng")
            .asMatchPredicate();

    private final DotTokens tokens;
    private final Map<String, Item> nodes = new LinkedHashMap<>();
    private final List<Item> edges = new ArrayList<>();
    private final Map<List<String>, Item> strictEdges = new HashMap<>();
    private final Map<String, Set<String>> subgraphs = new HashMap<>();
    private final Draft draft = new Draft();
    private boolean strict;
    private boolean directed;
    private long values;
    private int zeros;

    /** A node or an edge. Later statements may add to its attributes. */
    private static final class Item {
        final List<String> ids;
        final int line;
        final Map<String, Element> attributes;

        Item(List<String> ids, int line, Map<String, Element> defaults) {
            this.ids = ids;
            this.line = line;
            this.attributes = new LinkedHashMap<>(defaults);
        }
    }

    /** A graph or subgraph while it is read. */
    private static final class Scope {
        final Map<String, Element> nodeDefaults = new LinkedHashMap<>();
        final Map<String, Element> edgeDefaults = new LinkedHashMap<>();
        final Set<String> members = new LinkedHashSet<>();
        int depth;
    }

    private DotReader(String text) {
        tokens = new DotTokens(text);
    }

    static NetworkFile read(String text) {
        DotReader reader = new DotReader(text);
        reader.graph();
        reader.nodes.values().forEach(reader::draftNode);
        reader.edges.forEach(reader::draftEdge);
        if (reader.zeros > 0) {
            reader.draft.assume("Weights and costs of 0 were read as metric 1: " + reader.zeros + ".");
        }
        return reader.draft.finish("Graphviz DOT");
    }

    private void graph() {
        strict = tokens.skip("strict");
        directed = tokens.skip("digraph");
        if (!directed) {
            tokens.expect("graph");
        }
        if (!tokens.at("{")) {
            tokens.id("the graph's name");
        }
        body(new Scope());
        tokens.skip(";");
        if (!tokens.atEnd()) {
            throw tokens.unlike("the end, since a network file holds exactly one graph");
        }
    }

    private void body(Scope scope) {
        tokens.expect("{");
        while (!tokens.skip("}")) {
            count(1);
            if (tokens.skip("node")) {
                scope.nodeDefaults.putAll(attributes(NODE_KEY));
            } else if (tokens.skip("edge")) {
                scope.edgeDefaults.putAll(attributes(DotReader::isLinkKey));
            } else if (tokens.skip("graph")) {
                attributes(key -> false);
            } else {
                statement(scope);
            }
            tokens.skip(";");
        }
    }

    /** A setting of the graph, nodes with their attributes, or a chain of edges. */
    private void statement(Scope scope) {
        int line = tokens.line();
        String first = atSubgraph() ? null : tokens.id("a node, an edge or '}'");
        if (first != null && tokens.skip("=")) {
            tokens.id("a value");
            return;
        }
        List<Collection<String>> chain = new ArrayList<>();
        chain.add(first == null ? subgraph(scope) : nodeList(first, line, scope));
        while (tokens.skip("--") || tokens.skip("->")) {
            chain.add(atSubgraph() ? subgraph(scope) : nodeList(tokens.id("a node"), line, scope));
        }
        Map<String, Element> given = attributes(chain.size() == 1 ? NODE_KEY : DotReader::isLinkKey);
        if (chain.size() == 1 && first != null) {
            chain.get(0).forEach(id -> nodes.get(id).attributes.putAll(given));
        }
        for (int i = 1; i < chain.size(); i++) {
            count(Math.max(0, chain.get(i - 1).size() - 1));
            for (String from : chain.get(i - 1)) {
                chain.get(i).forEach(to -> edge(List.of(from, to), line, scope, given));
            }
        }
    }

    private static boolean isLinkKey(String key) {
        return key.equals("dir") || LinkKeys.knows(key);
    }

    private boolean atSubgraph() {
        return tokens.at("subgraph") || tokens.at("{");
    }

    private Collection<String> subgraph(Scope outer) {
        String name = tokens.skip("subgraph") && !tokens.at("{") ? tokens.id("the subgraph's name") : null;
        Scope scope = new Scope();
        scope.depth = outer.depth + 1;
        Limits.check(scope.depth, Limits.DEPTH, "levels of nesting");
        scope.nodeDefaults.putAll(outer.nodeDefaults);
        scope.edgeDefaults.putAll(outer.edgeDefaults);
        body(scope);
        count(2 + scope.members.size());
        outer.members.addAll(scope.members);
        if (name == null) {
            return scope.members;
        }
        Set<String> all = subgraphs.computeIfAbsent(name, key -> new LinkedHashSet<>());
        all.addAll(scope.members);
        return all;
    }

    /** Ports are passed over, since they are numbered anew. */
    private List<String> nodeList(String first, int line, Scope scope) {
        List<String> ids = new ArrayList<>(1);
        for (String id = first; id != null; id = tokens.skip(",") ? tokens.id("a node") : null) {
            while (tokens.skip(":")) {
                tokens.id("a port");
            }
            count(1);
            Item node = nodes.computeIfAbsent(id, key -> new Item(List.of(key), line, scope.nodeDefaults));
            Limits.check(nodes.size(), Limits.SWITCHES, "switches");
            ids.addAll(node.ids);
            scope.members.addAll(node.ids);
        }
        return ids;
    }

    private void edge(List<String> ends, int line, Scope scope, Map<String, Element> given) {
        Item fresh = new Item(ends, line, scope.edgeDefaults);
        // A strict graph has one edge between two nodes, however often it is named.
        Item edge = strict
                ? strictEdges.computeIfAbsent(
                        directed ? ends : Ordering.natural().sortedCopy(ends), key -> fresh)
                : fresh;
        edge.attributes.putAll(given);
        count(1 + edge.attributes.size());
        if (edge == fresh) {
            edges.add(edge);
            Limits.check(edges.size(), Limits.LINKS, "links");
        }
    }

    /** The wanted ones of all lists in brackets that come next, by key. */
    private Map<String, Element> attributes(Predicate<String> wanted) {
        Map<String, Element> found = new LinkedHashMap<>();
        while (tokens.skip("[")) {
            while (!tokens.skip("]")) {
                count(1);
                int line = tokens.line();
                Element attribute = new Element(tokens.id("an attribute or ']'"), line);
                tokens.expect("=");
                attribute.withText(tokens.id("a value"));
                if (wanted.test(attribute.key())) {
                    found.put(attribute.key(), attribute);
                }
                if (!tokens.skip(",")) {
                    tokens.skip(";");
                }
            }
        }
        return found;
    }

    private void count(int more) {
        values += more;
        Limits.check(values, Limits.VALUES, "values");
    }

    private void draftNode(Item item) {
        String id = item.ids.get(0);
        Element node = new Element("", item.line);
        // An id is what people call the node, and its label a caption; but programs number their nodes.
        item.attributes.forEach((key, value) -> {
            if (!key.matches("label|name") || id.matches("n?[0-9]+")) {
                node.add(value);
            }
        });
        if (node.textOf("type", "function", "role").orElse("").equalsIgnoreCase("host")) {
            draft.host(id, node);
        } else {
            draft.node(id, node);
        }
    }

    private void draftEdge(Item item) {
        Element link = new Element("", item.line);
        item.attributes.forEach((key, value) -> {
            // To Graphviz a weight of 0 only lets an edge bend.
            if ((key.equals("weight") || key.equals("cost")) && value.text().matches("0(\\.0*)?")) {
                zeros++;
            } else {
                link.add(value);
            }
        });
        String arrows = Names.fold(link.textOf("dir").orElse(""));
        int tail = arrows.equals("back") ? 1 : 0;
        draft.edge(item.ids.get(tail), item.ids.get(1 - tail), directed && !arrows.matches("both|none"), link);
    }
}
