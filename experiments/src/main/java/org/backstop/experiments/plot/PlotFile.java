package org.backstop.experiments.plot;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * Charts from a CSV file, which is how the lab draws. The first three columns are the series, x and y, and their
 * headings label the axes. A further column {@code panel} deals the rows out to several charts, and for bars a column
 * {@code upTo} adds a whisker.
 */
public final class PlotFile {
    private static final int SERIES = 0;
    private static final int X = 1;
    private static final int Y = 2;

    private PlotFile() {}

    /** The file's panels. With bars, x is any text, and a y that is no number is shown as it is. */
    public static List<Plot> read(Path file, String title, boolean bars) {
        try {
            return panels(records(file), title, bars);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    private static List<CSVRecord> records(Path file) {
        try (Reader reader = Files.newBufferedReader(file);
                CSVParser parser = CSVFormat.DEFAULT.parse(reader)) {
            return parser.getRecords();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    Files.exists(file) ? "it cannot be read as CSV in UTF-8" : "there is no such file", e);
        }
    }

    private static List<Plot> panels(List<CSVRecord> records, String title, boolean bars) {
        if (records.size() < 2 || records.get(0).size() <= Y) {
            throw new BadInputException("a plot needs headings for the series, x and y, and a row below them");
        }
        List<String> headings = records.get(0).toList();
        int panel = headings.lastIndexOf("panel");
        int upTo = headings.lastIndexOf("upTo");
        Map<String, Plot> panels = new LinkedHashMap<>();
        for (CSVRecord row : Iterables.skip(records, 1)) {
            if (row.size() != headings.size()) {
                throw mistake(row, "it has " + row.size() + " cells under " + headings.size() + " headings");
            }
            Plot plot = panels.computeIfAbsent(
                    panel > Y ? row.get(panel) : title,
                    name -> bars
                            ? Plot.bars(name, headings.get(X), headings.get(Y))
                            : Plot.lines(name, headings.get(X), headings.get(Y)));
            if (!bars) {
                plot.point(row.get(SERIES), number(row, X), number(row, Y));
            } else if (Doubles.tryParse(row.get(Y).strip()) == null) {
                plot.word(row.get(SERIES), row.get(X), row.get(Y));
            } else {
                plot.bar(
                        row.get(SERIES),
                        row.get(X),
                        number(row, Y),
                        number(row, upTo > Y && !row.get(upTo).isBlank() ? upTo : Y));
            }
        }
        return List.copyOf(panels.values());
    }

    private static double number(CSVRecord row, int column) {
        Double value = Doubles.tryParse(row.get(column).strip());
        if (value == null) {
            throw mistake(row, Names.quote(row.get(column)) + " is not a number");
        }
        return value;
    }

    private static BadInputException mistake(CSVRecord row, String cause) {
        return new BadInputException("row " + row.getRecordNumber() + ": " + cause);
    }
}
