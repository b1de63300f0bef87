package org.backstop.pcount.measure;

import java.util.stream.IntStream;

/** The counters of one post, as one poll found them. */
public final class Reading {
    final long[] colours;
    final long pulses;
    final long ageSeconds;

    /**
     * Takes the counters' values.
     *
     * @param ageSeconds how long the youngest of the rules has been in its switch
     */
    public Reading(long[] colours, long pulses, long ageSeconds) {
        this.colours = colours.clone();
        this.pulses = pulses;
        this.ageSeconds = ageSeconds;
    }

    /** Whether the counters have started afresh since that reading. */
    boolean isResetSince(Reading earlier) {
        return pulses < earlier.pulses
                || ageSeconds < earlier.ageSeconds
                || IntStream.range(0, colours.length).anyMatch(c -> colours[c] < earlier.colours[c]);
    }
}
