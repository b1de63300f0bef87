package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import java.util.List;

/** Reads SNDlib's native format, with the same meaning as {@link SndlibXmlReader}. */
final class SndlibTextReader {
    private static final CharMatcher BRACKET = CharMatcher.anyOf("()");

    private SndlibTextReader() {}

    static NetworkFile read(String text) {
        Draft draft = new Draft();
        Line heading = null;
        int depth = 0;
        for (Line line : Line.of(text, "#")) {
            List<String> words = new Line(line.number, BRACKET.replaceFrom(line.text, ' ')).words();
            int change =
                    CharMatcher.is('(').countIn(line.text) - CharMatcher.is(')').countIn(line.text);
            if (depth == 0 && change > 0 && words.size() == 1) {
                heading = line;
            } else if (depth == 0 && change != 0) {
                throw line.unlike("a section's name and '('");
            } else if (depth > 0 && !words.isEmpty()) {
                entry(draft, heading, line, words);
            }
            depth += change;
            if (depth < 0) {
                throw line.element().mistake("a bracket is closed that was never opened");
            }
        }
        if (depth > 0) {
            throw heading.element().mistake("this section's bracket is never closed; is the file cut off?");
        }
        return draft.finish("SNDlib native");
    }

    private static void entry(Draft draft, Line heading, Line line, List<String> words) {
        if (heading.startsWith("META")) {
            if (line.text.matches("(?i)\\s*unit\\s*=.*")) {
                SndlibXmlReader.useUnit(
                        draft, line.text.substring(line.text.indexOf('=') + 1).strip());
            }
        } else if (heading.startsWith("NODES")) {
            if (words.size() != 1 && words.size() != 3) {
                throw line.unlike("'NAME ( LONGITUDE LATITUDE )'");
            }
            Element place = words.size() == 1
                    ? line.element()
                    : line.element().put("longitude", words.get(1)).put("latitude", words.get(2));
            draft.node(words.get(0), place);
        } else if (heading.startsWith("LINKS")) {
            if (words.size() < 3) {
                throw line.unlike("'NAME ( SOURCE TARGET ) CAPACITY ...'");
            }
            draft.edge(words.get(1), words.get(2), false, line.element().put("capacity", Iterables.get(words, 3, "")));
        } else if (heading.startsWith("DEMANDS")) {
            if (words.size() < 5) {
                throw line.unlike("'NAME ( SOURCE TARGET ) UNIT VALUE ...'");
            }
            draft.demand(words.get(1), words.get(2), new Element("demand", line.number).withText(words.get(4)));
        }
    }
}
