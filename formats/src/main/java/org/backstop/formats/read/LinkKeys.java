package org.backstop.formats.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.text.Names;

/** Finds a link's metric, latency and capacity among its keys or columns, and remembers which it used. */
final class LinkKeys {
    private static final List<String> METRIC = List.of("metric", "cost", "weight", "w");
    private static final List<String> LATENCY = List.of("latency", "delay");
    private static final List<String> CAPACITY = List.of("capacity", "bandwidth", "bw", "speed", "");
    private static final double BITS = 1e-6;

    private final Map<String, String> used = new LinkedHashMap<>();
    private String rateUnit = Quantity.USUAL_RATE;
    private String timeUnit = "ms";

    /** Sets the units of plain numbers under keys that name none. */
    void units(String rate, String time) {
        rateUnit = rate;
        timeUnit = time;
    }

    LinkTraits traits(Element link) {
        LinkTraits traits = LinkTraits.DEFAULT;
        traits = apply(traits, link, METRIC, Quantity.PLAIN, "metrics", LinkTraits::withMetric);
        traits = apply(traits, link, LATENCY, Quantity.TIME, "latencies", LinkTraits::withLatencyMs);
        // The Topology Zoo's LinkSpeed has its unit in another key; this one is in bit/s.
        Optional<Element> zoo = link.value("linkspeedraw");
        if (zoo.isPresent()) {
            used.put(zoo.get().name, "capacities");
            LinkTraits known = traits;
            return zoo.get().here(() -> withCapacity(known, Quantity.RATE.of(zoo.get(), BITS)));
        }
        return apply(traits, link, CAPACITY, Quantity.RATE, "capacities", LinkKeys::withCapacity);
    }

    /** Whether a column of that name would be used. */
    static boolean knows(String key) {
        return METRIC.contains(key)
                || LATENCY.stream()
                        .anyMatch(stem -> factor(key, stem, Quantity.TIME).isPresent())
                || CAPACITY.stream()
                        .anyMatch(stem -> factor(key, stem, Quantity.RATE).isPresent());
    }

    /** Files write 0 for a capacity that nobody knows. */
    private static LinkTraits withCapacity(LinkTraits traits, double mbps) {
        return mbps == 0 ? traits : traits.withMbps(mbps);
    }

    private LinkTraits apply(
            LinkTraits traits,
            Element link,
            List<String> stems,
            Quantity quantity,
            String what,
            BiFunction<LinkTraits, Double, LinkTraits> change) {
        for (String stem : stems) {
            for (Element value : link.children()) {
                Optional<Double> factor = factor(value.key(), stem, quantity);
                if (factor.isPresent() && !Quantity.isUnknown(value.text())) {
                    boolean bare = quantity != Quantity.PLAIN && value.key().equals(stem);
                    String unit = quantity == Quantity.TIME ? timeUnit : rateUnit;
                    double plain = bare ? quantity.factorOf(unit) : factor.get();
                    used.putIfAbsent(value.name, what + (bare ? ", in " + unit + " where no unit is written," : ""));
                    return quantity == Quantity.RATE && Quantity.isInfinite(value.text())
                            ? traits
                            : value.here(() -> change.apply(traits, quantity.of(value, plain)));
                }
            }
        }
        return traits;
    }

    /** The unit that a key such as {@code capacitygbps} gives to plain numbers; empty for another key. */
    static Optional<Double> factor(String key, String stem, Quantity quantity) {
        if (!key.startsWith(stem) || (stem.isEmpty() && !key.matches("[kmg]b(ps|its)"))) {
            return Optional.empty();
        }
        return key.equals(stem) ? Optional.of(1.0) : quantity.unit(key.substring(stem.length()));
    }

    void report(Consumer<String> assume) {
        used.forEach((key, what) -> assume.accept("Link " + what + " come from " + Names.quote(key) + "."));
    }
}
