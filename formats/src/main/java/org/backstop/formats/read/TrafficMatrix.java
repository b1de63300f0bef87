package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Traffic;

/** Reads a matrix of rates from each row to each column, with names on both sides, above only, or nowhere. */
final class TrafficMatrix {
    private static final Pattern RATE = Pattern.compile("[+-]?[.,]?[0-9].*");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?|sum|\u03c3|\u03a3");
    private static final Pattern REMARKS = Pattern.compile("(?i)(note|comment|remark|description)s?");
    private static final Pattern UNIT = Pattern.compile("(?i)(?<![a-z])[kmgt]?(?:bps|bit/s|bit|b/s)(?![a-z])");

    private final List<Sheet.Row> rows;
    private final List<String> columns;
    private final boolean namedRows;
    private final String corner;

    private TrafficMatrix(List<Sheet.Row> rows, List<String> columns, boolean namedRows, String corner) {
        this.rows = rows;
        this.columns = columns;
        this.namedRows = namedRows;
        this.corner = corner;
    }

    /** Empty if the text is no matrix. */
    static Optional<Traffic> read(String text, Network network, Consumer<String> assume) {
        String last =
                Iterables.getLast(Line.of(text, "#"), new Line(1, "")).text.strip();
        char separator = (char) Sheet.SEPARATORS
                .chars()
                .filter(c -> last.indexOf(c) >= 0)
                .findFirst()
                .orElse(' ');
        return read(Sheet.rows(text, separator, 1), separator, network, assume);
    }

    static Optional<Traffic> read(List<Sheet.Row> rows, char separator, Network network, Consumer<String> assume) {
        return byNames(rows)
                .or(() -> shape(rows))
                .map(matrix -> matrix.demands(new Notation(separator), network, assume));
    }

    /** Whether a header names switches, as a matrix's does, and not the columns of a table. */
    static boolean standsUnder(Sheet.Row header, List<Sheet.Row> rows) {
        Set<String> above = new HashSet<>(Lists.transform(header.cells, Names::fold));
        return under(header, rows, header.cells.size())
                .filter(matrix -> matrix.columns.size() > 2 && rows.stream().allMatch(TrafficMatrix::hasRates))
                .filter(matrix ->
                        !matrix.namedRows || above.containsAll(Lists.transform(firstCells(rows), Names::fold)))
                .isPresent();
    }

    private static boolean hasRates(Sheet.Row row) {
        return row.cells.size() > 1
                && row.cells.stream()
                        .skip(1)
                        .allMatch(cell ->
                                Quantity.isUnknown(cell) || RATE.matcher(cell).matches());
    }

    /** Words that stand both in a row and in the first or last column below it leave no doubt, whatever the cells. */
    private static Optional<TrafficMatrix> byNames(List<Sheet.Row> all) {
        for (int top = 0; top < Math.min(all.size(), Sheet.MOST_TITLE_ROWS); top++) {
            Sheet.Row header = all.get(top);
            List<Sheet.Row> rows = all.subList(top + 1, all.size());
            List<Integer> kept = IntStream.range(0, header.cells.size())
                    .filter(i -> !REMARKS.matcher(header.cell(i)).matches())
                    .boxed()
                    .collect(toList());
            for (int turn = 0; turn < 2 && kept.size() > 2; turn++) {
                Set<String> words = kept.stream()
                        .skip(1)
                        .map(i -> Names.fold(header.cell(i)))
                        .filter(cell ->
                                !Quantity.isUnknown(cell) && !RATE.matcher(cell).matches())
                        .collect(toSet());
                long both = rows.stream()
                        .map(row -> Names.fold(row.cell(kept.get(0))))
                        .filter(words::contains)
                        .distinct()
                        .count();
                if (both > 1
                        && 2 * both > rows.size()
                        && rows.stream().allMatch(row -> row.cells.size() <= header.cells.size())) {
                    return Optional.of(new TrafficMatrix(
                            rows.stream()
                                    .map(row -> new Sheet.Row(row.line, Lists.transform(kept, row::cell)))
                                    .collect(toList()),
                            List.copyOf(Lists.transform(kept.subList(1, kept.size()), header::cell)),
                            true,
                            header.cell(kept.get(0))));
                }
                Collections.rotate(kept, 1);
            }
        }
        return Optional.empty();
    }

    /** Without such words, the shape of the numbers has to tell. */
    private static Optional<TrafficMatrix> shape(List<Sheet.Row> all) {
        int width = all.stream()
                .filter(TrafficMatrix::hasRates)
                .mapToInt(row -> row.cells.size())
                .max()
                .orElse(0);
        // The header is the last row of names above the rates, or else the first row that is as wide as they are.
        int first = Iterables.indexOf(all, TrafficMatrix::hasRates);
        if (first < 0) {
            return Optional.empty();
        }
        for (int top = first - 1; top >= 0; top--) {
            if (all.get(top).cells.size() > 1) {
                Optional<TrafficMatrix> named = under(all.get(top), all.subList(top + 1, all.size()), width);
                if (named.isPresent()) {
                    return named;
                }
                break;
            }
        }
        int wide = Iterables.indexOf(all, row -> row.cells.size() == width && hasRates(row));
        Sheet.Row top = all.get(wide);
        List<Sheet.Row> rest = all.subList(wide + 1, all.size());
        boolean square = rest.size() + 1 == width && RATE.matcher(top.cell(0)).matches();
        // Numbered rows and columns with a 0 in the corner are square too.
        if (square && !(width > 3 && countsUp(top.cells.subList(1, width)) && countsUp(firstCells(rest)))) {
            boolean afterNames = wide > 0 && all.get(wide - 1).cells.size() == width;
            return afterNames
                    ? Optional.empty()
                    : Optional.of(new TrafficMatrix(all.subList(wide, all.size()), List.of(), false, ""));
        }
        return under(top, rest, width);
    }

    private static Optional<TrafficMatrix> under(Sheet.Row header, List<Sheet.Row> rows, int width) {
        List<String> names = header.cells;
        if (rows.isEmpty() || new HashSet<>(names).size() < names.size() - 1) {
            return Optional.empty();
        }
        List<String> sources = Lists.transform(firstCells(rows), Names::fold);
        // R, and any table that is divided by spaces, has no cell in the corner.
        List<String> columns = names.size() == width - 1 ? names : names.subList(1, names.size());
        Set<String> targets = new HashSet<>(Lists.transform(columns, Names::fold));
        boolean sameNames =
                2 * sources.stream().filter(targets::contains).distinct().count() > sources.size();
        if (names.size() >= width - 1 && (header.cell(0).isEmpty() || sameNames)) {
            return Optional.of(new TrafficMatrix(rows, columns, true, names.size() == width - 1 ? "" : header.cell(0)));
        }
        boolean square = names.size() == width
                && rows.size() == width
                && sources.stream().allMatch(cell -> RATE.matcher(cell).matches())
                // With only a top row of names, nothing but an empty diagonal tells it from a list of demands.
                && IntStream.range(0, width).allMatch(i -> rows.get(i).cell(i).matches("-?|0+([.,]0*)?([eE].*)?"));
        return square ? Optional.of(new TrafficMatrix(rows, names, false, "")) : Optional.empty();
    }

    private static List<String> firstCells(List<Sheet.Row> rows) {
        return Lists.transform(rows, row -> row.cell(0));
    }

    private static boolean countsUp(List<String> names) {
        int start = !names.isEmpty() && names.get(0).equals("1") ? 1 : 0;
        return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(String.valueOf(start + i)));
    }

    private Traffic demands(Notation notation, Network network, Consumer<String> assume) {
        List<String> targets = columns.isEmpty()
                ? IntStream.range(0, rows.size()).mapToObj(String::valueOf).collect(toList())
                : columns;
        List<String> sources = namedRows ? firstCells(rows) : targets;
        checkOnce(targets, "column");
        checkOnce(sources, "row");
        assume.accept("The file was read as a matrix, from each row to each column.");
        UnaryOperator<String> end = ends(targets, network, assume);
        Demands demands = new Demands(unit());
        int skip = namedRows ? 1 : 0;
        rows.forEach(row -> row.cells.stream().skip(skip).forEach(notation::observe));
        for (int i = 0; i < rows.size(); i++) {
            Sheet.Row row = rows.get(i);
            for (int j = 0; j < row.cells.size() - skip; j++) {
                String cell = row.cell(j + skip);
                if (Quantity.isUnknown(cell)) {
                    continue;
                }
                if (j >= targets.size()
                        || targets.get(j).isEmpty()
                        || sources.get(i).isEmpty()) {
                    throw row.element().mistake("the rate " + Names.quote(cell) + " lacks a name above or before it");
                }
                if (!isTotal(sources.get(i)) && !isTotal(targets.get(j))) {
                    Element rate = new Element(targets.get(j), row.line);
                    rate.withText(rate.here(() -> notation.plain(cell)));
                    demands.add(end.apply(sources.get(i)), end.apply(targets.get(j)), rate);
                }
            }
        }
        if (sources.stream().anyMatch(TrafficMatrix::isTotal)
                || targets.stream().anyMatch(TrafficMatrix::isTotal)) {
            assume.accept("The totals were left out.");
        }
        return demands.finish(assume);
    }

    private static boolean isTotal(String name) {
        return TOTAL.matcher(name).matches();
    }

    private static void checkOnce(List<String> names, String what) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!name.isEmpty() && !seen.add(Names.fold(name))) {
                throw new BadInputException(
                        "two " + what + "s of the matrix are named " + Names.quote(name) + "; remove one");
            }
        }
    }

    /** A capital B may mean bytes, so it is refused as it is in a value. */
    private String unit() {
        Optional<String> written =
                UNIT.matcher(corner).results().map(unit -> unit.group()).findFirst();
        written.ifPresent(unit -> Quantity.RATE.of(new Element("the unit", rows.get(0).line - 1).withText(1 + unit)));
        return written.orElse(Quantity.USUAL_RATE);
    }

    /** Names stay as the top row spells them, unless they merely count the switches of a network with other names. */
    private UnaryOperator<String> ends(List<String> targets, Network network, Consumer<String> assume) {
        Lookup lookup = new Lookup(network);
        int switches = network.switches().size();
        boolean counted = columns.isEmpty()
                || (countsUp(targets)
                        && targets.size() == switches
                        && !targets.stream().allMatch(lookup::knows));
        if (!counted || (namedRows && !new HashSet<>(targets).containsAll(firstCells(rows)))) {
            Map<String, String> spellings = new HashMap<>();
            targets.forEach(name -> spellings.put(Names.fold(name), name));
            return name -> spellings.getOrDefault(Names.fold(name), name);
        }
        if (switches > 0 && switches != targets.size()) {
            throw new BadInputException("this matrix has no names and " + targets.size() + " rows, but the network has "
                    + switches + " switches; name them in the first row and column");
        }
        assume.accept("Its rows and columns were taken for the network's switches, in the order of the network file.");
        Function<Element, String> position = Demands.byPosition(network);
        int start = Integer.parseInt(targets.get(0));
        return name -> position.apply(
                new Element("", Element.NO_LINE).withText(String.valueOf(Integer.parseInt(name) - start)));
    }
}
