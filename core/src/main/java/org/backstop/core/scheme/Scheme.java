package org.backstop.core.scheme;

import java.util.Optional;
import org.backstop.core.net.Failure;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.StreamKind;

/**
 * A way of protecting streams: a planner, a compiler and a reaction to failures.
 *
 * <p>All three are pure and deterministic, keep no state, and may be called from several threads at once. Inside ONOS a
 * scheme is an OSGi service whose service properties are its settings, in the app {@code org.backstop.NAME}. Outside,
 * it is found by {@link java.util.ServiceLoader}.
 *
 * <p>When something fails, the switches act first, through their failover groups. Core then installs the {@linkplain
 * #react reaction}. After a short delay, or at once if the reaction leaves a reachable receiver unserved or a link is
 * lossy, it {@linkplain #plan plans} again on what is left, and once more when repairs have held.
 *
 * @param <P> the scheme's kind of plan
 */
public interface Scheme<P extends Plan> {
    /** The name in the traffic document and on the command line. */
    String name();

    /** The kind of stream that it protects. */
    StreamKind kind();

    /** Whether it takes streams of that kind. One that takes both gives the more usual as its {@link #kind()}. */
    default boolean protects(StreamKind candidate) {
        return candidate == kind();
    }

    /**
     * Whether it serves both {@linkplain org.backstop.core.traffic.Stream#ports ports} of a receiver that has two. If
     * not, it serves the first. When that one is gone, core reroutes the stream and then asks for a new plan.
     */
    default boolean servesBothPorts() {
        return false;
    }

    /** Its share of tables and labels, below {@link Layout#SLOTS}; no two apps may use the same. */
    int slot();

    /** Its settings with their defaults. */
    Settings defaults();

    /**
     * Plans routes and their protection. The network may be in parts: receivers that no path reaches are left out, and
     * never block the rest.
     *
     * @param previous the plan in use, if any, perhaps on an older snapshot. Streams that it serves should stay on
     *     their routes when others are added, and work that still holds should be reused.
     * @throws BadInputException if a setting is wrong
     */
    P plan(Problem problem, Optional<P> previous);

    /** Writes the plan's rules and groups. */
    void compile(P plan, ProgramBuilder program);

    /**
     * Writes the rules that the controller adds to the compiled plan, or overwrites in it, once it knows of a failure.
     * Nothing is removed until the next plan. This is on the failure path, and the verifier calls it for every failure:
     * for a single failure it should look up rather than plan, cost no more than its output, and need no new groups.
     *
     * @param failure all that has failed since the plan was made, in elements of the plan's network. A switch is in it
     *     only when all its cables are. A lossy link is in it too, although its ports are up.
     */
    void react(P plan, Failure failure, ProgramBuilder patch);
}
