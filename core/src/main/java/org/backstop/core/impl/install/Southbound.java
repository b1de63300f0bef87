package org.backstop.core.impl.install;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.onlab.packet.EthType;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupService;

/** ONOS's services for rules and groups, in the terms of a Program. */
public final class Southbound {
    private static final Set<FlowEntry.FlowEntryState> LEAVING =
            EnumSet.of(FlowEntry.FlowEntryState.PENDING_REMOVE, FlowEntry.FlowEntryState.REMOVED);

    private final DeviceService devices;
    private final FlowRuleService flows;
    private final GroupService groups;
    private final Function<DeviceId, Iterable<Group>> unclaimedGroups;
    private final NiciraBinding nicira;

    /** The last argument gives the groups that a switch has and ONOS does not, as after a restart. */
    public Southbound(
            DeviceService devices,
            FlowRuleService flows,
            GroupService groups,
            Function<DeviceId, Iterable<Group>> unclaimedGroups) {
        this.devices = devices;
        this.flows = flows;
        this.groups = groups;
        this.unclaimedGroups = unclaimedGroups;
        this.nicira = new NiciraBinding(devices);
    }

    boolean isConnected(DeviceId device) {
        return devices.isAvailable(device);
    }

    /** The switch's name for messages. */
    String nameOf(DeviceId id) {
        Device device = devices.getDevice(id);
        String name = device == null ? null : device.annotations().value(AnnotationKeys.NAME);
        return "switch " + (name == null ? id : name);
    }

    /** What ONOS holds of an app on one switch. Groups in the app's range that only the switch has are claimed. */
    Program read(Layout layout, DeviceId device) {
        List<Rule> rules = new ArrayList<>();
        for (FlowEntry entry : flows.getFlowEntries(device)) {
            if (entry.appId() == layout.appId().id() && !LEAVING.contains(entry.state())) {
                rules.add(new Rule(nicira.unbind(new DefaultFlowRule(entry)), stageOf(entry, layout)));
            }
        }
        List<GroupDescription> found = new ArrayList<>();
        for (Group group : groups.getGroups(device, layout.appId())) {
            if (group.state() != Group.GroupState.PENDING_DELETE) {
                found.add(describe(group, layout));
            }
        }
        for (Group group : ImmutableList.copyOf(unclaimedGroups.apply(device))) {
            if (layout.owns(group.id()) && groups.getGroup(device, ProgramBuilder.keyOf(group.id())) == null) {
                found.add(describe(group, layout));
                groups.addGroup(Iterables.getLast(found));
            }
        }
        return Program.of(rules, found);
    }

    /** A switch does not keep the stage. A rule in table 0 lets packets in, unless it asks for a tag or a label. */
    private static int stageOf(FlowRule rule, Layout layout) {
        boolean inTransit = rule.selector().criteria().stream()
                .anyMatch(criterion -> criterion.type() == Criterion.Type.MPLS_LABEL
                        || criterion.equals(Criteria.matchEthType(EthType.EtherType.MPLS_UNICAST.ethType()))
                        || (criterion instanceof EthCriterion
                                && (((EthCriterion) criterion).mac().toLong()
                                                        ^ layout.tagPrefix().toLong())
                                                >>> Integer.SIZE
                                        == 0));
        return rule.table().equals(IndexTableId.of(0)) && !inTransit ? Rule.ENTRY : Rule.PATH;
    }

    private static GroupDescription describe(Group group, Layout layout) {
        return new DefaultGroupDescription(
                group.deviceId(),
                group.type(),
                group.buckets(),
                ProgramBuilder.keyOf(group.id()),
                group.id().id(),
                layout.appId());
    }

    List<DeviceId> connectedDevices() {
        return Lists.newArrayList(Iterables.transform(devices.getAvailableDevices(), Device::id));
    }

    /** Sends rules of one switch. Completes with those that it refused, once it has confirmed the rest. */
    CompletableFuture<List<FlowRule>> send(List<Rule> rules, FlowRuleOperation.Type type) {
        FlowRuleOperations.Builder batch = FlowRuleOperations.builder();
        rules.forEach(rule -> batch.operation(new FlowRuleOperation(nicira.bind(rule.flow()), type)));
        CompletableFuture<List<FlowRule>> refused = new CompletableFuture<>();
        flows.apply(batch.build(new FlowRuleOperationsContext() {
            @Override
            public void onSuccess(FlowRuleOperations done) {
                refused.complete(List.of());
            }

            @Override
            public void onError(FlowRuleOperations failed) {
                List<FlowRule> named = failed.stages().stream()
                        .flatMap(Set::stream)
                        .map(FlowRuleOperation::rule)
                        .collect(toList());
                refused.complete(named.isEmpty() ? List.of(rules.get(0).flow()) : named);
            }
        }));
        return refused;
    }

    void add(GroupDescription group) {
        groups.addGroup(group);
    }

    void remove(GroupDescription group) {
        groups.removeGroup(group.deviceId(), group.appCookie(), group.appId());
    }

    /** Empty if ONOS has no such group: not yet, no longer, or because the switch refused it. */
    Optional<Group.GroupState> stateOf(GroupDescription group) {
        return Optional.ofNullable(groups.getGroup(group.deviceId(), group.appCookie()))
                .map(Group::state);
    }
}
