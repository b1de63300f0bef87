package org.backstop.detour.compile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;

/** The failover groups. They depend on ports alone, so their number does not grow with the number of demands. */
final class Groups {
    private final Transport transport;
    private final Map<List<Object>, GroupId> known = new HashMap<>();

    Groups(Transport transport) {
        this.transport = transport;
    }

    /** The label of packets that have met this link broken. */
    static Label failureLabel(Transport transport, Arc arc) {
        return transport.label("failed " + arc.key());
    }

    /** Sends over the arc or, if it is down, out of the other port with the arc's failure label. */
    GroupId detecting(Arc arc, PortNumber other, PortNumber ingress) {
        return failover(arc, other, other.equals(ingress), true);
    }

    /** Sends over the arc or, if it is down, out of the other port unchanged. */
    GroupId guarding(Arc arc, PortNumber other, PortNumber ingress) {
        return failover(arc, other, other.equals(ingress), false);
    }

    private GroupId failover(Arc arc, PortNumber other, boolean back, boolean labels) {
        return known.computeIfAbsent(List.of(arc, other, back, labels), key -> {
            Treatment otherwise = transport.actions();
            if (labels) {
                otherwise.addLabel(failureLabel(transport, arc));
            }
            otherwise.output(back ? PortNumber.IN_PORT : other);
            return transport.failover(
                    arc.src(),
                    List.of(
                            Transport.watching(
                                    arc.srcPort(), transport.actions().send(arc)),
                            Transport.watching(other, otherwise)));
        });
    }
}
