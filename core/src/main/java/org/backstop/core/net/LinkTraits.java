package org.backstop.core.net;

import java.util.Objects;
import org.backstop.core.text.BadInputException;

/** What a link costs and can carry. */
public final class LinkTraits {
    /** Metric 1, no latency, no limit on capacity. */
    public static final LinkTraits DEFAULT = new LinkTraits(1, 0, Double.POSITIVE_INFINITY);

    private final double metric;
    private final double latencyMs;
    private final double mbps;

    private LinkTraits(double metric, double latencyMs, double mbps) {
        this.metric = metric;
        this.latencyMs = latencyMs;
        this.mbps = mbps;
    }

    public LinkTraits withMetric(double value) {
        return new LinkTraits(checked("metric", value, Double.isFinite(value) && value > 0), latencyMs, mbps);
    }

    public LinkTraits withLatencyMs(double value) {
        return new LinkTraits(metric, checked("latency", value, Double.isFinite(value) && value >= 0), mbps);
    }

    public LinkTraits withMbps(double value) {
        return new LinkTraits(metric, latencyMs, checked("capacity", value, value > 0));
    }

    private static double checked(String what, double value, boolean fine) {
        if (!fine) {
            throw new BadInputException("a link's " + what + " must be a positive number, not " + value);
        }
        return value;
    }

    public double metric() {
        return metric;
    }

    /** Zero if unknown. */
    public double latencyMs() {
        return latencyMs;
    }

    /** Infinite if unknown. */
    public double mbps() {
        return mbps;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof LinkTraits)) {
            return false;
        }
        LinkTraits that = (LinkTraits) other;
        return metric == that.metric && latencyMs == that.latencyMs && mbps == that.mbps;
    }

    @Override
    public int hashCode() {
        return Objects.hash(metric, latencyMs, mbps);
    }
}
