package org.backstop.detour.plan;

import java.util.stream.IntStream;

/** The convex cost φ of a link's utilisation: equations 18 to 22. */
public final class LoadCost {
    private static final double[] SLOPES = {1, 3, 10, 70, 500};
    private static final double[] OFFSETS = {0, 2.0 / 3, 16.0 / 3, 178.0 / 3, 1468.0 / 3};
    private static final double[] CORNERS = {0, 1.0 / 3, 2.0 / 3, 0.9, 1};

    /** The number of lines of which φ is the greatest. */
    public static final int LINES = SLOPES.length;

    private LoadCost() {}

    public static double slope(int line) {
        return SLOPES[line];
    }

    /** A line is {@code slope * utilisation - offset}. */
    public static double offset(int line) {
        return OFFSETS[line];
    }

    static double of(double utilisation) {
        int line = lineAt(utilisation);
        return SLOPES[line] * utilisation - OFFSETS[line];
    }

    static int lineAt(double utilisation) {
        int line = 0;
        while (line + 1 < LINES && utilisation > CORNERS[line + 1]) {
            line++;
        }
        return line;
    }

    /** The utilisation, at most 1, at which {@code price * utilisation - φ} is greatest. */
    static double bestResponse(double price) {
        int line = 0;
        while (line + 1 < LINES && price > SLOPES[line]) {
            line++;
        }
        return CORNERS[line];
    }

    /** Objective 14. A link of unknown capacity costs nothing. */
    static double total(Graph graph, double[] peaks) {
        return IntStream.range(0, peaks.length)
                .mapToDouble(arc -> of(peaks[arc] / graph.usable[arc]))
                .sum();
    }
}
