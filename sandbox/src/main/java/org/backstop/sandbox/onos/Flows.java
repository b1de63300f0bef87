package org.backstop.sandbox.onos;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.backstop.sandbox.network.SwitchTables;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;

/** {@link FlowRuleService}. Rules take effect at once; their counters are polled, as in ONOS. */
public final class Flows extends Listeners<FlowRuleEvent> {
    private static final long POLL_MS = 500;

    private final SwitchTables tables;
    private final Map<DeviceId, Map<FlowRule, DefaultFlowEntry>> entries = new HashMap<>();

    public Flows(SimulatedNetwork simulated) {
        this.tables = simulated.tables();
        simulated.every(POLL_MS, this::poll);
    }

    private Map<FlowRule, DefaultFlowEntry> entriesOf(DeviceId device) {
        return entries.computeIfAbsent(device, id -> new HashMap<>());
    }

    private synchronized void poll() {
        tables.counters().forEach((rule, packets) -> entriesOf(rule.deviceId()).computeIfPresent(rule, (same, old) -> {
            long life = System.currentTimeMillis() - ((DefaultFlowRule) rule).created();
            DefaultFlowEntry entry =
                    new DefaultFlowEntry(rule, FlowEntry.FlowEntryState.ADDED, life, TimeUnit.MILLISECONDS, packets, 0);
            entry.setLastSeen();
            return entry;
        }));
    }

    public void apply(FlowRuleOperations operations) {
        synchronized (this) {
            for (FlowRuleOperation operation : Iterables.concat(operations.stages())) {
                // A copy, whose age is that of the rule in the switch.
                FlowRule rule = new DefaultFlowRule(operation.rule());
                if (operation.type() == FlowRuleOperation.Type.REMOVE) {
                    tables.remove(rule);
                    entriesOf(rule.deviceId()).remove(rule);
                } else {
                    tables.add(rule);
                    entriesOf(rule.deviceId()).put(rule, new DefaultFlowEntry(rule));
                }
            }
        }
        operations.callback().onSuccess(operations);
    }

    public synchronized FlowEntry getFlowEntry(FlowRule rule) {
        return entriesOf(rule.deviceId()).get(rule);
    }

    public synchronized Iterable<FlowEntry> getFlowEntries(DeviceId device) {
        return ImmutableList.copyOf(entriesOf(device).values());
    }
}
