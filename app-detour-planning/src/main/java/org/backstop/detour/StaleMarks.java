package org.backstop.detour;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.service.BackstopService;
import org.backstop.detour.plan.DetourPlan;
import org.onlab.util.Tools;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleListener;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.criteria.Criterion;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Brings traffic back from a detour after a failure that ONOS never heard of, because it was stopped at the time.
 *
 * <p>A failure that ONOS knows of ends in a new plan with new marks. So if a rule that matches a mark counts packets
 * while all is settled, the mark is stale, and raising the {@code generation} setting voids it.
 */
@Component(immediate = true)
@SuppressWarnings("deprecation") // release 1.0.0 exports the component with a field of that type
public class StaleMarks {
    @Reference
    protected BackstopService backstop;

    @Reference
    protected FlowRuleService flows;

    @Reference
    protected ComponentConfigService config;

    private final FlowRuleListener listener = this::counted;
    /** By rule, its packets at the last poll. Only the executor's thread uses it. */
    private final Map<Long, Long> counts = new HashMap<>();

    private ExecutorService executor;

    @Activate
    protected void activate() {
        executor = Executors.newSingleThreadExecutor(Tools.groupedThreads("backstop/detour", "stale-marks"));
        flows.addListener(listener);
    }

    @Deactivate
    protected void deactivate() {
        flows.removeListener(listener);
        executor.shutdownNow();
    }

    private void counted(FlowRuleEvent event) {
        if (event.subject() instanceof FlowEntry
                && event.subject().selector().getCriterion(Criterion.Type.EXTENSION) != null) {
            executor.execute(() -> inspect((FlowEntry) event.subject(), event.type()));
        }
    }

    private void inspect(FlowEntry rule, FlowRuleEvent.Type type) {
        if (type == FlowRuleEvent.Type.RULE_REMOVED) {
            counts.remove(rule.id().value());
        } else if (type == FlowRuleEvent.Type.RULE_UPDATED && rule.packets() > 0 && backstop.isWriter()) {
            Long before = counts.put(rule.id().value(), rule.packets());
            if (before != null && rule.packets() > before && backstop.status().isSettled()) {
                backstop.deployment(DetourScheme.NAME)
                        .filter(deployment -> owns(deployment, rule))
                        .ifPresent(this::renew);
            }
        }
    }

    /** Other apps may match on extensions too. */
    private static boolean owns(Deployment deployment, FlowEntry rule) {
        return deployment.program().rules(rule.deviceId()).stream()
                .anyMatch(own -> own.flow().appId() == rule.appId());
    }

    private void renew(Deployment deployment) {
        int generation = ((DetourPlan) deployment.plan()).options().generation();
        counts.clear();
        config.setProperty(
                DetourComponent.class.getName(), "generation", String.valueOf((generation + 1) & Integer.MAX_VALUE));
    }
}
