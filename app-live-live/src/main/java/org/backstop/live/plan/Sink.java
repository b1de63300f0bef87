package org.backstop.live.plan;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.util.List;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;

/** A receiver as the planner sees it: for each of the two copies, the ports at which that copy may arrive. */
final class Sink {
    private final List<List<Endpoint>> ports;

    /** A list is empty if that copy is not for this receiver. */
    Sink(List<Endpoint> red, List<Endpoint> blue) {
        this.ports = List.of(red, blue);
    }

    List<Endpoint> ports(int copy) {
        return ports.get(copy);
    }

    List<Endpoint> allPorts() {
        return ImmutableSet.copyOf(Iterables.concat(ports)).asList();
    }

    /** Whether both copies must end on that switch. */
    boolean isOnlyAt(Switch at) {
        return Iterables.all(Iterables.concat(ports), port -> port.attachment().equals(at));
    }

    /** Whether the ports of the two copies differ, if they can. */
    boolean spreads(Way red, Way blue) {
        return !red.port().equals(blue.port()) || (ports(0).size() == 1 && ports(1).size() == 1);
    }
}
