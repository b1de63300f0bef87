package org.backstop.core.impl.install;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DefaultDevice;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceServiceAdapter;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleServiceAdapter;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.onosproject.net.group.GroupServiceAdapter;
import org.onosproject.net.provider.ProviderId;

/** ONOS's rule and group services over switches that behave as real ones do towards an installer. */
public final class FakeSwitches {
    public final Set<DeviceId> disconnected = ConcurrentHashMap.newKeySet();
    public final Set<DeviceId> full = ConcurrentHashMap.newKeySet();
    public final Set<DeviceId> refusingGroups = ConcurrentHashMap.newKeySet();
    public final AtomicInteger writes = new AtomicInteger();
    /** Runs after every single change to a switch. */
    public volatile Runnable afterChange = () -> {};

    /** While set, ONOS keeps the batches that it is given, until {@link #releaseNewestFirst}. */
    public volatile boolean holding;

    /** While set, ONOS keeps a removed group in {@link #pendingDelete}, as it does until its next poll. */
    volatile boolean slowToDelete;

    final Map<GroupKey, Group> pendingDelete = new ConcurrentHashMap<>();

    private final Deque<Runnable> held = new ArrayDeque<>();
    private final Network network;
    private final Map<FlowRule, FlowRule> rules = new LinkedHashMap<>();
    private final Map<GroupKey, Group> groups = new LinkedHashMap<>();

    public FakeSwitches(Network network) {
        this.network = network;
    }

    /** What the switches hold. */
    public synchronized Program program() {
        return Program.of(Iterables.transform(rules.values(), flow -> new Rule(flow, Rule.PATH)), groups.values());
    }

    public OnosInstaller installer(Layout layout) {
        return installer(layout, 0);
    }

    OnosInstaller installer(Layout layout, long pollLagMs) {
        Southbound southbound = new Southbound(new Devices(), new Flows(), new Groups(), id -> List.of());
        return new OnosInstaller(southbound, layout, new Covers(1, pollLagMs), () -> true, () -> 0);
    }

    /** Does what ONOS does with the switches' answers to a poll: it deletes and rewrites each rule that differs. */
    synchronized int reconcile(Program answers) {
        int mended = 0;
        for (Rule answer : answers.rules()) {
            FlowRule stored = rules.get(answer.flow());
            if (stored != null && !stored.treatment().equals(answer.flow().treatment())) {
                rules.remove(stored);
                changed();
                rules.put(stored, stored);
                mended++;
            }
        }
        return mended;
    }

    public synchronized int heldBatches() {
        return held.size();
    }

    /** Applies the held batches in the worst order that ONOS's threads could choose. */
    public synchronized void releaseNewestFirst() {
        holding = false;
        while (!held.isEmpty()) {
            held.pop().run();
        }
    }

    private void changed() {
        writes.incrementAndGet();
        afterChange.run();
    }

    private static boolean uses(FlowRule rule, GroupId group) {
        return rule.treatment().allInstructions().contains(Instructions.createGroup(group));
    }

    private synchronized boolean write(FlowRuleOperation operation) {
        FlowRule rule = operation.rule();
        if (operation.type() == FlowRuleOperation.Type.REMOVE) {
            rules.remove(rule);
        } else if ((full.contains(rule.deviceId()) && !rules.containsKey(rule))
                || (rule.treatment().allInstructions().stream().anyMatch(i -> i.type() == Instruction.Type.GROUP)
                        && groups.values().stream().noneMatch(group -> uses(rule, group.id())))) {
            return false;
        } else {
            rules.put(rule, rule);
        }
        changed();
        return true;
    }

    private final class Devices extends DeviceServiceAdapter {
        @Override
        public boolean isAvailable(DeviceId id) {
            return !disconnected.contains(id);
        }

        @Override
        public Iterable<Device> getAvailableDevices() {
            return network.switches().stream()
                    .map(Switch::id)
                    .filter(this::isAvailable)
                    .<Device>map(id -> new DefaultDevice(ProviderId.NONE, id, Device.Type.SWITCH, "", "", "", "", null))
                    .collect(toList());
        }
    }

    private final class Flows extends FlowRuleServiceAdapter {
        @Override
        public void apply(FlowRuleOperations operations) {
            synchronized (FakeSwitches.this) {
                if (holding) {
                    held.push(() -> answer(operations));
                    return;
                }
            }
            answer(operations);
        }

        private void answer(FlowRuleOperations operations) {
            FlowRuleOperations.Builder refused = FlowRuleOperations.builder();
            boolean fine = true;
            for (FlowRuleOperation operation : Iterables.concat(operations.stages())) {
                if (!write(operation)) {
                    refused.operation(operation);
                    fine = false;
                }
            }
            if (fine) {
                operations.callback().onSuccess(operations);
            } else {
                operations.callback().onError(refused.build());
            }
        }

        @Override
        public Iterable<FlowEntry> getFlowEntries(DeviceId id) {
            return program().rules(id).stream()
                    .<FlowEntry>map(rule -> new DefaultFlowEntry(rule.flow()))
                    .collect(toList());
        }
    }

    private final class Groups extends GroupServiceAdapter {
        /** ONOS holds a refused group until the switch's error arrives, which is after the first look at it. */
        private final Map<GroupKey, Group> doomed = new HashMap<>();

        @Override
        public void addGroup(GroupDescription description) {
            synchronized (FakeSwitches.this) {
                boolean refused = refusingGroups.contains(description.deviceId());
                (refused ? doomed : groups)
                        .put(description.appCookie(), new DefaultGroup(Program.idOf(description), description));
                changed();
            }
        }

        @Override
        public Group getGroup(DeviceId id, GroupKey key) {
            synchronized (FakeSwitches.this) {
                Group known = groups.getOrDefault(key, pendingDelete.get(key));
                return known != null ? known : doomed.remove(key);
            }
        }

        @Override
        public Iterable<Group> getGroups(DeviceId id, ApplicationId app) {
            return ImmutableList.copyOf(Iterables.filter(program().groups(id), Group.class));
        }

        @Override
        public void removeGroup(DeviceId id, GroupKey key, ApplicationId app) {
            synchronized (FakeSwitches.this) {
                if (slowToDelete && groups.containsKey(key)) {
                    ((DefaultGroup) groups.get(key)).setState(Group.GroupState.PENDING_DELETE);
                    pendingDelete.put(key, groups.get(key));
                }
                Optional.ofNullable(groups.remove(key))
                        .ifPresent(gone -> rules.values().removeIf(rule -> uses(rule, gone.id())));
                changed();
            }
        }
    }
}
