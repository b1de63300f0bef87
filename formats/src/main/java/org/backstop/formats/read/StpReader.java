package org.backstop.formats.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads a Steiner tree instance in the STP format of SteinLib and PACE. Edge weights are metrics. */
final class StpReader {
    private final Draft draft = new Draft();
    private final Map<String, Element> nodes = new LinkedHashMap<>();
    private String section = "";
    private int edgesLeft;

    private StpReader() {}

    static NetworkFile read(String text) {
        StpReader reader = new StpReader();
        Line.of(text, "#").forEach(reader::take);
        if (!reader.section.isEmpty()) {
            throw new BadInputException(
                    "the section " + Names.quote(reader.section) + " has no END; is the file cut off?");
        }
        if (reader.edgesLeft != 0) {
            throw new BadInputException(
                    "the number after 'Edges' differs from the edges listed by " + Math.abs(reader.edgesLeft));
        }
        reader.nodes.forEach(reader.draft::node);
        return reader.draft.finish("STP");
    }

    private void take(Line line) {
        String keyword = Names.fold(line.words(1, "a keyword").get(0));
        if (keyword.equals("section")) {
            section = Names.fold(line.words(2, "SECTION and a name").get(1));
        } else if (keyword.equals("end")) {
            section = "";
        } else if (section.equals("graph")) {
            graph(keyword, line);
        } else if (section.equals("terminals") && keyword.equals("t")) {
            draft.terminal(line.element().withText(number(line, 1, "T and a node")));
        } else if (section.equals("coordinates") && keyword.equals("dd")) {
            List<String> words = line.words(4, "DD, a node, x and y");
            nodes.getOrDefault(words.get(1), line.element())
                    .put("x", words.get(2))
                    .put("y", words.get(3));
        }
    }

    private void graph(String keyword, Line line) {
        if (keyword.equals("nodes") && nodes.isEmpty()) {
            int count = Integer.parseInt(number(line, 1, "Nodes and a count"));
            Limits.check(count, Limits.SWITCHES, "switches");
            IntStream.rangeClosed(1, count).forEach(n -> nodes.put(String.valueOf(n), line.element()));
        } else if (keyword.equals("edges") || keyword.equals("arcs")) {
            edgesLeft += Integer.parseInt(number(line, 1, "Edges and a count"));
        } else if (keyword.equals("e") || keyword.equals("a")) {
            String form = "E, two nodes and a weight";
            Element values = line.element().put("weight", line.words(4, form).get(3));
            draft.edge(number(line, 1, form), number(line, 2, form), keyword.equals("a"), values);
            edgesLeft--;
        } else {
            throw line.unlike("Nodes, Edges, E or END");
        }
    }

    private static String number(Line line, int index, String form) {
        return line.wholeNumber(line.words(index + 1, form).get(index), form);
    }
}
