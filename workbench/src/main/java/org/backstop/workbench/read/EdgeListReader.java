package org.backstop.workbench.read;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Reads a list of links, one a line. */
final class EdgeListReader {
    private EdgeListReader() {}

    static NetworkFile read(String text) {
        Draft draft = new Draft();
        Set<String> ids = new TreeSet<>(Comparator.comparingInt(String::length).thenComparing(id -> id));
        for (Line line : Line.of(text, "#")) {
            List<String> words = line.words(2, "two switches");
            ids.addAll(words.subList(0, 2));
            draft.edge(words.get(0), words.get(1), false, line.element());
        }
        ids.forEach(id -> draft.node(id, new Element("", 1)));
        return draft.finish("edge list");
    }
}
