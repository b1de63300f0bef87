package org.backstop.gui.metrics;

import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.backstop.core.service.Event;

/** Counts the events that this node logs. The event log forgets old ones, so counters cannot be taken from it. */
public final class EventMeter implements Consumer<Event> {
    private static final double[] BOUNDS_SECONDS = {0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30};

    private final Map<Event.Type, Long> counts = new EnumMap<>(Event.Type.class);
    private final Map<String, Histogram> reactions = new TreeMap<>();
    private final Map<String, Histogram> reprotections = new TreeMap<>();
    private final Map<String, Histogram> installations = new TreeMap<>();
    private final Map<Event.Type, Map<String, Histogram>> timed = Map.of(
            Event.Type.REACTED, reactions, Event.Type.REPROTECTED, reprotections, Event.Type.INSTALLED, installations);

    @Override
    public synchronized void accept(Event event) {
        counts.merge(event.type(), 1L, Long::sum);
        if (timed.containsKey(event.type())) {
            event.millis().ifPresent(millis -> timed.get(event.type())
                    .computeIfAbsent(event.subject(), scheme -> new Histogram())
                    .add(millis / 1000));
        }
    }

    synchronized void writeTo(Exposition out) {
        out.family("events_total", "counter", "Events that this node has logged.");
        for (Event.Type type : Event.Type.values()) {
            out.sample(counts.getOrDefault(type, 0L), "type", type);
        }
        out.family(
                "reaction_seconds", "histogram", "From the news of a failure until the reaction is in the switches.");
        reactions.forEach((scheme, times) -> times.writeTo(out, scheme));
        out.family("reprotection_seconds", "histogram", "From the news of a failure until a new plan is installed.");
        reprotections.forEach((scheme, times) -> times.writeTo(out, scheme));
        out.family("installation_seconds", "histogram", "From the start of any other planning until it is installed.");
        installations.forEach((scheme, times) -> times.writeTo(out, scheme));
    }

    private static final class Histogram {
        private final long[] atMost = new long[BOUNDS_SECONDS.length];
        private long count;
        private double sum;

        void add(double seconds) {
            count++;
            sum += seconds;
            for (int i = 0; i < atMost.length; i++) {
                atMost[i] += seconds <= BOUNDS_SECONDS[i] ? 1 : 0;
            }
        }

        void writeTo(Exposition out, String scheme) {
            for (int i = 0; i < atMost.length; i++) {
                out.part("_bucket", atMost[i], "scheme", scheme, "le", Exposition.number(BOUNDS_SECONDS[i]));
            }
            out.part("_bucket", count, "scheme", scheme, "le", "+Inf");
            out.part("_sum", sum, "scheme", scheme);
            out.part("_count", count, "scheme", scheme);
        }
    }
}
