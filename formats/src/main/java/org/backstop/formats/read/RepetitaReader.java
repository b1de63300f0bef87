package org.backstop.formats.read;

import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Traffic;

/** Reads the graphs and demands of REPETITA and DEFO, which count nodes from 0 and use kbit/s and microseconds. */
final class RepetitaReader {
    static final Pattern GRAPH = Pattern.compile("(?im)^[ \\t]*+NODES[ \\t]++[0-9]++\\s++label\\b");
    static final Pattern DEMANDS = Pattern.compile("(?im)^[ \\t]*+DEMANDS[ \\t]++[0-9]++\\s++label\\b");

    private static final String RATE_UNIT = "kbit/s";

    private final Iterator<Line> lines;
    private int nodes;

    private RepetitaReader(String text) {
        lines = Line.of(text, "").iterator();
    }

    static NetworkFile graph(String text) {
        RepetitaReader reader = new RepetitaReader(text);
        Draft draft = new Draft();
        draft.units(RATE_UNIT, "us");
        reader.section("NODES", "label x y", (line, words) -> {
            int size = words.size();
            Element node = line.element().put("label", String.join(" ", words.subList(0, size - 2)));
            // Nodes whose place is not known stand at the origin.
            if (!words.subList(size - 2, size).stream().allMatch(word -> word.matches("0(\\.0*)?"))) {
                node.put("longitude", words.get(size - 2)).put("latitude", words.get(size - 1));
            }
            draft.node(String.valueOf(reader.nodes++), node);
        });
        String form = "label src dest weight bw delay";
        reader.section(
                "EDGES",
                form,
                (line, words) -> draft.edge(
                        line.wholeNumber(words.get(1), form),
                        line.wholeNumber(words.get(2), form),
                        true,
                        line.element()
                                .put("weight", words.get(3))
                                .put("bw", words.get(4))
                                .put("delay", words.get(5))));
        reader.end();
        return draft.finish("REPETITA graph");
    }

    static Traffic demands(String text, Network network, Consumer<String> assume) {
        RepetitaReader reader = new RepetitaReader(text);
        Demands demands = new Demands(RATE_UNIT);
        Function<Element, String> end = Demands.byPosition(network);
        String form = "label src dest bw";
        reader.section(
                "DEMANDS",
                form,
                (line, words) -> demands.add(
                        end.apply(line.element().withText(line.wholeNumber(words.get(1), form))),
                        end.apply(line.element().withText(line.wholeNumber(words.get(2), form))),
                        new Element("bw", line.number).withText(words.get(3))));
        reader.end();
        assume.accept("REPETITA's demands count the network's switches from 0.");
        return demands.finish(assume);
    }

    /** A line with the name and a count, a line of headings, and so many entries. */
    private void section(String name, String headings, BiConsumer<Line, List<String>> entry) {
        String form = name + " and a count";
        Line first = next(form);
        if (!first.startsWith(name)) {
            throw first.unlike(form);
        }
        int count = Integer.parseInt(first.wholeNumber(first.words(2, form).get(1), form));
        Line header = next("the headings of " + name);
        if (!String.join(" ", header.words()).equalsIgnoreCase(headings)) {
            throw header.unlike("the headings '" + headings + "'");
        }
        int width = header.words().size();
        for (int i = 0; i < count; i++) {
            Line line = next("the last " + (count - i) + " of its " + count + " " + name);
            entry.accept(line, line.words(width, "'" + headings + "'"));
        }
    }

    private Line next(String what) {
        while (lines.hasNext()) {
            Line line = lines.next();
            if (!line.startsWith("#")) {
                return line;
            }
        }
        throw new BadInputException("read as REPETITA, it lacks " + what + "; is the file cut off?");
    }

    private void end() {
        lines.forEachRemaining(line -> {
            if (!line.startsWith("#")) {
                throw line.element().mistake("there are more entries than the count above them says");
            }
        });
    }
}
