package org.backstop.core.impl.install;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.service.Installer.InstallException;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;

/** Rules that have been handed to ONOS together, and the switches' answers. */
final class Batch {
    static final long PATIENCE_MS = 20_000;
    static final long POLL_MS = 5;

    final Program rules;

    private final Southbound southbound;
    private final Map<DeviceId, CompletableFuture<List<FlowRule>>> answers = new LinkedHashMap<>();
    private final long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MS);

    /** Sends the rules as they are. */
    Batch(Southbound southbound, Program rules, FlowRuleOperation.Type type) {
        this(southbound, rules, type, UnaryOperator.identity());
    }

    /** Sends the rules in another form. A switch that has no room for that gets them as they are. */
    Batch(Southbound southbound, Program rules, FlowRuleOperation.Type type, UnaryOperator<Rule> form) {
        this.southbound = southbound;
        this.rules = rules;
        for (DeviceId device : rules.devices()) {
            List<Rule> plain = new ArrayList<>(rules.rules(device));
            List<Rule> preferred = new ArrayList<>(plain);
            preferred.replaceAll(form);
            answers.put(
                    device,
                    southbound
                            .send(preferred, type)
                            .thenCompose(refused -> refused.isEmpty() || preferred.equals(plain)
                                    ? CompletableFuture.completedFuture(refused)
                                    : southbound.send(plain, type)));
        }
    }

    /** Waits until every switch has taken its rules; false if it was overtaken first. */
    boolean await(CompletableFuture<?> overtaken) throws InstallException {
        CompletableFuture<Void> all = CompletableFuture.allOf(answers.values().toArray(new CompletableFuture<?>[0]));
        CompletableFuture<?> either = CompletableFuture.anyOf(all, overtaken);
        while (!all.isDone()) {
            if (overtaken.isDone()) {
                return false;
            }
            waitFor(either, POLL_MS);
            for (DeviceId device :
                    Maps.filterValues(answers, answer -> !answer.isDone()).keySet()) {
                if (!southbound.isConnected(device) || System.nanoTime() > deadline) {
                    throw new InstallException(southbound.nameOf(device) + " did not confirm its rules");
                }
            }
        }
        checkNoneRefused();
        return true;
    }

    private void checkNoneRefused() throws InstallException {
        for (Map.Entry<DeviceId, CompletableFuture<List<FlowRule>>> answer : answers.entrySet()) {
            List<FlowRule> refused = answer.getValue().join();
            if (!refused.isEmpty()) {
                throw new InstallException(southbound.nameOf(answer.getKey()) + " refused " + refused.size() + " of "
                        + rules.rules(answer.getKey()).size() + " rules, one of them for table "
                        + refused.get(0).table()
                        + "; the table may be full, or the switch may lack a match, an action or a group");
            }
        }
    }

    /** Waits for an event, but no longer than that. */
    static void waitFor(CompletableFuture<?> event, long millis) throws InstallException {
        try {
            CompletableFuture.anyOf(event).get(millis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            return;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InstallException("the app is stopping");
        }
    }
}
