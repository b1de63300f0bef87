package org.backstop.core.impl.run;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.backstop.core.impl.watch.Health;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;

/** All that a scheme's runner acts on. Immutable. */
public final class Situation {
    final Health health;
    final List<Stream> streams;
    final Settings settings;
    final Risks risks;
    final Layout layout;
    final Instrument instrument;
    /** The displaced numbers of the Program that another node, or this one before its restart, installed last. */
    final JsonNode displaced;

    /**
     * Whether the switches are still reporting in. A plan from then is in none of them, so its routes need not stay.
     */
    final boolean starting;

    private final long replanDelayMs;
    final long newsNanos;
    private final long madeNanos = System.nanoTime();

    /** The last argument is the reading of {@link System#nanoTime()} at which the news that led to it came. */
    public Situation(
            Health health,
            List<Stream> streams,
            Risks risks,
            Settings settings,
            Layout layout,
            Instrument instrument,
            JsonNode displaced,
            boolean starting,
            long replanDelayMs,
            long newsNanos) {
        this.health = health;
        this.streams = streams;
        this.settings = settings;
        this.risks = risks;
        this.layout = layout;
        this.instrument = instrument;
        this.displaced = displaced;
        this.starting = starting;
        this.replanDelayMs = replanDelayMs;
        this.newsNanos = newsNanos;
    }

    /** The delay runs from the news, however long the reaction to it has taken. */
    long replanDelayLeftMs() {
        return Math.max(0, replanDelayMs - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - newsNanos));
    }

    Problem problem() {
        return new Problem(health.network().without(health.avoided()), streams, settings, risks);
    }

    /** Whether it knows the streams as well as the other does. */
    boolean knowsStreamsOf(Situation other) {
        return madeNanos - other.madeNanos >= 0 || streams.equals(other.streams);
    }

    /** Whether the two would be given the same plan. */
    boolean sameProblem(Situation other) {
        return health.network() == other.health.network()
                && health.avoided().cables().equals(other.health.avoided().cables())
                && settings.equals(other.settings)
                && risks.equals(other.risks)
                && streams.equals(other.streams);
    }

    /** Whether the two would be given the same Program. */
    boolean sameProgram(Situation other) {
        return other != null
                && sameProblem(other)
                && layout.equals(other.layout)
                && instrument.equals(other.instrument)
                && displaced.equals(other.displaced);
    }

    /** What a plan for that network counts on and must now do without. */
    Failure avoidedIn(Network planned) {
        return within(planned, health.avoided());
    }

    /** What a plan for that network counts on and is down. */
    Failure downIn(Network planned) {
        return within(planned, health.down());
    }

    private static Failure within(Network planned, Failure failure) {
        Set<Cable> cables = new HashSet<>();
        failure.cables().forEach(cable -> planned.findCable(cable.key()).ifPresent(cables::add));
        // A switch that has lost its last cable is the same to a plan as that cable.
        List<Switch> switches = failure.switches().stream()
                .flatMap(failed -> planned.findSwitch(failed.id()).stream())
                .filter(failed -> planned.cablesAt(failed).size() > 1 && cables.containsAll(planned.cablesAt(failed)))
                .collect(toList());
        return Failure.of(planned, cables, switches);
    }
}
