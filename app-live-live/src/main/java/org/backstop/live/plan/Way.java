package org.backstop.live.plan;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;

/** The path of one copy from its source's switch to one port of a receiver. */
public final class Way {
    private final Switch root;
    private final List<Arc> arcs;
    private final Endpoint port;
    private final double delayMs;

    Way(Switch root, List<Arc> arcs, Endpoint port) {
        this.root = root;
        this.arcs = List.copyOf(arcs);
        this.port = port;
        this.delayMs =
                arcs.stream().mapToDouble(arc -> arc.traits().latencyMs()).sum();
    }

    /** Empty if the port is on the source's switch. */
    public List<Arc> arcs() {
        return arcs;
    }

    public Endpoint port() {
        return port;
    }

    public double delayMs() {
        return delayMs;
    }

    /** From the first to the last. */
    public List<Switch> switches() {
        List<Switch> switches = new ArrayList<>(List.of(root));
        arcs.forEach(arc -> switches.add(arc.dst()));
        return switches;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Way)) {
            return false;
        }
        Way that = (Way) other;
        return root.equals(that.root) && arcs.equals(that.arcs) && port.equals(that.port) && delayMs == that.delayMs;
    }

    @Override
    public int hashCode() {
        return arcs.hashCode();
    }

    @Override
    public String toString() {
        return switches().stream().map(Switch::name).collect(joining(" > "));
    }
}
