package org.backstop.pcount.compile;

import com.google.common.collect.Sets;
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
 *
 * <p>The port travels in a VLAN header that never leaves the switch. On a packet with a tag of its own it is the second
 * one. Open vSwitch parses only one by default, but it parses no packet again between the push and the pop unless a
 * label has just been popped, and even then it keeps the inner tag as it is.
 */
final class Diversion {
    private final DeviceId at;
    private final Set<PortNumber> watched;
    private final Function<GroupId, Optional<GroupDescription>> groups;
    private final ProgramBuilder out;
    /** The ports by which a path goes on; empty for packets that have come along none. */
    private final Set<PortNumber> onward;
    /** The colour with which they have come. */
    private final int colour;

    private final Map<GroupId, GroupId> rewritten = new HashMap<>();
    private final Map<PortNumber, GroupId> exits = new HashMap<>();

    Diversion(
            DeviceId at,
            Set<PortNumber> watched,
            Function<GroupId, Optional<GroupDescription>> groups,
            ProgramBuilder out) {
        this(at, watched, groups, out, Set.of(), 0);
    }

    private Diversion(
            DeviceId at,
            Set<PortNumber> watched,
            Function<GroupId, Optional<GroupDescription>> groups,
            ProgramBuilder out,
            Set<PortNumber> onward,
            int colour) {
        this.at = at;
        this.watched = watched;
        this.groups = groups;
        this.out = out;
        this.onward = onward;
        this.colour = colour;
    }

    /** For packets that have come along a path with that colour, and get it again if they leave by those ports. */
    Diversion inTransit(Set<PortNumber> ports, int pathColour) {
        return new Diversion(at, watched, groups, out, ports, pathColour);
    }

    /** Adds the groups that any rule might need, so that a reaction to a failure has to wait for none. */
    void prepare(Collection<GroupDescription> all) {
        all.forEach(group -> group(Program.idOf(group)));
        Sets.union(watched, onward).forEach(this::exit);
        if (!watched.isEmpty()) {
            exit(PortNumber.IN_PORT);
        }
    }

    /** A rule's actions, diverted. */
    TrafficTreatment rule(TrafficTreatment original) {
        TrafficTreatment.Builder result = DefaultTrafficTreatment.builder();
        original.immediate().forEach(action -> write(action, result));
        result.deferred();
        original.deferred().forEach(action -> write(action, result));
        if (original.clearedDeferred()) {
            result.wipeDeferred();
        }
        Optional.ofNullable(original.tableTransition()).ifPresent(result::add);
        Instructions.MetadataInstruction own = original.writeMetadata();
        if (own != null) {
            long value = onward.isEmpty() ? own.metadata() : Marking.metadataInTransit(own.metadata(), colour);
            result.writeMetadata(value & own.metadataMask(), own.metadataMask());
        }
        original.meters().forEach(result::add);
        return result.build();
    }

    private void write(Instruction action, TrafficTreatment.Builder result) {
        if (action instanceof Instructions.GroupInstruction) {
            result.group(group(((Instructions.GroupInstruction) action).groupId()));
        } else if (action instanceof Instructions.OutputInstruction
                && isMeasured(((Instructions.OutputInstruction) action).port())) {
            result.group(exit(((Instructions.OutputInstruction) action).port()));
        } else {
            result.add(action);
        }
    }

    private boolean isMeasured(PortNumber port) {
        return watched.contains(port)
                || onward.contains(port)
                || (port.equals(PortNumber.IN_PORT) && !watched.isEmpty());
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
                    .setTunnelId(onward.contains(port) ? Marking.leavingIn(colour) : Marking.LEAVING)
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
