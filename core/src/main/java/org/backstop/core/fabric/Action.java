package org.backstop.core.fabric;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Pool;
import org.onlab.packet.Ip4Address;
import org.onosproject.net.flow.instructions.ExtensionTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;

/** One OpenFlow action, decoded once. */
final class Action {
    /** In the order in which an action set runs them. */
    enum Op {
        POP_VLAN,
        POP_MPLS,
        PUSH_MPLS,
        PUSH_VLAN,
        DECREMENT,
        SET,
        CT_COMMIT,
        CT_LOOKUP,
        GROUP,
        OUTPUT
    }

    private static final Pool<Action> ACTIONS = new Pool<>();
    private static final Pool<List<Action>> LISTS = new Pool<>();

    final Op op;
    final Field field;
    final long value;
    final int zone;

    private Action(Op op, Field field, long value, int zone) {
        this.op = op;
        this.field = field;
        this.value = value;
        this.zone = zone;
    }

    private static Action of(Op op, long value) {
        return new Action(op, null, value, 0);
    }

    private static Action set(Field field, long value) {
        return new Action(Op.SET, field, value, 0);
    }

    /** Throws {@link IllegalArgumentException} for an instruction that the model does not know. */
    static List<Action> decode(List<Instruction> instructions) {
        List<Action> actions = new ArrayList<>(instructions.size());
        for (Instruction instruction : instructions) {
            switch (instruction.type()) {
                case NOACTION:
                case QUEUE:
                case TABLE:
                case METADATA:
                case METER:
                    break;
                case OUTPUT:
                    actions.add(of(
                            Op.OUTPUT,
                            ((Instructions.OutputInstruction) instruction)
                                    .port()
                                    .toLong()));
                    break;
                case GROUP:
                    actions.add(of(
                            Op.GROUP,
                            ((Instructions.GroupInstruction) instruction)
                                    .groupId()
                                    .id()));
                    break;
                case L2MODIFICATION:
                    actions.add(decode((L2ModificationInstruction) instruction));
                    break;
                case L3MODIFICATION:
                    actions.add(decode((L3ModificationInstruction) instruction));
                    break;
                default:
                    actions.add(decodeExtension(instruction));
            }
        }
        actions.replaceAll(ACTIONS::share);
        return actions.isEmpty() ? List.of() : LISTS.share(actions, List::copyOf);
    }

    private static Action decode(L2ModificationInstruction change) {
        switch (change.subtype()) {
            case ETH_SRC:
                return set(
                        Field.ETH_SRC,
                        ((L2ModificationInstruction.ModEtherInstruction) change)
                                .mac()
                                .toLong());
            case ETH_DST:
                return set(
                        Field.ETH_DST,
                        ((L2ModificationInstruction.ModEtherInstruction) change)
                                .mac()
                                .toLong());
            case VLAN_ID:
                return set(
                        Field.VLAN_VID,
                        Packet.VLAN_PRESENT
                                | ((L2ModificationInstruction.ModVlanIdInstruction) change)
                                        .vlanId()
                                        .toShort());
            case VLAN_PCP:
                return set(Field.VLAN_PCP, ((L2ModificationInstruction.ModVlanPcpInstruction) change).vlanPcp());
            case TUNNEL_ID:
                return set(Field.TUNNEL_ID, ((L2ModificationInstruction.ModTunnelIdInstruction) change).tunnelId());
            case VLAN_PUSH:
                return of(Op.PUSH_VLAN, 0);
            case VLAN_POP:
                return of(Op.POP_VLAN, 0);
            case MPLS_LABEL:
                return set(
                        Field.MPLS_LABEL,
                        ((L2ModificationInstruction.ModMplsLabelInstruction) change)
                                .label()
                                .toInt());
            case MPLS_PUSH:
            case MPLS_POP:
                int type = ((L2ModificationInstruction.ModMplsHeaderInstruction) change)
                                .ethernetType()
                                .toShort()
                        & 0xffff;
                return of(
                        change.subtype() == L2ModificationInstruction.L2SubType.MPLS_PUSH ? Op.PUSH_MPLS : Op.POP_MPLS,
                        type);
            case DEC_MPLS_TTL:
                return new Action(Op.DECREMENT, Field.MPLS_TTL, 0, 0);
            default:
                throw unknown(change);
        }
    }

    private static Action decode(L3ModificationInstruction change) {
        switch (change.subtype()) {
            case IPV4_SRC:
            case IPV4_DST:
                Ip4Address ip = ((L3ModificationInstruction.ModIPInstruction) change)
                        .ip()
                        .getIp4Address();
                boolean source = change.subtype() == L3ModificationInstruction.L3SubType.IPV4_SRC;
                return set(source ? Field.IP_SRC : Field.IP_DST, Packet.unsigned(ip));
            case IP_DSCP:
                return set(Field.IP_DSCP, ((L3ModificationInstruction.ModDscpInstruction) change).dscp());
            case DEC_TTL:
                return new Action(Op.DECREMENT, Field.IP_TTL, 0, 0);
            default:
                throw unknown(change);
        }
    }

    private static Action decodeExtension(Instruction instruction) {
        if (instruction instanceof Instructions.ExtensionInstructionWrapper) {
            ExtensionTreatment extension =
                    ((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction();
            if (extension instanceof Conntrack.Action) {
                Conntrack.Action ct = (Conntrack.Action) extension;
                return ct.isCommit()
                        ? new Action(Op.CT_COMMIT, null, ct.mark(), ct.zone())
                        : new Action(Op.CT_LOOKUP, null, ct.table(), ct.zone());
            }
        }
        throw unknown(instruction);
    }

    private static IllegalArgumentException unknown(Instruction instruction) {
        return new IllegalArgumentException("the verifier does not know the action " + instruction);
    }

    /**
     * The actions as an action set runs them: the last of each kind, in a fixed order, and a group instead of an
     * output.
     */
    static List<Action> asSet(List<Action> written) {
        List<Action> set = new ArrayList<>(written.size());
        for (Action action : written) {
            set.removeIf(earlier -> earlier.op == action.op && earlier.field == action.field);
            set.add(action);
        }
        if (set.stream().anyMatch(action -> action.op == Op.GROUP)) {
            set.removeIf(action -> action.op == Op.OUTPUT);
        }
        set.sort(Comparator.comparing(action -> action.op));
        return set;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Action)) {
            return false;
        }
        Action that = (Action) other;
        return op == that.op && field == that.field && value == that.value && zone == that.zone;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(value) + op.hashCode();
    }
}
