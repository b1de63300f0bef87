package org.backstop.core.verify;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Lookups;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.onosproject.net.DeviceId;

/** The hops of all baselines, by what they depend on. Its answers are by stream: the hops, or null if there is none. */
final class Visits {
    private static final class Visit {
        final int stream;
        final Trace.Hop hop;

        Visit(int stream, Trace.Hop hop) {
            this.stream = stream;
            this.hop = hop;
        }

        void addTo(BitSet[] touched) {
            if (touched[stream] == null) {
                touched[stream] = new BitSet();
            }
            touched[stream].set(hop.index());
        }
    }

    private final Network network;
    private final int streams;
    private final List<List<Visit>> bySwitch = new ArrayList<>();
    /** The hops that come by a cable, send a copy into it, or watch it. */
    private final List<List<Visit>> byCable = new ArrayList<>();

    private final List<Lookups> lookups = new ArrayList<>();

    Visits(Network network, Fabric fabric, List<Baseline> baselines) {
        this.network = network;
        this.streams = baselines.size();
        for (Switch at : network.switches()) {
            List<Visit> here = new ArrayList<>();
            bySwitch.add(here);
            lookups.add(new Lookups(fabric, at, Lists.transform(here, visit -> visit.hop)));
        }
        for (int cable = 0; cable < network.cableSlots(); cable++) {
            byCable.add(new ArrayList<>());
        }
        for (int s = 0; s < streams; s++) {
            add(s, baselines.get(s).trace.hops());
        }
    }

    private void add(int stream, List<Trace.Hop> hops) {
        Visit[] visits = new Visit[hops.size()];
        for (Trace.Hop hop : hops) {
            Visit visit = new Visit(stream, hop);
            visits[hop.index()] = visit;
            bySwitch.get(hop.at().index()).add(visit);
            if (hop.arc() != null) {
                List<Visit> along = byCable.get(hop.arc().cable().index());
                along.add(visit);
                along.add(visits[hop.parent().index()]);
            }
            for (Cable watched : hop.watched()) {
                byCable.get(watched.index()).add(visit);
            }
        }
    }

    BitSet[] touchedBy(Failure failure) {
        BitSet[] touched = new BitSet[streams];
        for (Switch failed : failure.switches()) {
            network.findSwitch(failed.id())
                    .ifPresent(at -> bySwitch.get(at.index()).forEach(visit -> visit.addTo(touched)));
        }
        for (Cable failed : failure.cables()) {
            network.findCable(failed.key())
                    .ifPresent(cable -> byCable.get(cable.index()).forEach(visit -> visit.addTo(touched)));
        }
        return touched;
    }

    /** What the failure touches, and the hops that a rule of the patch on those devices may match. */
    BitSet[] touchedBy(Failure failure, Fabric patched, Set<DeviceId> devices) {
        BitSet[] touched = touchedBy(failure);
        for (DeviceId id : devices) {
            network.findSwitch(id).ifPresent(at -> {
                List<Visit> here = bySwitch.get(at.index());
                lookups.get(at.index())
                        .forEachAffected(patched, position -> here.get(position).addTo(touched));
            });
        }
        return touched;
    }
}
