package org.backstop.formats.read;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * A table as a spreadsheet saves it: any usual separator, perhaps a title above the header, and empty rows anywhere.
 */
final class Sheet {
    /** In this order, since a cell more often holds a comma than a tab. A space stands for any run of blanks. */
    static final String SEPARATORS = "\t;,| ";

    static final int MOST_TITLE_ROWS = 50;

    private static final int MOST_COLUMNS = 1000;
    private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|\\S++");

    private final char separator;
    private final List<Row> above;
    private final Row header;
    private final List<Row> rows;

    private Sheet(char separator, List<Row> above, Row header, List<Row> rows) {
        this.above = above;
        this.separator = separator;
        this.header = header;
        this.rows = rows;
    }

    /** The table under the first row whose cells, as {@linkplain Element#keyOf keys}, pass for a header. */
    static Optional<Sheet> find(String text, Predicate<List<String>> isHeader) {
        for (char separator : Lists.charactersOf(SEPARATORS)) {
            List<Row> above = new ArrayList<>();
            for (Line line : Iterables.limit(Line.of(text, ""), MOST_TITLE_ROWS)) {
                List<String> cells = headerCells(line, separator);
                if (isHeader.test(Lists.transform(cells, Element::keyOf))) {
                    List<Row> rows = rows(text, separator, line.number + 1);
                    return Optional.of(new Sheet(separator, above, new Row(line.number, cells), rows));
                }
                Row skipped = new Row(line.number, cells);
                if (!skipped.cells.isEmpty()
                        && !line.startsWith("#")
                        && !line.startsWith("%")
                        && !line.startsWith("sep=")) {
                    above.add(skipped);
                }
            }
        }
        return Optional.empty();
    }

    private static List<String> headerCells(Line line, char separator) {
        if (separator == ' ') {
            // A comment in prose that happens to hold the words "from" and "to" is no header.
            boolean prose = line.startsWith("#") || line.startsWith("%");
            return prose ? List.of() : words(line.text);
        }
        return Splitter.on(separator).trimResults(CharMatcher.anyOf("\" \t")).splitToList(line.text);
    }

    private static List<String> words(String text) {
        return WORD.matcher(text)
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .collect(toList());
    }

    /** The rows from a line on, without empty ones and comments. */
    static List<Row> rows(String text, char separator, int firstLine) {
        List<Row> rows = new ArrayList<>();
        AtomicLong values = new AtomicLong();
        Consumer<Row> keep = row -> {
            Limits.check(row.cells.size(), MOST_COLUMNS, "columns in line " + row.line);
            Limits.check(values.addAndGet(row.cells.size()), Limits.VALUES, "values");
            if (!row.cells.isEmpty()) {
                rows.add(row);
            }
        };
        // This also checks the length of every line, before the parser sees it.
        for (Line line : Line.of(text, separator == ' ' ? "#" : "")) {
            if (separator == ' ' && line.number >= firstLine && !line.startsWith("%")) {
                keep.accept(new Row(line.number, words(line.text)));
            }
        }
        if (separator != ' ') {
            parse(text.lines().skip(firstLine - 1L).collect(joining("\n")), separator, firstLine, keep);
        }
        return rows;
    }

    private static void parse(String body, char separator, int firstLine, Consumer<Row> keep) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .setCommentMarker('#')
                .build();
        int line = firstLine;
        try (CSVParser parser = format.parse(new StringReader(body))) {
            for (CSVRecord record : parser) {
                int comments = record.hasComment() ? 1 + CharMatcher.is('\n').countIn(record.getComment()) : 0;
                keep.accept(new Row(line + comments, record.toList()));
                line = firstLine + (int) parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                            "a quote is not closed, or text follows it; inside a quoted cell, write \"\"", e)
                    .at("line " + line);
        }
    }

    /** Says that a title was skipped, and refuses a file in which the table is only one section of several. */
    void checkTitle(Consumer<String> assume) {
        long data = above.stream()
                .filter(row -> row.cells.size() > 2 && row.cells.stream().anyMatch(Quantity::isNumber))
                .filter(row ->
                        row.cells.size() == Iterables.getLast(above).cells.size())
                .count();
        if (data > 2) {
            throw header.element()
                    .mistake("another table stands above this header, so the file seems to be of a format that is "
                            + "not read; if this table is all that counts, remove the rest");
        }
        if (!above.isEmpty()) {
            assume.accept("What stands above line " + header.line + " was taken for a title.");
        }
    }

    /** Whether any other row, above or below the header, has a cell that passes the test. */
    boolean anyCell(Predicate<String> test) {
        return Stream.concat(above.stream(), rows.stream())
                .filter(row -> !row.cells.equals(header.cells))
                .anyMatch(row -> row.cells.stream().anyMatch(test));
    }

    boolean isMatrix() {
        return TrafficMatrix.standsUnder(header, rows);
    }

    List<String> columns() {
        return header.cells;
    }

    /**
     * Hands over each row, with a child for each cell that is not empty.
     *
     * @param numeric tells by a column's key whether it holds numbers, which are brought into one notation
     */
    void forEach(Predicate<String> numeric, Consumer<Element> action) {
        List<String> keys = header.cells.stream().map(Element::keyOf).collect(toList());
        for (int i = 0; i < keys.size(); i++) {
            if (!keys.get(i).isEmpty() && keys.indexOf(keys.get(i)) < i) {
                throw header.element()
                        .mistake("two columns are named " + Names.quote(header.cells.get(i)) + "; remove one");
            }
        }
        int[] numbers = IntStream.range(0, keys.size())
                .filter(i -> numeric.test(keys.get(i)))
                .toArray();
        Notation notation = new Notation(separator);
        rows.forEach(row -> Arrays.stream(numbers).forEach(i -> notation.observe(row.cell(i))));
        for (Row row : rows) {
            // Exports that were joined repeat their header.
            if (!row.cells.equals(header.cells)) {
                action.accept(row.element().here(() -> values(row, numbers, notation)));
            }
        }
    }

    private Element values(Row row, int[] numbers, Notation notation) {
        if (row.cells.size() > header.cells.size()) {
            throw new BadInputException("it has " + row.cells.size() + " cells under " + header.cells.size()
                    + " headings; put quotes round a cell that holds a "
                    + (separator == ' ' ? "space" : "'" + separator + "'"));
        }
        Element values = row.element();
        for (int i = 0; i < row.cells.size(); i++) {
            if (!row.cell(i).isEmpty() && !header.cell(i).isEmpty()) {
                values.put(
                        header.cell(i),
                        Arrays.binarySearch(numbers, i) >= 0 ? notation.plain(row.cell(i)) : row.cell(i));
            }
        }
        return values;
    }

    /** Trimmed cells, without empty ones at the end. */
    static final class Row {
        final int line;
        final List<String> cells;

        Row(int line, List<String> cells) {
            int size = cells.size();
            while (size > 0 && cells.get(size - 1).isBlank()) {
                size--;
            }
            this.line = line;
            this.cells = cells.stream().limit(size).map(String::strip).collect(toImmutableList());
        }

        String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }

        Element element() {
            return new Element("", line);
        }
    }
}
