package org.backstop.gui.metrics;

import java.math.BigDecimal;

/** Writes version 0.0.4 of Prometheus's text format. */
final class Exposition {
    private final StringBuilder text = new StringBuilder();
    private String family;

    /** Starts a family; the samples that follow belong to it. */
    Exposition family(String name, String type, String help) {
        family = "backstop_" + name;
        text.append("# HELP " + family + " " + help + "\n# TYPE " + family + " " + type + "\n");
        return this;
    }

    /** The labels are names and values in turn. */
    void sample(Number value, Object... labels) {
        part("", value, labels);
    }

    /** A sample whose name has an ending, as those of a histogram do. */
    void part(String ending, Number value, Object... labels) {
        text.append(family).append(ending);
        for (int i = 0; i < labels.length; i += 2) {
            text.append(i == 0 ? '{' : ',')
                    .append(labels[i])
                    .append("=\"")
                    .append(escaped(labels[i + 1]))
                    .append('"');
        }
        text.append(labels.length > 0 ? "} " : " ").append(number(value)).append('\n');
    }

    static String number(Number value) {
        return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }

    private static String escaped(Object value) {
        return value.toString().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
