package org.backstop.core.fabric;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.onosproject.net.PortNumber;

/** Where each port of each switch leads. */
final class Wiring {
    /** A port with a cable in it. */
    static final class Socket {
        final Cable cable;
        /** Null at the receiving end of a one-way link. */
        Arc outgoing;

        Socket(Cable cable) {
            this.cable = cable;
        }
    }

    private final List<Map<Long, Socket>> sockets = new ArrayList<>();

    Wiring(Network whole) {
        whole.switches().forEach(ignored -> sockets.add(new HashMap<>()));
        for (Arc arc : whole.arcs()) {
            socket(arc.dst(), arc.dstPort(), arc.cable());
            socket(arc.src(), arc.srcPort(), arc.cable()).outgoing = arc;
        }
    }

    private Socket socket(Switch at, PortNumber port, Cable cable) {
        return sockets.get(at.index()).computeIfAbsent(port.toLong(), number -> new Socket(cable));
    }

    /** Null for an edge port. */
    Socket at(Switch at, long port) {
        return sockets.get(at.index()).get(port);
    }
}
