package org.backstop.pcount.measure;

/** What the posts of a span counted of one colour, from one flip to the next. */
public final class Window {
    private final long[] counts;
    private final long lengthMs;
    private final long pollWaitMs;

    /** The counts are the root's and then each leaf's. */
    public Window(long[] counts, long lengthMs, long pollWaitMs) {
        this.pollWaitMs = pollWaitMs;
        this.counts = counts.clone();
        this.lengthMs = lengthMs;
    }

    public long sent() {
        return counts[0];
    }

    public long arrived(int leaf) {
        return counts[leaf + 1];
    }

    public long lengthMs() {
        return lengthMs;
    }

    /** How long the final counts lay in the switches before ONOS fetched them. */
    public long pollWaitMs() {
        return pollWaitMs;
    }
}
