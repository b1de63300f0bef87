package org.backstop.formats.read;

import com.google.common.collect.ImmutableMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.backstop.core.text.Names;

/** A kind of number in a file, with the units in which people write it. */
enum Quantity {
    PLAIN(Map.of()),
    /** In Mbit/s. */
    RATE(rates()),
    /** In milliseconds. */
    TIME(Map.of(
            "ns", 1e-6, "us", 1e-3, "\u00b5s", 1e-3, "\u03bcs", 1e-3, "usec", 1e-3, "ms", 1.0, "msec", 1.0, "s", 1e3,
            "sec", 1e3));

    static final String USUAL_RATE = "Mbit/s";

    private static final Pattern NUMBER = Pattern.compile(
            "([+-]?(?:[0-9]{1,40}(?:\\.[0-9]{0,60})?|\\.[0-9]{1,60})(?:[eE][+-]?[0-9]{1,3})?) ?(.{0,8})");
    private static final Set<String> UNKNOWN = Set.of("", "-", "nan", "none", "null", "n/a", "na", "#n/a");

    private static final Pattern INFINITE = Pattern.compile("(?i)\\+?(\\.?inf|infinity|infinite|unlimited|\u221e)");

    private final ImmutableMap<String, Double> units;

    Quantity(Map<String, Double> units) {
        this.units = ImmutableMap.copyOf(units);
    }

    private static Map<String, Double> rates() {
        Map<String, Double> units = new HashMap<>();
        Map.of("", 1e-6, "k", 1e-3, "m", 1.0, "g", 1e3, "t", 1e6).forEach((prefix, factor) -> {
            List.of("bps", "bit/s", "b/s", "bit").forEach(unit -> units.put(prefix + unit, factor));
            units.put(prefix, factor);
        });
        units.remove("");
        return units;
    }

    /** Whether the text is one of the ways of leaving a value open. */
    static boolean isUnknown(String text) {
        return UNKNOWN.contains(text.toLowerCase(Locale.ROOT));
    }

    static boolean isInfinite(String text) {
        return INFINITE.matcher(text).matches();
    }

    static boolean isNumber(String text) {
        Matcher matcher = NUMBER.matcher(text);
        return matcher.matches() && matcher.group(2).isEmpty();
    }

    /** The factor of a unit of this kind, written as a key: {@code gbps}, {@code mbits}. */
    Optional<Double> unit(String key) {
        return units.entrySet().stream()
                .filter(unit -> Element.keyOf(unit.getKey()).equals(key))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** The factor of a unit that is known to be of this kind. */
    double factorOf(String unit) {
        return units.get(unit.toLowerCase(Locale.ROOT));
    }

    double of(Element value) {
        return of(value, 1);
    }

    /** The number in the element, where a number without a unit stands for so many of this kind's own unit. */
    double of(Element value, double plainFactor) {
        Matcher matcher = NUMBER.matcher(value.text().replace('\u2212', '-'));
        if (matcher.matches()) {
            String unit = matcher.group(2);
            // A capital B means bytes to some and bits to others.
            Double factor = unit.isEmpty() ? Double.valueOf(plainFactor) : units.get(unit.toLowerCase(Locale.ROOT));
            double number = Double.parseDouble(matcher.group(1));
            if (factor != null && !unit.matches(".?B(/s|ps)") && Double.isFinite(number * factor)) {
                return factor < 1 ? number / Math.rint(1 / factor) : number * factor;
            }
        }
        String example = this == PLAIN ? "2.5" : this == RATE ? "2.5 or 10 Gbps" : "2.5 or 300 us";
        throw value.mistake(Names.quote(value.name) + " must be a number such as " + example + ", not "
                + Names.quote(value.text()));
    }
}
