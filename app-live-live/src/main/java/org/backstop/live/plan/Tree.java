package org.backstop.live.plan;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * The ways of one copy to all its receivers. Ways that meet have come the same way.
 */
public final class Tree {
    private final List<Way> ways;
    private final Set<Arc> arcs = new LinkedHashSet<>();
    private final ListMultimap<Switch, Arc> branches = ArrayListMultimap.create();
    private final ListMultimap<Switch, Endpoint> ports = ArrayListMultimap.create();
    private final String name;

    Tree(Stream stream, int copy, List<Way> ways) {
        this.ways = List.copyOf(ways);
        this.name = List.of(stream.name(), copy, stream.sourceMac(), stream.destinationMac())
                .toString();
        for (Way way : ways) {
            arcs.addAll(way.arcs());
            ports.put(way.port().attachment(), way.port());
        }
        arcs.forEach(arc -> branches.put(arc.src(), arc));
    }

    /** What its rules depend on, beside its arcs and ports. */
    public String name() {
        return name;
    }

    public List<Way> ways() {
        return ways;
    }

    /** Each after the arc that leads to it. */
    public Set<Arc> arcs() {
        return Collections.unmodifiableSet(arcs);
    }

    public List<Arc> arcsFrom(Switch at) {
        return Collections.unmodifiableList(branches.get(at));
    }

    /** The receivers' ports that it serves on that switch. */
    public List<Endpoint> portsAt(Switch at) {
        return Collections.unmodifiableList(ports.get(at));
    }

    /** The sum of its links' metrics. */
    public double cost() {
        return arcs.stream().mapToDouble(Arc::metric).sum();
    }
}
