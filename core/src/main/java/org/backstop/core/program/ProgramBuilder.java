package org.backstop.core.program;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toList;

import com.google.common.primitives.Ints;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.backstop.core.net.Switch;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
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
    private final Map<DeviceId, Map<Rule, Rule>> rules = new LinkedHashMap<>();
    private final Map<DeviceId, Map<GroupId, GroupDescription>> groups = new LinkedHashMap<>();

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

    /** The MPLS label for a key; the same on all switches. */
    public MplsLabel label(String key) {
        return layout.label(allocations.labels.number(key, n -> false));
    }

    /** The tag for a key: an Ethernet address that no host has, to be written over a packet's own and restored. */
    public MacAddress tag(String key) {
        return layout.tag(allocations.tags.number(key, n -> false));
    }

    /** Adds a rule of stage {@link Rule#PATH}. */
    public void rule(Switch at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        rule(Rule.PATH, at.id(), table, priority, match, actions);
    }

    /** Adds a rule of stage {@link Rule#ENTRY}. */
    public void entry(Switch at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        rule(Rule.ENTRY, at.id(), table, priority, match, actions);
    }

    /**
     * Adds a rule. Adding it twice is harmless; adding another in its place is a bug in the compiler.
     *
     * @param table 0, or one from {@link Layout#table}
     * @param priority one from {@link Layout#priority}
     */
    public void rule(int stage, DeviceId at, int table, int priority, TrafficSelector match, TrafficTreatment actions) {
        FlowRule flow = DefaultFlowRule.builder()
                .fromApp(layout.appId())
                .forDevice(at)
                .forTable(table)
                .withPriority(priority)
                .withSelector(match)
                .withTreatment(actions)
                .makePermanent()
                .build();
        Rule rule = new Rule(flow, stage);
        Rule rival = rules.computeIfAbsent(at, id -> new LinkedHashMap<>()).putIfAbsent(rule, rule);
        checkArgument(rival == null || rival.sameActions(rule), "two different rules on %s for %s", at, rule);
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
        GroupId id =
                layout.groupId(allocations.groups.number(key.toString(), n -> blockedGroups.test(layout.groupId(n))));
        groups.computeIfAbsent(at, device -> new LinkedHashMap<>())
                .computeIfAbsent(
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
        return new Program(rules, groups, List.of(allocations.close()));
    }
}
