package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Switch;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.DefaultGroupKey;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;

/**
 * Collects the rules and groups of a Program or a patch, and allocates labels, tags and group ids.
 *
 * <p>Labels and tags are asked for by key. The same key gives the same value in a Program, its patches and its
 * successor, and different keys never do. So to move traffic without losing or doubling a packet, put everything that
 * defines a route into its key: the new route then gets new rules beside the old ones, and one entry rule switches
 * over.
 */
public final class ProgramBuilder {
    private final Layout layout;
    private final Allocations allocations;
    private final Predicate<GroupId> blockedGroups;
    /** The groups that were asked for, each after those that it points to. */
    private final Map<GroupId, GroupDescription> groups = new LinkedHashMap<>();

    private final Map<GroupId, Long> groupKeys = new HashMap<>();
    private final Map<Object, Part> parts = new LinkedHashMap<>();
    /** The parts that the predecessor did not have. */
    private final List<Part> written = new ArrayList<>();

    /** What several parts have in common. */
    private final Map<Object, Part> pieces = new HashMap<>();

    private Program predecessor = Program.EMPTY;

    /** What was written outside every part. */
    private final Draft loose = new Draft();

    private Draft draft = loose;

    /** A builder with no predecessor. */
    public ProgramBuilder(Layout layout) {
        this(layout, List.of(), id -> false);
    }

    /**
     * A builder for a patch or a successor of some Programs.
     *
     * @param blockedGroups ids not to give to new groups, because ONOS is still deleting them
     */
    public ProgramBuilder(Layout layout, List<Program> before, Predicate<GroupId> blockedGroups) {
        this.layout = layout;
        this.allocations = new Allocations(
                layout,
                before.stream()
                        .flatMap(program -> program.allocations().stream())
                        .collect(toList()));
        this.blockedGroups = blockedGroups;
    }

    public Layout layout() {
        return layout;
    }

    /**
     * Lets {@link #part} take parts from a Program for the same network and layout, which must be a predecessor. Call
     * it first.
     */
    public ProgramBuilder reusing(Program previous) {
        if (!previous.parts().isEmpty()) {
            predecessor = previous;
            allocations.continueFrom(previous.allocations().get(0));
        }
        return this;
    }

    /**
     * Adds what the writer writes as a part or, if the predecessor has a part of that key with equal inputs, that one.
     *
     * @param streams the names of the streams that it is for; none for a shared part
     * @param inputs all that the rules depend on, beside the network and the layout
     */
    public void part(Object key, List<String> streams, Object inputs, Runnable writer) {
        checkState(draft == loose && !parts.containsKey(key), "part %s is written twice, or inside another", key);
        Part part = predecessor.partsByKey().get(key);
        if (part == null || !part.inputs.equals(inputs)) {
            draft = new Draft();
            writer.run();
            part = draft.finish(streams, inputs);
            draft = loose;
            written.add(part);
        }
        parts.put(key, part);
    }

    /**
     * Adds what the writer writes to the part in hand. For a key that came before, it adds the same without running it.
     */
    public void piece(Object key, Runnable writer) {
        Draft outer = draft;
        Part piece = pieces.get(key);
        if (piece == null) {
            draft = new Draft();
            writer.run();
            piece = draft.finish(List.of(), key);
            draft = outer;
            pieces.put(key, piece);
        }
        piece.rules.forEach(rule -> add(rule, false));
        piece.groups.forEach(group -> outer.groups.add(Program.idOf(group)));
        outer.labelKeys.addAll(Longs.asList(piece.keys.get(0)));
        outer.tagKeys.addAll(Longs.asList(piece.keys.get(1)));
        outer.countingTags |= piece.hasCountingTags();
    }

    /** The MPLS label for a key; the same on all switches. */
    public MplsLabel label(String key) {
        long hash = Allocator.hash(key);
        draft.labelKeys.add(hash);
        return layout.label(allocations.labels.number(hash, n -> false));
    }

    /** The name of a tag that ends in a counter. It is taken from the labels. */
    public int countingTagName(String key) {
        draft.countingTags = true;
        return label("tag " + key).toInt();
    }

    /** The tag for a key: an Ethernet address that no host has, to be written over a packet's own and restored. */
    public MacAddress tag(String key) {
        long hash = Allocator.hash(key);
        draft.tagKeys.add(hash);
        return layout.tag(allocations.tags.number(hash, n -> false));
    }

    /** Adds a rule of stage {@link Rule#PATH}. */
    public void rule(Switch at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        rule(Rule.PATH, at.id(), table, priority, match, actions);
    }

    /** Adds a rule of stage {@link Rule#ENTRY}. */
    public void entry(Switch at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        rule(Rule.ENTRY, at.id(), table, priority, match, actions);
    }

    /** The same in table 0, unless an earlier rule has its place. */
    public void entryUnlessTaken(Switch at, int priority, TrafficSelector match, TrafficTreatment actions) {
        add(draft(Rule.ENTRY, at.id(), 0, priority, match, actions), true);
    }

    /**
     * Adds a rule. Adding it twice is harmless; adding another in its place is a bug in the compiler.
     *
     * @param table 0, or one from {@link Layout#table}
     * @param priority one from {@link Layout#priority}
     */
    public void rule(int stage, DeviceId at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        add(draft(stage, at, table, priority, match, actions), false);
    }

    private Rule draft(
            int stage, DeviceId at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        return new Rule(layout.appId(), at, table, priority, match, actions, stage);
    }

    private void add(Rule rule, boolean yields) {
        DeviceId at = rule.device();
        Rule rival = draft.rules.putIfAbsent(rule, rule);
        checkArgument(rival == null || yields || rival.sameActions(rule), "two different rules on %s for %s", at, rule);
    }

    /** A bucket for {@link #failover}, live while the watched port is. Its actions are a set: one push, one output. */
    public static GroupBucket watching(PortNumber port, TrafficTreatment actions) {
        return DefaultGroupBucket.createFailoverGroupBucket(actions, port, new GroupId(-1));
    }

    /** A fast-failover group: the first live bucket gets the packet. */
    public GroupId failover(Switch at, List<GroupBucket> buckets) {
        return group(at.id(), GroupDescription.Type.FAILOVER, buckets);
    }

    /** A group that gives each bucket its own copy of the packet. */
    public GroupId all(Switch at, List<TrafficTreatment> buckets) {
        return group(
                at.id(),
                GroupDescription.Type.ALL,
                buckets.stream().map(DefaultGroupBucket::createAllGroupBucket).collect(toList()));
    }

    /** A group with one bucket, whose changes stay in its own copy of the packet. */
    public GroupId indirect(Switch at, TrafficTreatment actions) {
        return group(
                at.id(),
                GroupDescription.Type.INDIRECT,
                List.of(DefaultGroupBucket.createIndirectGroupBucket(actions)));
    }

    /** Adds a group. Groups with the same content are one group, and no group is ever changed once installed. */
    public GroupId group(DeviceId at, GroupDescription.Type type, List<GroupBucket> buckets) {
        StringBuilder key = new StringBuilder().append(at).append(type);
        for (GroupBucket bucket : buckets) {
            key.append(bucket.watchPort() == null ? -1 : bucket.watchPort().toLong());
            key.append(bucket.treatment().allInstructions());
        }
        long hash = Allocator.hash(key.toString());
        GroupId id = layout.groupId(allocations.groups.number(hash, n -> blockedGroups.test(layout.groupId(n))));
        groupKeys.put(id, hash);
        draft.groups.add(id);
        groups.computeIfAbsent(
                id,
                same -> new DefaultGroupDescription(
                        at, type, new GroupBuckets(buckets), keyOf(id), id.id(), layout.appId()));
        return id;
    }

    /** The cookie under which ONOS stores the group of that id. */
    public static GroupKey keyOf(GroupId id) {
        return new DefaultGroupKey(Ints.toByteArray(id.id()));
    }

    /** Ends the building; the builder must not be used afterwards. */
    public Program build() {
        Assembly assembly = new Assembly(predecessor.assembly());
        if (parts.isEmpty() && predecessor.parts().isEmpty()) {
            assembly.add(loose.rules.keySet(), groups.values());
            return new Program(assembly.rules(), assembly.groups(), List.of(allocations.close()));
        }
        written.add(loose.finish(List.of(), Program.LOOSE));
        parts.put(Program.LOOSE, Iterables.getLast(written));
        List<Part> dropped = new ArrayList<>();
        predecessor.partsByKey().forEach((key, part) -> {
            if (!part.equals(parts.get(key))) {
                dropped.add(part);
            }
        });
        dropped.forEach(assembly::remove);
        written.forEach(part -> assembly.add(part.rules, part.groups));
        assembly.settleEntries(parts.values());
        allocations.handOver(written, dropped);
        return new Program(assembly.rules(), assembly.groups(), List.of(allocations.close()), parts, assembly);
    }

    /** A part that is being written. */
    private final class Draft {
        final Map<Rule, Rule> rules = new LinkedHashMap<>();
        final Set<GroupId> groups = new LinkedHashSet<>();
        final Set<Long> labelKeys = new HashSet<>();
        final Set<Long> tagKeys = new HashSet<>();
        boolean countingTags;

        Part finish(List<String> streams, Object inputs) {
            Map<GroupId, GroupDescription> needed = new LinkedHashMap<>();
            groups.forEach(id -> need(id, needed));
            rules.keySet().forEach(rule -> needAll(rule.treatment(), needed));
            long[] ofGroups = needed.keySet().stream().mapToLong(groupKeys::get).toArray();
            return new Part(
                    streams,
                    inputs,
                    rules.keySet(),
                    needed.values(),
                    List.of(Longs.toArray(labelKeys), Longs.toArray(tagKeys), ofGroups),
                    countingTags);
        }

        /** A compiler may remember a group or a label that it asked for in another part. */
        private void needAll(TrafficTreatment actions, Map<GroupId, GroupDescription> needed) {
            for (Instruction action : actions.allInstructions()) {
                if (action instanceof Instructions.GroupInstruction) {
                    need(((Instructions.GroupInstruction) action).groupId(), needed);
                }
                Layout.labelWrittenBy(action).ifPresent(label -> allocations
                        .labels
                        .keyOf(label - layout.label(0).toInt())
                        .ifPresent(labelKeys::add));
            }
        }

        private void need(GroupId id, Map<GroupId, GroupDescription> needed) {
            GroupDescription group = ProgramBuilder.this.groups.get(id);
            if (group != null && !needed.containsKey(id)) {
                group.buckets().buckets().forEach(bucket -> needAll(bucket.treatment(), needed));
                needed.put(id, group);
            }
        }
    }
}
