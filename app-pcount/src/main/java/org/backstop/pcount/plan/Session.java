package org.backstop.pcount.plan;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.onosproject.net.flow.TrafficSelector;

/** The paper's PCOUNT session: a span, the flows that are measured on it, its window and its threshold. */
public final class Session {
    private final Span span;
    private final List<TrafficSelector> flows;
    private final int windowMs;
    private final double threshold;

    Session(Span span, List<TrafficSelector> flows, int windowMs, double threshold) {
        this.span = span;
        this.flows = ImmutableList.copyOf(flows);
        this.windowMs = windowMs;
        this.threshold = threshold;
    }

    public Span span() {
        return span;
    }

    /** Matches for the measured packets as they enter the span. An empty match takes all. */
    public List<TrafficSelector> flows() {
        return flows;
    }

    public int windowMs() {
        return windowMs;
    }

    public double threshold() {
        return threshold;
    }
}
