package org.backstop.formats.read;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Grows a tree of elements for a parser, without recursion and within the limits. */
final class TreeBuilder {
    private final Element root = new Element("", 1);
    private final Deque<Element> open = new ArrayDeque<>(List.of(root));
    private final Map<String, String> names = new HashMap<>();
    private int count;

    /** Adds an element to the innermost open one. */
    Element leaf(String name, int line) {
        Limits.check(++count, Limits.VALUES, "values");
        Element element =
                new Element(names.size() < Limits.SWITCHES ? names.computeIfAbsent(name, n -> n) : name, line);
        open.element().add(element);
        return element;
    }

    Element open(String name, int line) {
        Limits.check(open.size(), Limits.DEPTH, "levels of nesting");
        open.push(leaf(name, line));
        return open.element();
    }

    Element close() {
        return open.pop();
    }

    /** The innermost element that is still open. */
    Optional<Element> unclosed() {
        return open.size() > 1 ? Optional.of(open.element()) : Optional.empty();
    }

    /** Its children are the top level of the document. */
    Element root() {
        return root;
    }
}
