package org.backstop.core.edge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Pool;
import org.backstop.core.traffic.Stream;
import org.onlab.packet.MacAddress;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.L2SubType;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;

/**
 * The actions of a transport rule or a bucket, in their order. Each method adds to this very object. Two are equal if
 * they do the same.
 */
public final class Treatment {
    private static final Pool<Instruction> INSTRUCTIONS = new Pool<>();
    private static final Pool<TrafficTreatment> TREATMENTS = new Pool<>();

    private final LabelCarrier carrier;
    private final Layout layout;
    private final List<Instruction> actions = new ArrayList<>(4);

    Treatment(LabelCarrier carrier, Layout layout) {
        this.carrier = carrier;
        this.layout = layout;
    }

    public Treatment tag(Tag tag) {
        return add(Instructions.modL2Dst(tag.address()));
    }

    /** For a packet that has no label. */
    public Treatment addLabel(Label label) {
        return addAll(carrier.add(label));
    }

    /** For a packet that has one. */
    public Treatment swapLabel(Label label) {
        return addAll(carrier.swap(label));
    }

    public Treatment removeLabel() {
        return addAll(carrier.remove());
    }

    /** Sends a copy over an arc. */
    public Treatment send(Arc arc) {
        return output(arc.srcPort());
    }

    /** The same for a packet that came by that port, which may be the arc's own. */
    public Treatment send(Arc arc, PortNumber ingress) {
        // A switch ignores an output to the port that the packet came by, unless it is called IN_PORT.
        return output(arc.srcPort().equals(ingress) ? PortNumber.IN_PORT : arc.srcPort());
    }

    /**
     * Sends the packet to the controller, as a signal. Its source is made a group address first, because ONOS's host
     * discovery looks even at packets that another app has taken, and would take a label for a host.
     */
    public Treatment signal() {
        return add(Instructions.modL2Src(MacAddress.BROADCAST)).output(PortNumber.CONTROLLER);
    }

    /** Sends a copy to a port between switches, or back. Hosts are served by {@link #deliver}. */
    public Treatment output(PortNumber port) {
        return add(Instructions.createOutput(port));
    }

    public Treatment group(GroupId group) {
        return add(Instructions.createGroup(group));
    }

    /** Goes on in the app's n-th table. */
    public Treatment goTo(int table) {
        return add(Instructions.transition(layout.table(table)));
    }

    public Treatment metadata(long value) {
        return add(Instructions.writeMetadata(value, -1L));
    }

    /** Goes on in the app's n-th table with the connection's mark. The packet must be tracked, and have no label. */
    public Treatment lookUpMark(Switch at, int zone, int table) {
        return add(Instructions.extension(Conntrack.lookup(zone, layout.table(table)), at.id()));
    }

    /** Gives the connection a mark. The packet must be tracked, and have no label. */
    public Treatment commitMark(Switch at, int zone, long mark) {
        return add(Instructions.extension(Conntrack.commit(zone, mark), at.id()));
    }

    /**
     * Hands a packet without a label to receivers on this switch, as it was sent. Actions that follow must give it its
     * tag and a label again.
     */
    public Treatment deliver(Stream stream, Collection<Endpoint> receivers) {
        if (!receivers.isEmpty()) {
            addAll(carrier.leave(stream)).add(Instructions.modL2Dst(stream.destinationMac()));
            receivers.forEach(receiver -> output(receiver.port()));
        }
        return this;
    }

    /** Whether a receiver of a group can be given {@linkplain #deliverAsUnicast a copy addressed to itself}. */
    public static boolean canReaddress(Stream stream, Endpoint receiver) {
        return stream.classifier().isIpv4()
                && receiver.mac().isPresent()
                && receiver.ip().isPresent();
    }

    /** Hands a receiver a copy addressed to itself. The group's address is then gone, so nothing else may follow. */
    public Treatment deliverAsUnicast(Stream stream, Endpoint receiver) {
        return addAll(carrier.leave(stream))
                .add(Instructions.modL2Dst(receiver.mac().orElseThrow()))
                .add(Instructions.modL3Dst(receiver.ip().orElseThrow()))
                .output(receiver.port());
    }

    /** New actions that send the controller a copy, and then do the same as these. */
    Treatment afterPunt() {
        return new Treatment(carrier, layout).output(PortNumber.CONTROLLER).then(this);
    }

    /** Goes on with other actions. */
    Treatment then(Treatment more) {
        return addAll(more.actions);
    }

    Treatment addAll(List<Instruction> more) {
        more.forEach(this::add);
        return this;
    }

    /** An address that is written again before any copy has left need not have been written. */
    private Treatment add(Instruction action) {
        if (action instanceof ModEtherInstruction) {
            L2SubType field = ((ModEtherInstruction) action).subtype();
            for (int i = actions.size() - 1; i >= 0 && actions.get(i) instanceof L2ModificationInstruction; i--) {
                if (((L2ModificationInstruction) actions.get(i)).subtype() == field) {
                    actions.remove(i);
                    break;
                }
            }
        }
        actions.add(action);
        return this;
    }

    TrafficTreatment build() {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        actions.forEach(action -> treatment.add(INSTRUCTIONS.share(action)));
        return TREATMENTS.share(treatment.build());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Treatment && actions.equals(((Treatment) other).actions);
    }

    @Override
    public int hashCode() {
        return actions.hashCode();
    }
}
