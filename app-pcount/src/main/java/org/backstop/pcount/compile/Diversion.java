package org.backstop.pcount.compile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/**
 * Rewrites one switch's actions so that each output to a watched port goes through {@link Gauges} instead. It is the
 * output itself that is replaced, inside groups too, so a packet is counted only on the link that it really takes.
 */
final class Diversion {
    private final DeviceId at;
    private final Set<PortNumber> watched;
    private final Function<GroupId, Optional<GroupDescription>> groups;
    private final ProgramBuilder out;
    /** Where a path's colour stays on; null for packets that have none. */
    private final Set<PortNumber> onward;

    private final Map<GroupId, GroupId> rewritten = new HashMap<>();
    private final Map<PortNumber, GroupId> exits = new HashMap<>();

    Diversion(
            DeviceId at,
            Set<PortNumber> watched,
            Function<GroupId, Optional<GroupDescription>> groups,
            ProgramBuilder out) {
        this(at, watched, groups, out, null);
    }

    private Diversion(
            DeviceId at,
            Set<PortNumber> watched,
            Function<GroupId, Optional<GroupDescription>> groups,
            ProgramBuilder out,
            Set<PortNumber> onward) {
        this.at = at;
        this.watched = watched;
        this.groups = groups;
        this.out = out;
        this.onward = onward;
    }

    /** For packets that pass through with a path's colour: it comes off before every output but to those ports. */
    Diversion relayingTo(Set<PortNumber> ports) {
        return new Diversion(at, watched, groups, out, ports);
    }

    /** Adds the groups that any rule might need, so that a reaction to a failure has to wait for none. */
    void prepare(Collection<GroupDescription> all) {
        all.forEach(group -> group(Program.idOf(group)));
        watched.forEach(this::exit);
        if (!watched.isEmpty()) {
            exit(PortNumber.IN_PORT);
        }
    }

    /**
     * A rule's actions, diverted.
     *
     * @param colour the VLAN that a relayed packet has
     */
    TrafficTreatment rule(TrafficTreatment original, VlanId colour) {
        TrafficTreatment.Builder result = DefaultTrafficTreatment.builder();
        boolean goesOn =
                original.tableTransition() != null || !original.deferred().isEmpty();
        List<Instruction> actions = original.immediate();
        for (int i = 0; i < actions.size(); i++) {
            boolean stripped = write(actions.get(i), result);
            if (stripped && (goesOn || i + 1 < actions.size())) {
                result.pushVlan().setVlanId(colour);
            }
        }
        result.deferred();
        original.deferred().forEach(action -> write(action, result));
        if (original.clearedDeferred()) {
            result.wipeDeferred();
        }
        Optional.ofNullable(original.tableTransition()).ifPresent(result::add);
        Optional.ofNullable(original.writeMetadata()).ifPresent(result::add);
        original.meters().forEach(result::add);
        return result.build();
    }

    /** Returns whether it took a path's colour off. */
    private boolean write(Instruction action, TrafficTreatment.Builder result) {
        if (action instanceof Instructions.GroupInstruction) {
            result.group(group(((Instructions.GroupInstruction) action).groupId()));
            return false;
        }
        if (!(action instanceof Instructions.OutputInstruction)) {
            result.add(action);
            return false;
        }
        PortNumber port = ((Instructions.OutputInstruction) action).port();
        boolean strips = onward != null && !onward.contains(port);
        if (strips) {
            result.popVlan();
        }
        if (watched.contains(port) || (port.equals(PortNumber.IN_PORT) && !watched.isEmpty())) {
            result.group(exit(port));
        } else {
            result.add(action);
        }
        return strips;
    }

    /**
     * The way into PCOUNT's tables, for a copy of the packet. The port travels in a VLAN header, since Open vSwitch
     * takes copies that differ only in their tunnel id for one when it recirculates after popping a label.
     */
    private GroupId exit(PortNumber port) {
        return exits.computeIfAbsent(port, key -> {
            TrafficTreatment enter = DefaultTrafficTreatment.builder()
                    .pushVlan()
                    .setVlanId(port.equals(PortNumber.IN_PORT) ? Marking.BACK : Marking.portAsVlan(port))
                    .setTunnelId(Marking.LEAVING)
                    .setOutput(PortNumber.TABLE)
                    .build();
            return out.group(
                    at, GroupDescription.Type.INDIRECT, List.of(DefaultGroupBucket.createIndirectGroupBucket(enter)));
        });
    }

    private GroupId group(GroupId id) {
        GroupId result = rewritten.get(id);
        if (result == null) {
            result = groups.apply(id).map(this::rewrite).orElse(id);
            rewritten.put(id, result);
        }
        return result;
    }

    private GroupId rewrite(GroupDescription group) {
        List<GroupBucket> buckets = new ArrayList<>();
        boolean changed = false;
        for (GroupBucket bucket : group.buckets().buckets()) {
            TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
            bucket.treatment().allInstructions().forEach(action -> write(action, actions));
            TrafficTreatment diverted = actions.build();
            changed |= !diverted.allInstructions().equals(bucket.treatment().allInstructions());
            buckets.add(like(bucket, diverted));
        }
        return changed ? out.group(at, group.type(), buckets) : Program.idOf(group);
    }

    private static GroupBucket like(GroupBucket bucket, TrafficTreatment actions) {
        switch (bucket.type()) {
            case FAILOVER:
                return DefaultGroupBucket.createFailoverGroupBucket(actions, bucket.watchPort(), bucket.watchGroup());
            case INDIRECT:
                return DefaultGroupBucket.createIndirectGroupBucket(actions);
            case SELECT:
                return DefaultGroupBucket.createSelectGroupBucket(actions, bucket.weight());
            default:
                return DefaultGroupBucket.createAllGroupBucket(actions);
        }
    }
}
