package org.backstop.pcount.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.program.Layout;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.VlanId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;

/** The rules that other ONOS apps have in one switch, and which of them can be shadowed without changing any route. */
public final class ForeignRules {
    /** Matches that no packet meets with two different values. */
    private static final Set<Criterion.Type> EXACT = Sets.immutableEnumSet(
            Criterion.Type.IN_PORT,
            Criterion.Type.ETH_SRC,
            Criterion.Type.ETH_DST,
            Criterion.Type.ETH_TYPE,
            Criterion.Type.IP_PROTO,
            Criterion.Type.UDP_SRC,
            Criterion.Type.UDP_DST,
            Criterion.Type.TCP_SRC,
            Criterion.Type.TCP_DST,
            Criterion.Type.MPLS_LABEL);

    private final List<FlowRule> shadowable = new ArrayList<>();
    private final List<FlowRule> above = new ArrayList<>();

    /** Picks them from all of a switch's rules. Whatever has one of Backstop's priorities is taken to be Backstop's. */
    public ForeignRules(Iterable<? extends FlowRule> rules, Layout layout) {
        Map<Integer, List<FlowRule>> byPriority = new HashMap<>();
        for (FlowRule rule : rules) {
            if (isForeign(rule, layout) && rule.table() instanceof IndexTableId) {
                byPriority
                        .computeIfAbsent(rule.priority(), priority -> new ArrayList<>())
                        .add(rule);
            }
        }
        for (FlowRule rule : Iterables.concat(byPriority.values())) {
            if (rule.priority() > layout.priority(0)) {
                if (((IndexTableId) rule.table()).id() == 0) {
                    above.add(rule);
                }
            } else if (isBelow(rule.priority() + 1, layout)
                    && isPlain(rule)
                    && byPriority.getOrDefault(rule.priority() + 1, List.of()).stream()
                            .noneMatch(rival -> mayOverlap(rule, rival))) {
                shadowable.add(rule);
            }
        }
    }

    /** Whether the rule is another app's. A shadow is not, although it lies outside Backstop's priorities. */
    public static boolean isForeign(FlowRule rule, Layout layout) {
        return rule.appId() != layout.appId().id()
                && (isBelow(rule.priority(), layout) || rule.priority() > layout.priority(Layout.PRIORITIES - 1));
    }

    /** Whether the priority is under those of all Backstop's apps. */
    private static boolean isBelow(int priority, Layout layout) {
        return priority <= layout.priority(0) - Layout.SLOTS;
    }

    /** A rule with a timeout would expire under its shadow, which takes its packets. */
    private static boolean isPlain(FlowRule rule) {
        return rule.isPermanent()
                && rule.hardTimeout() == 0
                && rule.selector().getCriterion(Criterion.Type.EXTENSION) == null
                && rule.treatment().allInstructions().stream().noneMatch(ForeignRules::isInTheWay);
    }

    private static boolean isInTheWay(Instruction instruction) {
        if (instruction instanceof L2ModificationInstruction) {
            L2ModificationInstruction.L2SubType type = ((L2ModificationInstruction) instruction).subtype();
            return type == L2ModificationInstruction.L2SubType.VLAN_PUSH
                    || type == L2ModificationInstruction.L2SubType.TUNNEL_ID;
        }
        return instruction.type() == Instruction.Type.GROUP || instruction.type() == Instruction.Type.EXTENSION;
    }

    private static boolean mayOverlap(FlowRule a, FlowRule b) {
        return a.table().equals(b.table())
                && a.selector().criteria().stream()
                        .noneMatch(mine -> excludes(mine, b.selector().getCriterion(mine.type())));
    }

    private static boolean excludes(Criterion mine, Criterion theirs) {
        if (mine instanceof IPCriterion && theirs != null) {
            IpPrefix a = ((IPCriterion) mine).ip();
            IpPrefix b = ((IPCriterion) theirs).ip();
            return !a.contains(b) && !b.contains(a);
        }
        return theirs != null && EXACT.contains(mine.type()) && !mine.equals(theirs);
    }

    /** The rules that send packets out of that port and can be shadowed. */
    List<FlowRule> sendingTo(PortNumber port) {
        Instruction output = Instructions.createOutput(port);
        return shadowable.stream()
                .filter(rule -> rule.treatment().allInstructions().contains(output))
                .collect(toList());
    }

    /** How many of those are for packets with a VLAN tag. */
    public int taggedFlowsTo(PortNumber port) {
        return (int) sendingTo(port).stream()
                .map(rule -> rule.selector().getCriterion(Criterion.Type.VLAN_VID))
                .filter(vlan -> vlan != null && !vlan.equals(Criteria.matchVlanId(VlanId.NONE)))
                .count();
    }

    /** Whether a rule outranks Backstop's, so that it could take a packet from that port before its colour is off. */
    public boolean interceptsFrom(PortNumber port) {
        return above.stream()
                .map(rule -> rule.selector().getCriterion(Criterion.Type.IN_PORT))
                .anyMatch(ingress -> ingress == null || ingress.equals(Criteria.matchInPort(port)));
    }
}
