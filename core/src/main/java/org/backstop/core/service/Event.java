package org.backstop.core.service;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.backstop.core.text.Table;

/** One line of the event log: what failed, or what was done and how long it took. */
public final class Event {
    /** What happened. */
    public enum Type {
        LINK_DOWN,
        LINK_UP,
        LINK_LOSSY,
        LINK_CLEAN,
        SWITCH_DOWN,
        /** The reaction to a failure is in the switches. The duration counts from the news of the failure. */
        REACTED,
        /** A new plan is in the switches. The duration counts from the start of planning. */
        INSTALLED,
        /** As INSTALLED, after a failure. The duration counts from its news: so long was the network unprotected. */
        REPROTECTED,
        /** A plan failed verification, or a switch refused it. */
        REFUSED,
        /** A scheme's rules were removed, because its app was deactivated. */
        WITHDRAWN,
        /** Another node became the writer. */
        WRITER,
        /** Anything else that an operator should know. */
        NOTICE
    }

    private final Instant time;
    private final Type type;
    private final String subject;
    private final String detail;
    private final Double millis;

    /**
     * An event at a given time.
     *
     * @param subject a link, a switch, a scheme or a node
     * @param millis how long it took, or null
     */
    public Event(Instant time, Type type, String subject, String detail, Double millis) {
        this.time = time;
        this.type = type;
        this.subject = subject;
        this.detail = detail;
        this.millis = millis;
    }

    /** Something that happens now. */
    public static Event of(Type type, Object subject, String detail) {
        return new Event(Instant.now(), type, subject.toString(), detail, null);
    }

    /** Something that ends now, and began at that reading of {@link System#nanoTime()}. */
    public static Event since(long startNanos, Type type, Object subject, String detail) {
        return new Event(
                Instant.now(),
                type,
                subject.toString(),
                detail,
                Math.round((System.nanoTime() - startNanos) / 1e4) / 100.0);
    }

    public static Table table(List<Event> events) {
        Table table = new Table("time", "type", "subject", "millis", "detail");
        events.forEach(e -> table.add(
                e.time.truncatedTo(java.time.temporal.ChronoUnit.MILLIS), e.type, e.subject, e.millis, e.detail));
        return table;
    }

    public Instant time() {
        return time;
    }

    public Type type() {
        return type;
    }

    public String subject() {
        return subject;
    }

    public String detail() {
        return detail;
    }

    public Optional<Double> millis() {
        return Optional.ofNullable(millis);
    }

    @Override
    public String toString() {
        return type + " " + subject + ": " + detail + (millis == null ? "" : " (" + millis + " ms)");
    }
}
