package org.backstop.formats.export;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import java.util.List;
import org.backstop.core.program.Conntrack;
import org.onlab.packet.EthType;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;

/** ONOS's instructions in the words of {@code ovs-ofctl}: all that the verifier knows. */
final class OfctlActions {
    private static final int VLAN_PRESENT = 0x1000;

    private OfctlActions() {}

    /** Leaves out the instructions that are no actions, such as the jump to another table. */
    static List<String> of(List<Instruction> instructions) {
        return instructions.stream()
                .map(OfctlActions::action)
                .filter(text -> !text.isEmpty())
                .collect(toList());
    }

    static String port(PortNumber port) {
        return port.isLogical() ? port.toString() : String.valueOf(port.toLong());
    }

    static String ethType(EthType type) {
        return String.format("0x%04x", type.toShort() & 0xffff);
    }

    private static String action(Instruction instruction) {
        switch (instruction.type()) {
            case NOACTION:
            case TABLE:
            case METADATA:
            case METER:
                return "";
            case QUEUE:
                return "set_queue:" + ((Instructions.SetQueueInstruction) instruction).queueId();
            case OUTPUT:
                PortNumber port = ((Instructions.OutputInstruction) instruction).port();
                return (port.isLogical() ? "" : "output:") + port(port);
            case GROUP:
                return "group:"
                        + Integer.toUnsignedString(((Instructions.GroupInstruction) instruction)
                                .groupId()
                                .id());
            case L2MODIFICATION:
                return layer2((L2ModificationInstruction) instruction);
            case L3MODIFICATION:
                return layer3((L3ModificationInstruction) instruction);
            default:
                Object extension = instruction instanceof Instructions.ExtensionInstructionWrapper
                        ? ((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction()
                        : null;
                checkArgument(extension instanceof Conntrack.Action, "cannot export the action %s", instruction);
                return extension.toString();
        }
    }

    private static String layer2(L2ModificationInstruction change) {
        switch (change.subtype()) {
            case ETH_SRC:
                return set("eth_src", ((L2ModificationInstruction.ModEtherInstruction) change).mac());
            case ETH_DST:
                return set("eth_dst", ((L2ModificationInstruction.ModEtherInstruction) change).mac());
            case VLAN_ID:
                return set(
                        "vlan_vid",
                        VLAN_PRESENT
                                | ((L2ModificationInstruction.ModVlanIdInstruction) change)
                                        .vlanId()
                                        .toShort());
            case VLAN_PCP:
                return set("vlan_pcp", ((L2ModificationInstruction.ModVlanPcpInstruction) change).vlanPcp());
            case VLAN_PUSH:
                return "push_vlan:"
                        + ethType(((L2ModificationInstruction.ModVlanHeaderInstruction) change).ethernetType());
            case VLAN_POP:
                return "pop_vlan";
            case MPLS_LABEL:
                return set(
                        "mpls_label",
                        ((L2ModificationInstruction.ModMplsLabelInstruction) change)
                                .label()
                                .toInt());
            case MPLS_PUSH:
                return "push_mpls:"
                        + ethType(((L2ModificationInstruction.ModMplsHeaderInstruction) change).ethernetType());
            case MPLS_POP:
                return "pop_mpls:"
                        + ethType(((L2ModificationInstruction.ModMplsHeaderInstruction) change).ethernetType());
            case TUNNEL_ID:
                return set(
                        "tun_id",
                        "0x"
                                + Long.toHexString(
                                        ((L2ModificationInstruction.ModTunnelIdInstruction) change).tunnelId()));
            case DEC_MPLS_TTL:
                return "dec_mpls_ttl";
            default:
                throw new IllegalArgumentException("cannot export the action " + change);
        }
    }

    private static String layer3(L3ModificationInstruction change) {
        switch (change.subtype()) {
            case IPV4_SRC:
                return set("ip_src", ((L3ModificationInstruction.ModIPInstruction) change).ip());
            case IPV4_DST:
                return set("ip_dst", ((L3ModificationInstruction.ModIPInstruction) change).ip());
            case IP_DSCP:
                return set("ip_dscp", ((L3ModificationInstruction.ModDscpInstruction) change).dscp());
            case DEC_TTL:
                return "dec_ttl";
            default:
                throw new IllegalArgumentException("cannot export the action " + change);
        }
    }

    private static String set(String field, Object value) {
        return "set_field:" + value + "->" + field;
    }
}
