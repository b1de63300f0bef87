package org.backstop.experiments.detour;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** The paper's Table II, for comparison only. Its networks are known by their numbers of switches, arcs and demands. */
final class PaperTable {
    private final List<List<String>> rows;

    PaperTable(int switches, int arcs, int demands) {
        List<String> size = List.of("" + switches, "" + arcs, "" + demands);
        try {
            rows =
                    Resources.readLines(Resources.getResource(PaperTable.class, "table-2.csv"), StandardCharsets.UTF_8)
                            .stream()
                            .map(Splitter.on(',')::splitToList)
                            .filter(row -> row.size() > size.size()
                                    && row.subList(0, size.size()).equals(size))
                            .map(row -> row.subList(size.size(), row.size()))
                            .collect(toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The capacities at which the paper solves this network, the tight one first; empty for any other network. */
    List<Double> capacities() {
        return rows.stream().map(row -> Double.valueOf(row.get(0))).distinct().collect(toList());
    }

    /**
     * The cells for backup path length, link occupation and reverse path length, each as "min max mean (deviation)" or
     * as a dash where the paper finds no solution.
     */
    Optional<List<String>> cells(double capacity, String model) {
        return rows.stream()
                .filter(row ->
                        Double.parseDouble(row.get(0)) == capacity && row.get(1).equals(model))
                .map(row -> row.subList(2, row.size()))
                .findFirst();
    }
}
