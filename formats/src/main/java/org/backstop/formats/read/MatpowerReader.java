package org.backstop.formats.read;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads the bus and branch matrices of a MATPOWER or PYPOWER case. The case is not run, so they must be literals. */
final class MatpowerReader {
    /** The line that opens a matrix. */
    static final Pattern MATRIX = Pattern.compile("(?im)^[ \\t]*+(?:\\w{1,30}\\.|\\w{1,30}\\[[\"'])?(bus|branch)"
            + "(?:[\"']\\])?[ \\t]*+=[ \\t]*+(?:array\\()?\\[");

    private static final int STATUS = 10;
    private static final Splitter CELLS =
            Splitter.on(CharMatcher.anyOf(" \t,[]")).omitEmptyStrings();

    private final Draft draft = new Draft();
    private final Set<String> finished = new HashSet<>();
    private final List<String> row = new ArrayList<>();
    private String matrix;
    private int depth;
    private int outOfService;

    private MatpowerReader() {}

    static NetworkFile read(String text) {
        MatpowerReader reader = new MatpowerReader();
        Line.of(text, "%#").forEach(reader::take);
        for (String wanted : List.of("bus", "branch")) {
            if (!reader.finished.contains(wanted)) {
                throw new BadInputException("there is no whole " + wanted + " matrix; is the file cut off?");
            }
        }
        reader.draft.assume("Each bus is a switch named by its number, and each branch a link.");
        if (reader.outOfService > 0) {
            reader.draft.assume("Branches that are out of service were left out: " + reader.outOfService + ".");
        }
        return reader.draft.finish("MATPOWER");
    }

    private void take(Line line) {
        String rest = line.text;
        if (depth == 0) {
            Matcher start = MATRIX.matcher(rest);
            if (!start.lookingAt()) {
                return;
            }
            matrix = Names.fold(start.group(1));
            if (finished.contains(matrix)) {
                throw line.element().mistake("the " + matrix + " matrix is set twice; save the case with savecase");
            }
            rest = rest.substring(start.end());
            depth = 1;
        }
        int continued = rest.indexOf("...");
        int end = continued < 0 ? rest.length() : continued;
        int from = 0;
        for (int i = 0; i < end && depth > 0; i++) {
            char c = rest.charAt(i);
            depth += c == '[' ? 1 : c == ']' ? -1 : 0;
            if (c == ';' || c == ']') {
                append(rest.substring(from, i));
                endRow(line);
                from = i + 1;
            }
        }
        if (depth == 0) {
            finished.add(matrix);
            return;
        }
        append(rest.substring(from, end));
        if (continued < 0) {
            endRow(line);
        }
    }

    private void append(String cells) {
        Iterables.addAll(row, Iterables.limit(CELLS.split(cells), STATUS + 1 - row.size()));
    }

    private void endRow(Line line) {
        if (row.isEmpty()) {
            return;
        }
        String form = "a " + matrix + ", starting with " + (matrix.equals("bus") ? "its number" : "two bus numbers");
        if (matrix.equals("bus")) {
            draft.node(line.wholeNumber(row.get(0), form), line.element());
        } else if (row.size() > STATUS
                && Quantity.PLAIN.of(new Element("status", line.number).withText(row.get(STATUS))) == 0) {
            outOfService++;
        } else {
            draft.edge(
                    line.wholeNumber(row.get(0), form),
                    line.wholeNumber(Iterables.get(row, 1, ""), form),
                    false,
                    line.element());
        }
        row.clear();
    }
}
