package org.backstop.formats.read;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/** Reads a list of links, one a line: a table with a header, or bare pairs with perhaps a metric. */
final class EdgeListReader {
    private static final Pattern NETWORKX_DATA = Pattern.compile("'(\\w{1,40})': '?([^,'{}]{1,80})");
    private static final String[] IN_SERVICE = {"active", "inservice"};
    private static final String MATRIX = "a matrix, which is read only after --traffic";

    private final Draft draft = new Draft();
    private final List<List<String>> pairs = new ArrayList<>();
    private final List<Element> links = new ArrayList<>();

    private EdgeListReader() {}

    static NetworkFile read(String text) {
        EdgeListReader reader = new EdgeListReader();
        Optional<Sheet> sheet =
                Sheet.find(text, keys -> EndColumns.among(keys).isPresent()).filter(EdgeListReader::hasHeader);
        sheet.ifPresentOrElse(reader::table, () -> reader.bare(text));
        reader.fill();
        return reader.draft.finish(sheet.isPresent() ? "table of links" : "edge list");
    }

    private static EndColumns ends(Sheet sheet) {
        return EndColumns.among(Lists.transform(sheet.columns(), Element::keyOf))
                .orElseThrow();
    }

    /** A line such as {@code node1 node2} is a link if it has a metric, or if other lines name these switches too. */
    private static boolean hasHeader(Sheet sheet) {
        EndColumns ends = ends(sheet);
        List<String> columns = sheet.columns();
        if (!ends.couldBeNames) {
            return true;
        }
        if (columns.size() > 2) {
            return !isTrait(columns.get(2));
        }
        return sheet.anyCell(cell -> true) && !sheet.anyCell(cell -> ends.has(Element.keyOf(cell)));
    }

    private static boolean isTrait(String cell) {
        return cell.matches("(?s)\\{.*|[+-]?[.,]?[0-9][0-9.,eE+-]*");
    }

    private void table(Sheet sheet) {
        EndColumns ends = ends(sheet);
        if (ends.couldBeNames && sheet.isMatrix()) {
            throw OtherFormats.notANetwork(MATRIX);
        }
        sheet.checkTitle(draft::assume);
        List<Element> idle = new ArrayList<>();
        sheet.forEach(LinkKeys::knows, row -> {
            if (row.textOf(IN_SERVICE).orElse("").matches("(?i)false|no|0")) {
                idle.add(row);
            } else {
                add(row.required("a link", ends.from), row.required("a link", ends.to), row);
            }
        });
        if (!idle.isEmpty()) {
            draft.assume("Links that are out of service were left out: " + idle.size() + ".");
        }
        Set<String> unused = new LinkedHashSet<>(sheet.columns());
        unused.removeIf(name -> {
            String key = Element.keyOf(name);
            return name.isEmpty()
                    || ends.has(key)
                    || LinkKeys.knows(key)
                    || List.of(IN_SERVICE).contains(key);
        });
        if (!unused.isEmpty()) {
            draft.assume("These columns were not used: " + Sentences.some(unused) + ".");
        }
    }

    private void bare(String text) {
        char separator = separator(text);
        List<Sheet.Row> all = Sheet.rows(text, separator, 1);
        List<Sheet.Row> rows = withoutHeading(all);
        if (isMatrix(all, rows)) {
            throw OtherFormats.notANetwork(MATRIX);
        }
        checkFirstRow(rows);
        Notation notation = new Notation(separator);
        rows.forEach(row -> notation.observe(row.cell(2)));
        for (Sheet.Row row : rows) {
            Element values = row.element();
            String third = values.here(() -> notation.plain(row.cell(2)));
            if (third.startsWith("{")) {
                NETWORKX_DATA
                        .matcher(String.join(" ", row.cells))
                        .results()
                        .forEach(data -> values.put(data.group(1), data.group(2)));
            } else if (row.cells.size() == 3 && Quantity.isNumber(third)) {
                values.put("third column", third).put("metric", third);
            } else if (row.cells.size() != 2) {
                throw unreadable(row);
            }
            if (row.cell(0).isEmpty() || row.cell(1).isEmpty()) {
                throw unreadable(row);
            }
            add(row.cell(0), row.cell(1), values);
        }
        if (links.stream().anyMatch(link -> link.child("thirdcolumn").isPresent())) {
            draft.assume("There is no header, so the third column was named 'metric'.");
        }
    }

    private BadInputException unreadable(Sheet.Row row) {
        String found = Names.quote(String.join(" ", row.cells));
        return row.element()
                .mistake(
                        links.isEmpty()
                                ? "no known format starts with " + found + "; " + OtherFormats.NETWORKS
                                : "expected two switches and perhaps a metric, not " + found
                                        + "; put quotes round names with spaces, and name further columns in a header");
    }

    /** The separator that every line has, of the last few: a title may lack it. */
    private static char separator(String text) {
        List<String> sample = new ArrayList<>();
        Iterables.limit(Line.of(text, "#%{"), 20).forEach(line -> sample.add(line.text.strip()));
        List<String> last = sample.subList(sample.size() / 2, sample.size());
        return (char) Sheet.SEPARATORS
                .chars()
                // "a b 2,5" has a decimal comma.
                .filter(c -> last.stream()
                        .allMatch(line -> line.indexOf(c) >= 0
                                && !(c == ',' && line.matches("[^\\s,]++ ++[^\\s,]++ ++\\d++,\\d++"))))
                .filter(c -> c != '\t' || last.stream().allMatch(line -> !line.contains("\t\t")))
                .findFirst()
                .orElse(' ');
    }

    /** Drops what stands above the links, where there is no doubt that it is no link. */
    private List<Sheet.Row> withoutHeading(List<Sheet.Row> rows) {
        Predicate<Sheet.Row> numbered = row -> Quantity.isNumber(row.cell(0)) && Quantity.isNumber(row.cell(1));
        int first = Iterables.indexOf(rows, numbered::test);
        if (first > 0
                && first <= 3
                && rows.size() > first + 1
                && rows.stream().skip(first).allMatch(numbered)
                && rows.stream()
                        .limit(first)
                        .noneMatch(row -> row.cells.size() > 1
                                && row.cells.size() < 4
                                && (Quantity.isNumber(row.cell(0)) || Quantity.isNumber(row.cell(1))))) {
            return skip(rows, first, "a heading, since all other switches are numbers");
        }
        if (rows.size() < 3) {
            return rows;
        }
        Sheet.Row top = rows.get(0);
        Set<String> others = new HashSet<>();
        rows.stream().skip(1).forEach(row -> Collections.addAll(others, row.cell(0), row.cell(1)));
        if (top.cells.equals(List.of(String.valueOf(others.size()), String.valueOf(rows.size() - 1)))
                && !(others.contains(top.cell(0)) && others.contains(top.cell(1)))) {
            return skip(rows, 1, "the counts of switches and links");
        }
        boolean title = top.cells.stream().noneMatch(others::contains)
                && top.cells.size() != 2
                && !isTrait(top.cell(2))
                && rows.get(1).cells.size() <= 3
                && top.cells.size() != rows.get(1).cells.size();
        return title ? skip(rows, 1, "a title") : rows;
    }

    /** By the names in its first row, or else by the shape of what stands under any heading. */
    private static boolean isMatrix(List<Sheet.Row> all, List<Sheet.Row> body) {
        if (all.size() > 3 && TrafficMatrix.standsUnder(all.get(0), all.subList(1, all.size()))) {
            return true;
        }
        int width = body.size() < 2 ? 0 : body.get(1).cells.size();
        return width > 3
                && (width == body.size() || width == body.size() - 1)
                && Quantity.isNumber(body.get(1).cell(1));
    }

    /** Refuses a first row that may as well be a header with unknown names. */
    private static void checkFirstRow(List<Sheet.Row> rows) {
        if (rows.size() < 2) {
            return;
        }
        Sheet.Row top = rows.get(0);
        int width = rows.get(1).cells.size();
        Set<String> names = Set.copyOf(List.of(Names.fold(top.cell(0)), Names.fold(top.cell(1))));
        boolean alone = rows.stream()
                .skip(1)
                .filter(row -> !row.cells.equals(top.cells))
                .noneMatch(row -> names.contains(Names.fold(row.cell(0))) || names.contains(Names.fold(row.cell(1))));
        if (alone
                && top.cells.size() == width
                && width > 1
                && !rows.get(1).cells.equals(top.cells)
                && top.cells.stream().limit(3).noneMatch(EdgeListReader::isTrait)
                && (width == 2 || rows.get(1).cells.stream().anyMatch(EdgeListReader::isTrait))) {
            throw top.element()
                    .mistake(Names.quote(String.join(" ", top.cells))
                            + " could be a header with unknown names, or a link that no other link touches; name the "
                            + "columns of the two ends 'source' and 'target', in this line or in a new one above it");
        }
    }

    private List<Sheet.Row> skip(List<Sheet.Row> rows, int count, String what) {
        draft.assume("What stands above line " + rows.get(count).line + " was taken for " + what + ".");
        return rows.subList(count, rows.size());
    }

    private void add(String from, String to, Element values) {
        Limits.check(links.size() + 1, Limits.LINKS, "links");
        pairs.add(List.of(from, to));
        links.add(values);
    }

    /** Names are typed again in every line, so two that differ in letter case alone are one switch. */
    private void fill() {
        Map<String, String> spellings = new LinkedHashMap<>();
        Set<String> strays = new TreeSet<>();
        for (String name : Iterables.concat(pairs)) {
            if (!spellings.computeIfAbsent(Names.fold(name), key -> name).equals(name)) {
                strays.add(Names.quote(name));
            }
        }
        if (!strays.isEmpty()) {
            draft.assume("Names that differ in letter case alone are one switch: "
                    + String.join(", ", Iterables.limit(strays, 5)) + ".");
        }
        List<String> ids = new ArrayList<>(spellings.keySet());
        if (ids.stream().allMatch(id -> id.matches("[0-9]{1,9}"))) {
            ids.sort(Comparator.comparing(Integer::valueOf));
        }
        ids.forEach(id -> draft.node(id, new Element("", 1).put("name", spellings.get(id))));
        pairs.replaceAll(pair -> List.of(Names.fold(pair.get(0)), Names.fold(pair.get(1))));
        for (int i = 0; i < links.size(); i++) {
            draft.edge(pairs.get(i).get(0), pairs.get(i).get(1), false, links.get(i));
        }
    }
}
