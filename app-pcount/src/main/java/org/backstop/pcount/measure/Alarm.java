package org.backstop.pcount.measure;

import org.backstop.core.net.Arc;
import org.backstop.pcount.plan.Tuning;

/** One direction of a link that is lossy, or suspected of it, and its way back into use. */
public final class Alarm {
    /** How the link stands. */
    public enum State {
        /** It lies on a lossy stretch of several links, and is being measured on its own. It stays in use. */
        SUSPECT,
        /** The schemes avoid it, and probes test it. */
        LOSSY,
        CLEARED
    }

    /** No number of packets could prove a link better than a threshold of zero. */
    private static final double FINEST_THRESHOLD = 0.002;

    private final Arc arc;
    private final double threshold;
    private final Estimate evidence;
    private final int relapses;
    private final long holdDownMs;
    private final long raisedAt;
    private State state;
    private long clearedAt;
    private Estimate clean = Estimate.NONE;
    private long cleanSince;

    private Alarm(Arc arc, State state, double threshold, Estimate evidence, int relapses, long holdDownMs, long now) {
        this.arc = arc;
        this.state = state;
        this.threshold = threshold;
        this.evidence = evidence;
        this.relapses = relapses;
        this.holdDownMs = holdDownMs;
        this.raisedAt = now;
        this.cleanSince = now;
    }

    public static Alarm suspect(Arc arc, double threshold, Estimate evidence, long now) {
        return new Alarm(arc, State.SUSPECT, threshold, evidence, 0, 0, now);
    }

    /**
     * A lossy link. Its hold-down is twice that of its last alarm, unless it has long been clean.
     *
     * @param last the last time that it was lossy, or null
     */
    public static Alarm lossy(Arc arc, double threshold, Estimate evidence, Alarm last, Tuning tuning, long now) {
        int relapses = last != null && now - last.clearedAt < tuning.maxHoldDownMs ? last.relapses + 1 : 0;
        long holdDownMs = Math.min(tuning.maxHoldDownMs, (long) tuning.holdDownMs << Math.min(relapses, 30));
        return new Alarm(arc, State.LOSSY, threshold, evidence, relapses, holdDownMs, now);
    }

    /**
     * Takes in a window, and says whether the link has now proved to be under the threshold for the whole hold-down.
     */
    public boolean isHealedAfter(Estimate window, double currentThreshold, long now) {
        clean = clean.plus(window);
        if (clean.loss() > currentThreshold || window.low() > currentThreshold) {
            clean = Estimate.NONE;
            cleanSince = now;
            return false;
        }
        return now - cleanSince >= holdDownMs && clean.high() <= Math.max(currentThreshold, FINEST_THRESHOLD);
    }

    public void clear(long now) {
        state = State.CLEARED;
        clearedAt = now;
    }

    public Arc arc() {
        return arc;
    }

    public State state() {
        return state;
    }

    public double threshold() {
        return threshold;
    }

    /** The packets that raised it; none if it was taken over from another node. */
    public Estimate evidence() {
        return evidence;
    }

    /** The packets since the link last lost too many. */
    public Estimate clean() {
        return clean;
    }

    public int relapses() {
        return relapses;
    }

    public long holdDownMs() {
        return holdDownMs;
    }

    public long raisedAt() {
        return raisedAt;
    }

    /** Meaningful once it is cleared. */
    public long clearedAt() {
        return clearedAt;
    }
}
