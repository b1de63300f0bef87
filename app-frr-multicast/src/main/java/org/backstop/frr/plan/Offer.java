package org.backstop.frr.plan;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Collections;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.onosproject.net.PortNumber;

/** Where one arc's tunnels bring a packet once some switches are given up, for those that are next on its tree. */
public final class Offer {
    private final ProtectionTree flood;
    private final SetMultimap<Switch, PortNumber> ports = LinkedHashMultimap.create(2, 1);

    Offer(ProtectionTree flood) {
        this.flood = flood;
    }

    void addArrival(Arc arc) {
        ports.put(arc.dst(), arc.dstPort());
    }

    void addFlood(ProtectionTree tree, Switch from) {
        for (Switch to : tree.neighbours()) {
            tree.path(from, to)
                    .filter(path -> !path.isEmpty())
                    .map(Iterables::getLast)
                    .ifPresent(this::addArrival);
        }
    }

    /** One of its trees; they all stand in for the same switches. */
    public ProtectionTree flood() {
        return flood;
    }

    /** The ports by which a copy can come to a switch; none if it gets none. */
    public Set<PortNumber> portsAt(Switch at) {
        return Collections.unmodifiableSet(ports.get(at));
    }
}
