package org.backstop.core.net;

import java.util.List;
import java.util.Optional;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

/** One direction of a cable. Two arcs are equal if they join the same ports, even across snapshots. */
public final class Arc {
    private final int index;
    private final Switch src;
    private final Switch dst;
    private final ConnectPoint from;
    private final ConnectPoint to;
    private final LinkTraits traits;
    private final Cable cable;
    private final String key;

    Arc(int index, Switch src, ConnectPoint from, Switch dst, ConnectPoint to, LinkTraits traits, Cable cable) {
        this.index = index;
        this.src = src;
        this.dst = dst;
        this.from = from;
        this.to = to;
        this.traits = traits;
        this.cable = cable;
        this.key = key(from, to);
    }

    static String key(ConnectPoint from, ConnectPoint to) {
        return from.deviceId() + "/" + from.port().toLong() + "-" + to.deviceId() + "/"
                + to.port().toLong();
    }

    /** Below {@link Network#arcSlots()}. It holds within one snapshot only: key labels and tags on {@link #key()}. */
    public int index() {
        return index;
    }

    /** A name that stays the same across snapshots and restarts. */
    public String key() {
        return key;
    }

    public Switch src() {
        return src;
    }

    public Switch dst() {
        return dst;
    }

    public ConnectPoint from() {
        return from;
    }

    public ConnectPoint to() {
        return to;
    }

    public PortNumber srcPort() {
        return from.port();
    }

    public PortNumber dstPort() {
        return to.port();
    }

    public LinkTraits traits() {
        return traits;
    }

    public double metric() {
        return traits.metric();
    }

    public Cable cable() {
        return cable;
    }

    /** The other direction; empty for a one-way link. */
    public Optional<Arc> reverse() {
        List<Arc> both = cable.arcs();
        return both.size() == 1 ? Optional.empty() : Optional.of(both.get(both.get(0).index == index ? 1 : 0));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Arc && key.equals(((Arc) other).key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return src + " > " + dst;
    }
}
