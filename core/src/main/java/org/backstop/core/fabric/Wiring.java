package org.backstop.core.fabric;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.onosproject.net.PortNumber;

/** Where each port of each switch leads. */
final class Wiring {
    /** A port with a cable in it. */
    static final class Socket {
        final long port;
        final Cable cable;
        /** Null at the receiving end of a one-way link. */
        Arc outgoing;

        Socket(long port, Cable cable) {
            this.port = port;
            this.cable = cable;
        }
    }

    /** By switch index, in the order of their ports. */
    private final Socket[][] sockets;

    Wiring(Network whole) {
        List<Map<Long, Socket>> byPort = new ArrayList<>();
        whole.switches().forEach(ignored -> byPort.add(new TreeMap<>()));
        for (Arc arc : whole.arcs()) {
            socket(byPort.get(arc.dst().index()), arc.dstPort(), arc.cable());
            socket(byPort.get(arc.src().index()), arc.srcPort(), arc.cable()).outgoing = arc;
        }
        sockets =
                byPort.stream().map(own -> own.values().toArray(new Socket[0])).toArray(Socket[][]::new);
    }

    private static Socket socket(Map<Long, Socket> own, PortNumber port, Cable cable) {
        return own.computeIfAbsent(port.toLong(), number -> new Socket(number, cable));
    }

    /** Null for an edge port. */
    Socket at(Switch at, long port) {
        for (Socket socket : sockets[at.index()]) {
            if (socket.port >= port) {
                return socket.port == port ? socket : null;
            }
        }
        return null;
    }
}
