package org.backstop.core.verify;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * Finds the hops that neither read nor change the outermost label. A packet with another label passes them just the
 * same, unless their switch has a rule for that one. A backup tree that only relabels its primary is mostly such hops.
 */
final class LabelBlindness {

    private LabelBlindness() {}

    /** The indexes of the blind hops of a trace in that fabric: those from which a tracer comes out as it went in. */
    static BitSet of(Fabric fabric, Trace trace) {
        List<Trace.Hop> hops = trace.hops();
        List<List<Map.Entry<Arc, Packet>>> unexplained = new ArrayList<>();
        BitSet blind = new BitSet(hops.size());
        for (Trace.Hop hop : hops) {
            unexplained.add(copies(fabric, hop));
            if (!fabric.readersOf(hop.packet().get(hop.packet().labelField()))
                    .get(hop.at().index())) {
                blind.set(hop.index());
            }
            if (hop.parent() != null
                    && !explain(hop, unexplained.get(hop.parent().index()))) {
                blind.clear(hop.parent().index());
            }
        }
        hops.stream().filter(hop -> !unexplained.get(hop.index()).isEmpty()).forEach(hop -> blind.clear(hop.index()));
        return blind;
    }

    /** Takes from its parent's copies the one that is this hop's packet with the tracer. */
    private static boolean explain(Trace.Hop hop, List<Map.Entry<Arc, Packet>> copies) {
        Packet expected = hop.packet().withTracer();
        for (int i = 0; i < copies.size(); i++) {
            if (copies.get(i).getKey().index() == hop.arc().index()
                    && copies.get(i).getValue().sameHeaders(expected)) {
                copies.remove(i);
                return true;
            }
        }
        return false;
    }

    private static List<Map.Entry<Arc, Packet>> copies(Fabric fabric, Trace.Hop hop) {
        List<Map.Entry<Arc, Packet>> copies = new ArrayList<>(2);
        fabric.process(hop.at(), hop.packet().withTracer(), new Marks(), new Egress() {
            @Override
            public void forwarded(Arc arc, Packet packet) {
                copies.add(Map.entry(arc, packet));
            }

            @Override
            public void delivered(Switch at, long port, Packet packet) {}
        });
        return copies;
    }
}
