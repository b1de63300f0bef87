package org.backstop.core.text;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Rows under named columns, printed as aligned text, JSON or CSV. A cell is a string, number, boolean, list or null.
 */
public final class Table {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final List<String> columns;
    private final List<List<Object>> rows = new ArrayList<>();

    /** Column names are JSON keys in camel case; the text form prints {@code maxDelay} as {@code MAX DELAY}. */
    public Table(String... columns) {
        this.columns = ImmutableList.copyOf(columns);
    }

    /** Appends a row with one cell per column. */
    public Table add(Object... cells) {
        checkArgument(cells.length == columns.size(), "%s cells for %s columns", cells.length, columns.size());
        rows.add(Arrays.asList(cells.clone()));
        return this;
    }

    public List<String> columns() {
        return columns;
    }

    public List<List<Object>> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** A copy that lacks one column. */
    public Table without(String column) {
        int index = columns.indexOf(column);
        Table narrow = new Table(columns.stream().filter(c -> !c.equals(column)).toArray(String[]::new));
        rows.forEach(row -> narrow.add(IntStream.range(0, row.size())
                .filter(i -> i != index)
                .mapToObj(row::get)
                .toArray()));
        return narrow;
    }

    /** An array with one object per row. */
    public ArrayNode toJson() {
        ArrayNode array = JSON.createArrayNode();
        for (List<Object> row : rows) {
            ObjectNode object = array.addObject();
            for (int i = 0; i < columns.size(); i++) {
                object.set(columns.get(i), JSON.valueToTree(plain(row.get(i))));
            }
        }
        return array;
    }

    /** RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
    public String toCsv() {
        StringBuilder csv = new StringBuilder();
        csv.append(columns.stream().map(Table::csvCell).collect(joining(",", "", "\r\n")));
        rows.forEach(row -> csv.append(row.stream().map(Table::csvCell).collect(joining(",", "", "\r\n"))));
        return csv.toString();
    }

    /** Aligned columns under a header, without a final line break. */
    public String toText() {
        List<List<String>> lines = new ArrayList<>();
        lines.add(Lists.transform(
                columns, c -> c.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toUpperCase(Locale.ROOT)));
        rows.forEach(row ->
                lines.add(row.stream().map(cell -> Names.printable(text(cell))).collect(toList())));
        int[] widths = new int[columns.size()];
        lines.forEach(line ->
                Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
        return lines.stream()
                .map(line -> IntStream.range(0, widths.length)
                        .mapToObj(i -> Strings.padEnd(line.get(i), widths[i], ' '))
                        .collect(joining("  "))
                        .stripTrailing())
                .collect(joining("\n"));
    }

    private static Object plain(Object cell) {
        if (cell instanceof Collection) {
            return ((Collection<?>) cell).stream().map(Table::plain).collect(toList());
        }
        if (cell instanceof Double && !Double.isFinite((Double) cell)) {
            return null;
        }
        return cell == null || cell instanceof Number || cell instanceof Boolean ? cell : cell.toString();
    }

    private static String text(Object cell) {
        Object value = plain(cell);
        if (value instanceof Collection) {
            return ((Collection<?>) value).stream().map(Table::text).collect(joining(", "));
        }
        if (value instanceof Double) {
            BigDecimal rounded = BigDecimal.valueOf((Double) value).setScale(4, RoundingMode.HALF_UP);
            return rounded.stripTrailingZeros().toPlainString();
        }
        return value == null ? "-" : value.toString();
    }

    private static String csvCell(Object cell) {
        String text = plain(cell) == null ? "" : text(cell);
        if (!(cell instanceof Number) && !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0) {
            text = "'" + text;
        }
        return text.matches("[^\",;\r\n]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
