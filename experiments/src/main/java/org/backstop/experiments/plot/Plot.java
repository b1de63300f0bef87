package org.backstop.experiments.plot;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A chart of named series. Points that are not finite, or not positive on a logarithmic axis, are left out.
 *
 * <pre>
 * Plot.lines("Recovery", "radius (km)", "share").point("splicing", 50, 0.97).point("splicing", 100, 0.95);
 * Plot.cdf("Stretch", "stretch", "share of paths").samples("splicing", stretches);
 * Plot.bars("Rules", "network", "rules").bar("merger", "IEEE 14", 120).bar("basic", "IEEE 14", 410);
 * </pre>
 */
public final class Plot {
    /** Okabe and Ito's colours and one of Tol's, which stay apart for colour-blind readers. */
    private static final List<String> COLOURS = List.of(
            "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999", "#f0e442",
            "#882255");

    private static final List<String> DASHES = List.of("none", "7 3", "2 3");
    private static final int LEFT = 76;
    private static final int TOP = 44;
    private static final int WIDTH = 520;
    private static final int HEIGHT = 300;
    private static final int LETTER = 7;

    private enum Kind {
        LINES,
        CDF,
        BARS
    }

    private final Kind kind;
    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final Map<String, List<double[]>> series = new LinkedHashMap<>();
    private final List<String> categories = new ArrayList<>();
    /** By series and category, the words that stand in place of bars. */
    private final Map<List<Integer>, String> words = new HashMap<>();

    private boolean logX;
    private boolean logY;

    private Plot(Kind kind, String title, String xLabel, String yLabel) {
        this.kind = kind;
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** A chart for {@link #point}s. */
    public static Plot lines(String title, String xLabel, String yLabel) {
        return new Plot(Kind.LINES, title, xLabel, yLabel);
    }

    /** A chart for the cumulative distributions of {@link #samples}. */
    public static Plot cdf(String title, String xLabel, String yLabel) {
        return new Plot(Kind.CDF, title, xLabel, yLabel);
    }

    /** A chart for {@link #bar}s, grouped by category. */
    public static Plot bars(String title, String xLabel, String yLabel) {
        return new Plot(Kind.BARS, title, xLabel, yLabel);
    }

    public Plot point(String name, double x, double y) {
        series.computeIfAbsent(name, key -> new ArrayList<>()).add(new double[] {x, y});
        return this;
    }

    /** Adds a whole series as the share of its values up to each x. */
    public Plot samples(String name, Collection<? extends Number> values) {
        double[] sorted =
                values.stream().mapToDouble(Number::doubleValue).sorted().toArray();
        for (int i = 0; i < sorted.length; i++) {
            point(name, sorted[i], (double) i / sorted.length).point(name, sorted[i], (i + 1.0) / sorted.length);
        }
        return this;
    }

    public Plot bar(String name, String category, double value) {
        return bar(name, category, value, value);
    }

    /** A bar with a whisker from its end up to a second value, such as a percentile. */
    public Plot bar(String name, String category, double value, double upTo) {
        if (!categories.contains(category)) {
            categories.add(category);
        }
        series.computeIfAbsent(name, key -> new ArrayList<>()).add(new double[] {
            categories.indexOf(category), value, Double.isFinite(upTo) ? Math.max(value, upTo) : value
        });
        return this;
    }

    /** A word in place of a bar that has no height, such as "never". */
    public Plot word(String name, String category, String word) {
        bar(name, category, Double.NaN);
        words.put(List.of(List.copyOf(series.keySet()).indexOf(name), categories.indexOf(category)), word);
        return this;
    }

    public Plot logX() {
        logX = kind != Kind.BARS;
        return this;
    }

    public Plot logY() {
        logY = true;
        return this;
    }

    /** One picture of several charts, each below the one before. */
    public static String toSvg(String title, List<Plot> panels) {
        return Svg.stack(title, panels.stream().map(Plot::draw).collect(toList()))
                .toString();
    }

    public String toSvg() {
        return draw().toString();
    }

    private Svg draw() {
        Map<String, List<double[]>> shown = new LinkedHashMap<>();
        series.forEach((name, points) -> shown.put(
                name,
                points.stream()
                        .filter(p -> fits(p[0], logX) && fits(p[1], logY))
                        .sorted(Comparator.comparingDouble(p -> p[0]))
                        .collect(toList())));
        List<Double> heights = coordinates(shown, 1);
        if (kind == Kind.BARS) {
            heights.addAll(coordinates(shown, 2));
        }
        if (!logY) {
            heights.add(0.0);
        } else if (kind == Kind.BARS && !heights.isEmpty()) {
            heights.add(Collections.min(heights) / 2);
        }
        Axis x = new Axis(coordinates(shown, 0), logX);
        Axis y = new Axis(heights, logY);
        boolean slanted = longest(categories) * categories.size() > WIDTH;
        int below = slanted ? 56 + longest(categories) * 2 / 3 : 52;
        Svg svg = new Svg(
                Math.max(LEFT + WIDTH + 64 + longest(shown.keySet()), LEFT + title.length() * 9),
                TOP + Math.max(HEIGHT + below, 20 * shown.size() + 20),
                title);
        frame(svg, x, y, slanted);
        svg.text(LEFT + WIDTH / 2.0, TOP + HEIGHT + below - 12, "middle", 0, xLabel);
        int index = 0;
        for (Map.Entry<String, List<double[]>> entry : shown.entrySet()) {
            draw(svg, x, y, index, entry.getValue());
            svg.text(LEFT + WIDTH + 50, TOP + 14 + 20 * index++, "start", 0, entry.getKey());
        }
        words.forEach((place, word) -> svg.text(
                barLeft(place.get(0), place.get(1)) + barWidth() / 2 + 4, TOP + HEIGHT - 4, "start", -90, word));
        return svg;
    }

    private static boolean fits(double value, boolean log) {
        return Double.isFinite(value) && (!log || value > 0);
    }

    private static int longest(Collection<String> texts) {
        return LETTER * texts.stream().mapToInt(String::length).max().orElse(0);
    }

    private static List<Double> coordinates(Map<String, List<double[]>> shown, int index) {
        return shown.values().stream().flatMap(List::stream).map(p -> p[index]).collect(toCollection(ArrayList::new));
    }

    private static double left(Axis x, double value) {
        return LEFT + WIDTH * x.share(value);
    }

    private static double top(Axis y, double value) {
        return TOP + HEIGHT * (1 - y.share(value));
    }

    private double barWidth() {
        return 0.8 * WIDTH / categories.size() / series.size();
    }

    private double barLeft(int index, double category) {
        return LEFT + WIDTH * (category + 0.1) / categories.size() + barWidth() * index;
    }

    private void frame(Svg svg, Axis x, Axis y, boolean slanted) {
        int bottom = TOP + HEIGHT;
        svg.heading(LEFT, 24, title);
        svg.text(16, TOP + HEIGHT / 2.0, "middle", -90, yLabel);
        for (double tick : y.ticks()) {
            svg.line(LEFT, top(y, tick), LEFT + WIDTH, top(y, tick), "#e4e4e4");
            svg.text(LEFT - 8, top(y, tick) + 4, "end", 0, Axis.label(tick));
        }
        for (double tick : kind == Kind.BARS ? List.<Double>of() : x.ticks()) {
            svg.line(left(x, tick), bottom, left(x, tick), bottom + 5, "#444");
            svg.text(left(x, tick), bottom + 19, "middle", 0, Axis.label(tick));
        }
        for (int i = 0; i < categories.size(); i++) {
            double middle = LEFT + WIDTH * (i + 0.5) / categories.size();
            svg.text(middle, bottom + 18, slanted ? "end" : "middle", slanted ? -40 : 0, categories.get(i));
        }
        svg.line(LEFT, bottom, LEFT + WIDTH, bottom, "#444");
        svg.line(LEFT, TOP, LEFT, bottom, "#444");
    }

    private void draw(Svg svg, Axis x, Axis y, int index, List<double[]> points) {
        String colour = COLOURS.get(index % COLOURS.size());
        double legendX = LEFT + WIDTH + 18;
        double legendY = TOP + 10 + 20 * index;
        if (kind == Kind.BARS) {

            double base = top(y, logY ? y.ticks().get(0) : 0);
            for (double[] p : points) {
                double end = top(y, p[1]);
                double middle = barLeft(index, p[0]) + barWidth() * 0.47;
                svg.rect(barLeft(index, p[0]), Math.min(base, end), barWidth() * 0.94, Math.abs(base - end), colour);
                if (p[2] > p[1]) {
                    svg.line(middle, end, middle, top(y, p[2]), "#444");
                }
            }
            svg.rect(legendX + 12, legendY - 6, 12, 12, colour);
            return;
        }
        String dashes = DASHES.get(index % DASHES.size());
        List<double[]> placed = points.stream()
                .map(p -> new double[] {left(x, p[0]), top(y, p[1])})
                .collect(toList());
        svg.curve(placed, colour, dashes);
        if (kind == Kind.LINES && placed.size() <= 40) {
            placed.forEach(p -> svg.dot(p[0], p[1], colour));
        }
        svg.curve(List.of(new double[] {legendX, legendY}, new double[] {legendX + 26, legendY}), colour, dashes);
    }
}
