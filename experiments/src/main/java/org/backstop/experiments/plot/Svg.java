package org.backstop.experiments.plot;

import static java.util.stream.Collectors.joining;

import com.google.common.xml.XmlEscapers;
import java.util.List;
import java.util.Locale;
import org.backstop.core.text.Names;

/** A drawing in the making. Text is escaped here and nowhere else. */
final class Svg {
    private final StringBuilder out = new StringBuilder();

    private final int width;
    private final int height;

    Svg(int width, int height, String title) {
        this.width = width;
        this.height = height;
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' role='img' "
                        + "font-family='sans-serif' font-size='12'>",
                width, height);
        add("<title>%s</title>", escape(title));
        rect(0, 0, width, height, "#fff");
    }

    static Svg stack(String title, List<Svg> panels) {
        Svg whole = new Svg(
                panels.stream().mapToInt(panel -> panel.width).max().orElse(0),
                panels.stream().mapToInt(panel -> panel.height).sum(),
                title);
        int top = 0;
        for (Svg panel : panels) {
            whole.add("<g transform='translate(0 %d)'>%s</g>", top, panel);
            top += panel.height;
        }
        return whole;
    }

    void rect(double x, double y, double width, double height, String colour) {
        add("<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>", x, y, width, height, colour);
    }

    void line(double x1, double y1, double x2, double y2, String colour) {
        add("<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>", x1, y1, x2, y2, colour);
    }

    void curve(List<double[]> points, String colour, String dashes) {
        String path = points.stream()
                .map(p -> String.format(Locale.ROOT, "%.1f,%.1f", p[0], p[1]))
                .distinct()
                .collect(joining(" "));
        add(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
                path, colour, dashes);
    }

    void dot(double x, double y, String colour) {
        add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y, colour);
    }

    void text(double x, double y, String anchor, int angle, String text) {
        add(
                "<text transform='translate(%.1f %.1f) rotate(%d)' text-anchor='%s'>%s</text>",
                x, y, angle, anchor, escape(text));
    }

    void heading(double x, double y, String text) {
        add("<text x='%.1f' y='%.1f' font-size='15' font-weight='bold'>%s</text>", x, y, escape(text));
    }

    private void add(String format, Object... values) {
        out.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escape(String text) {
        return XmlEscapers.xmlContentEscaper().escape(Names.printable(text));
    }

    @Override
    public String toString() {
        return out + "</svg>\n";
    }
}
