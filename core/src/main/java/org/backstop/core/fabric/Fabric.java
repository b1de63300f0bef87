package org.backstop.core.fabric;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;
import org.onosproject.net.DeviceId;

/** A network of modelled switches with a Program in them, under some failure. Immutable, and cheap to vary. */
public final class Fabric {
    private final Network network;
    private final Wiring wiring;
    private final Tables[] tables;
    private final BitSet dead;
    private final BitSet deadSwitches;
    private final List<String> defects;
    private final LabelReaders labelReaders;

    private Fabric(
            Fabric base,
            Network network,
            Wiring wiring,
            Tables[] tables,
            BitSet dead,
            BitSet deadSwitches,
            List<String> defects) {
        this.network = network;
        this.wiring = wiring;
        this.tables = tables;
        this.dead = dead;
        this.deadSwitches = deadSwitches;
        this.defects = defects;
        if (base != null && base.tables == tables) {
            this.labelReaders = base.labelReaders;
        } else {
            this.labelReaders = base == null ? null : new LabelReaders(base.labelReaders, base.tables, tables);
        }
    }

    /** Links that only {@link Network#whole()} has count as down. */
    public static Fabric of(Network network, Program program) {
        BitSet dead = new BitSet();
        dead.set(0, network.cableSlots());
        network.cables().forEach(cable -> dead.clear(cable.index()));
        Tables[] none = new Tables[network.switches().size()];
        return new Fabric(null, network.whole(), new Wiring(network.whole()), none, dead, new BitSet(), List.of())
                .with(program, List.copyOf(program.devices()).parallelStream());
    }

    /** With a patch laid over the rules. */
    public Fabric with(Program patch) {
        return with(patch, patch.devices().stream());
    }

    private Fabric with(Program patch, java.util.stream.Stream<DeviceId> devices) {
        Tables[] patched = tables.clone();
        List<String> found =
                devices.flatMap(id -> load(id, patch, patched).stream()).collect(toList());
        return new Fabric(this, network, wiring, patched, dead, deadSwitches, found);
    }

    /** Returns the defects. */
    private List<String> load(DeviceId id, Program patch, Tables[] patched) {
        List<String> found = new ArrayList<>(0);
        network.findSwitch(id)
                .ifPresentOrElse(
                        at -> patched[at.index()] = new Tables(at, patch, tables[at.index()], found::add),
                        () -> found.add("there are rules for " + id + ", which is not in the network"));
        return found;
    }

    /** With more cables and switches down. */
    public Fabric under(Failure failure) {
        BitSet cables = (BitSet) dead.clone();
        BitSet switches = (BitSet) deadSwitches.clone();
        failure.cables().forEach(cable -> network.findCable(cable.key()).ifPresent(own -> cables.set(own.index())));
        failure.switches()
                .forEach(failed -> network.findSwitch(failed.id()).ifPresent(own -> switches.set(own.index())));
        return new Fabric(this, network, wiring, tables, cables, switches, defects);
    }

    /** What is wrong with the rules that were added last, whatever packets come. */
    public List<String> defects() {
        return Collections.unmodifiableList(defects);
    }

    /** Whether a packet can change the way of later ones. */
    public boolean isStateful() {
        return Arrays.stream(tables).anyMatch(t -> t != null && t.isStateful());
    }

    /** Whether some action counts a TTL down. */
    public boolean readsTtl() {
        return Arrays.stream(tables).anyMatch(t -> t != null && t.readsTtl());
    }

    /** The indexes of the switches on which some rule matches that MPLS label or Ethernet source. */
    public BitSet readersOf(long label) {
        return labelReaders.of(label);
    }

    Tables tablesOf(Switch at) {
        return tables[at.index()];
    }

    /** Runs a packet through one switch, which it enters by the port in its {@link Field#IN_PORT}. */
    public void process(Switch at, Packet packet, Marks marks, Egress egress) {
        if (deadSwitches.get(at.index())) {
            egress.dropped(at, Egress.Drop.DEAD_PORT);
        } else if (tables[at.index()] == null) {
            egress.dropped(at, Egress.Drop.NO_RULE);
        } else {
            new Pipeline(at, tables[at.index()], wiring, dead, marks, egress).run(0, packet.copy());
        }
    }

    /** Follows one packet of a stream through switches that remember nothing yet. */
    public Trace send(Stream stream) {
        return send(stream, Packet.of(stream), new Marks());
    }

    /** Follows a packet from the stream's source, with all its copies. */
    public Trace send(Stream stream, Packet packet, Marks marks) {
        return new Trace(this, stream, packet, marks);
    }
}
