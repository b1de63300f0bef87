package org.backstop.core.scheme;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.traffic.Stream;

/** A scheme's routes and their protection, before they are rules. Immutable. */
public interface Plan {
    /**
     * Whether the switches alone survive every single failure; if not, the plan counts on the controller's reaction.
     */
    boolean recoversInSwitches();

    /**
     * Whether two copies of each packet are on their way to every receiver: both of the stream itself, or one of it
     * and one of its {@linkplain Stream#twin twin}. The verifier then takes only a third for a duplicate, and expects
     * one to arrive even under a silent failure, which no failover group and no controller notices.
     */
    default boolean sendsTwice() {
        return false;
    }

    /**
     * The stream as the verifier is to see it: {@linkplain Stream#withoutTwin without a twin} that the plan does not
     * count on.
     */
    default Stream asCarried(Stream stream) {
        return stream;
    }

    /**
     * How many links may fail at once, with the switches alone serving every receiver as long as the network stays in
     * one piece. Core verifies a claim of more than one, and status states what was verified.
     */
    default int toleratedLinks() {
        return 1;
    }

    /** Whether this is a step towards a better plan. Core then asks for the next one once this one is installed. */
    default boolean isInterim() {
        return false;
    }

    /** Figures for people and scripts, by JSON key: numbers, strings, booleans, or lists and maps of them. */
    Map<String, Object> summary();

    /** The links that the plan holds ready for a stream beside its primary route, for display. */
    Set<Arc> backups(Stream stream);

    /**
     * Where the plan knows that it falls short. Any other loss that a plan could have avoided keeps it from being
     * installed.
     */
    default List<Gap> gaps() {
        return List.of();
    }

    /** Advice for the operator that is no shortfall, such as a driver to set or positions that were estimated. */
    default List<String> notes() {
        return List.of();
    }
}
