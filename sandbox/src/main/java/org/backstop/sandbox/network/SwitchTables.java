package org.backstop.sandbox.network;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;

/** The rules and groups in all simulated switches, and how many packets each rule has matched. */
public final class SwitchTables {
    private final Network network;
    private final Map<FlowRule, FlowRule> rules = new LinkedHashMap<>();
    private final Map<FlowRule, Long> packets = new HashMap<>();
    private final Map<List<Object>, Group> groups = new LinkedHashMap<>();
    private Fabric fabric;

    SwitchTables(Network network) {
        this.network = network;
    }

    /** A rule that overwrites another keeps its count, as in OpenFlow 1.3. */
    public synchronized void add(FlowRule rule) {
        // The model has no ICMPv6 types, and the simulated hosts send no MLD.
        if (rule.selector().getCriterion(Criterion.Type.ICMPV6_TYPE) != null) {
            return;
        }
        rules.put(rule, rule);
        fabric = null;
    }

    public synchronized void remove(FlowRule rule) {
        rules.remove(rule);
        packets.remove(rule);
        fabric = null;
    }

    public synchronized void add(GroupDescription description) {
        DefaultGroup group = new DefaultGroup(Program.idOf(description), description);
        group.setState(Group.GroupState.ADDED);
        groups.put(List.of(group.deviceId(), group.appCookie()), group);
        fabric = null;
    }

    public synchronized void remove(DeviceId device, GroupKey key) {
        groups.remove(List.of(device, key));
        fabric = null;
    }

    /** Null if there is none. */
    public synchronized Group group(DeviceId device, GroupKey key) {
        return groups.get(List.of(device, key));
    }

    public synchronized List<Group> groups(DeviceId device) {
        return groups.values().stream()
                .filter(group -> group.deviceId().equals(device))
                .collect(toList());
    }

    /** All that the switches hold. */
    public synchronized Program program() {
        return Program.of(Iterables.transform(rules.values(), flow -> new Rule(flow, Rule.PATH)), groups.values());
    }

    /** Every rule with its count, all at one moment. */
    public synchronized Map<FlowRule, Long> counters() {
        Map<FlowRule, Long> counters = new HashMap<>();
        rules.values().forEach(rule -> counters.put(rule, packets.getOrDefault(rule, 0L)));
        return counters;
    }

    synchronized void count(Rule rule) {
        packets.merge(rule.flow(), 1L, Long::sum);
    }

    synchronized Fabric fabric() {
        if (fabric == null) {
            fabric = Fabric.of(network, program());
        }
        return fabric;
    }
}
