package org.backstop.core.net;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.onosproject.net.ConnectPoint;

/** What fails as one: both directions of a link, or the only direction of a one-way link. */
public final class Cable {
    private final int index;
    private final String key;
    private final List<Arc> arcs = new ArrayList<>(2);
    private final List<Arc> view = Collections.unmodifiableList(arcs);

    Cable(int index, String key) {
        this.index = index;
        this.key = key;
    }

    /** The key of the cable between two ports, given in either order. */
    public static String key(ConnectPoint a, ConnectPoint b) {
        String forward = Arc.key(a, b);
        String backward = Arc.key(b, a);
        return forward.compareTo(backward) <= 0 ? forward : backward;
    }

    void attach(Arc arc) {
        arcs.add(arc);
    }

    /** Below {@link Network#cableSlots()}; it holds within one snapshot only. */
    public int index() {
        return index;
    }

    /** A name that stays the same across snapshots and restarts, such as {@code of:01/2-of:02/3}. */
    public String key() {
        return key;
    }

    public List<Arc> arcs() {
        return view;
    }

    /** One end. */
    public Switch a() {
        return arcs.get(0).src();
    }

    /** The other end. */
    public Switch b() {
        return arcs.get(0).dst();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Cable && key.equals(((Cable) other).key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    /** With the port numbers, which tell parallel cables apart. */
    @Override
    public String toString() {
        Arc arc = arcs.get(0);
        return a() + "/" + arc.srcPort().toLong() + " - " + b() + "/"
                + arc.dstPort().toLong();
    }
}
