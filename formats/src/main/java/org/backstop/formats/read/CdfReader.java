package org.backstop.formats.read;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.backstop.core.text.BadInputException;

/**
 * Reads the IEEE Common Data Format: a switch for each bus, named by its number, and a link for each branch. The counts
 * in the headings are often wrong, so a section ends at its -999.
 */
final class CdfReader {
    private CdfReader() {}

    static NetworkFile read(String text) {
        Draft draft = new Draft();
        Iterator<Line> lines = Line.of(text, "").iterator();
        section(lines, "BUS DATA", line -> {
            // A name may touch its number, which has the first four columns.
            String number = line.words().get(0).replaceFirst("(?<=[0-9])\\p{L}.*", "");
            draft.node(line.wholeNumber(number, "a bus, starting with its number"), line.element());
        });
        section(lines, "BRANCH DATA", line -> {
            String form = "a branch, starting with two bus numbers";
            List<String> words = line.words(2, form);
            draft.edge(
                    line.wholeNumber(words.get(0), form), line.wholeNumber(words.get(1), form), false, line.element());
        });
        draft.assume("Each bus is a switch named by its number, and each branch a link.");
        return draft.finish("IEEE Common Data Format");
    }

    private static void section(Iterator<Line> lines, String heading, Consumer<Line> row) {
        boolean inside = false;
        while (lines.hasNext()) {
            Line line = lines.next();
            if (!inside) {
                inside = line.startsWith(heading);
            } else if (line.startsWith("-999")) {
                return;
            } else {
                row.accept(line);
            }
        }
        throw new BadInputException(
                (inside ? heading + " does not end with -999" : "there is no " + heading) + "; is the file cut off?");
    }
}
