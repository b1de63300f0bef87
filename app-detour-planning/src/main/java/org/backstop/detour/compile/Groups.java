package org.backstop.detour.compile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.program.ProgramBuilder;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;

/** The failover groups. They depend on ports alone, so their number does not grow with the number of demands. */
final class Groups {
    private final ProgramBuilder program;
    private final Map<List<Object>, GroupId> known = new HashMap<>();

    Groups(ProgramBuilder program) {
        this.program = program;
    }

    /** The label of packets that have met this link broken. */
    static MplsLabel failureLabel(ProgramBuilder program, Arc arc) {
        return program.label("failed " + arc.key());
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
            TrafficTreatment onward =
                    DefaultTrafficTreatment.builder().setOutput(arc.srcPort()).build();
            TrafficTreatment.Builder otherwise = DefaultTrafficTreatment.builder();
            if (labels) {
                otherwise.pushMpls().setMpls(failureLabel(program, arc));
            }
            otherwise.setOutput(back ? PortNumber.IN_PORT : other);
            return program.failover(
                    arc.src(),
                    List.of(
                            ProgramBuilder.watching(arc.srcPort(), onward),
                            ProgramBuilder.watching(other, otherwise.build())));
        });
    }
}
