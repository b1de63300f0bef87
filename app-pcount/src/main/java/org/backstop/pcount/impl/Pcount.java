package org.backstop.pcount.impl;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.backstop.core.config.StoredDocument;
import org.backstop.core.net.Network;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.Event;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.PcountService;
import org.backstop.pcount.monitor.Core;
import org.backstop.pcount.monitor.Ledger;
import org.backstop.pcount.monitor.Monitor;
import org.backstop.pcount.plan.ForeignRules;
import org.backstop.pcount.plan.Tuning;
import org.backstop.pcount.plan.Watch;
import org.onlab.util.Tools;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleListener;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.service.StorageService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The app at work inside ONOS: the monitor on a thread of its own, behind the service. */
@SuppressWarnings("deprecation") // release 1.0.0 exports the component with a field of that type
public class Pcount implements PcountService {
    private static final Logger LOG = LoggerFactory.getLogger(Pcount.class);
    private static final long STEP_EVERY_MS = 40;
    /** A node that was cut off from its cluster gets no event for what it has missed. */
    private static final long REREAD_EVERY_MS = 2_000;

    private static final long WITHDRAWAL_MS = 25_000;

    private final List<Consumer<LossEvent>> listeners = new CopyOnWriteArrayList<>();
    private final Consumer<Event> coreListener = this::hearCore;
    private final FlowRuleListener flowListener = this::hearFlows;
    private BackstopService backstop;
    private FlowRuleService flows;
    private Core core;
    private StoredDocument<List<Watch>> store;
    private SharedResults results;
    private Ledger ledger;
    private Monitor monitor;
    private ScheduledExecutorService thread;
    private volatile Tuning tuning;
    private volatile CompletableFuture<Void> withdrawal;
    private String lastFault;
    private long rereadAtMs;

    /** Starts measuring whatever is watched, once {@link #configure} has been called. */
    protected final void start(
            ApplicationId appId,
            BackstopService backstopService,
            LinkHealthService health,
            DeviceService devices,
            FlowRuleService flowService,
            PacketService packets,
            NetworkConfigRegistry netcfg,
            StorageService storage) {
        backstop = backstopService;
        flows = flowService;
        core = new OnosCore(backstop, health, appId);
        thread = Executors.newSingleThreadScheduledExecutor(Tools.groupedThreads("backstop", "pcount", LOG));
        store = new StoredDocument<>(
                netcfg, storage, appId, "monitoring", WatchConfig.class, WatchConfig::new, thread, () -> {});
        results = new SharedResults(storage);
        ledger = new Ledger(results);
        long epochMs = System.currentTimeMillis();
        long epochNanos = System.nanoTime();
        LongSupplier clock = () -> epochMs + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - epochNanos);
        monitor = new Monitor(core, new OnosSwitches(devices, flows, packets), ledger, clock, this::tell);
        backstop.addListener(coreListener);
        flows.addListener(flowListener);
        backstop.publish("loss", this::loss);
        backstop.publish("lossHistory", this::history);
        backstop.publish("lossAlarms", this::alarms);
        Future<?> unused = thread.scheduleWithFixedDelay(this::step, 0, STEP_EVERY_MS, TimeUnit.MILLISECONDS);
    }

    /** Takes new settings. If one is wrong it says so in the event log, and keeps the previous ones or the defaults. */
    protected final void configure(Settings defaults, Map<String, ?> properties) {
        try {
            tuning = new Tuning(defaults.withKnown(properties));
        } catch (BadInputException e) {
            tuning = tuning == null ? new Tuning(defaults) : tuning;
            backstop.log(Event.of(Event.Type.NOTICE, "pcount", e.getMessage() + "; the previous settings stay"));
        }
    }

    /** Takes the overlays, rules and marks out of the network, and waits for that. The watches stay declared. */
    protected final void withdraw() {
        if (thread.isShutdown()) {
            return;
        }
        withdrawal = new CompletableFuture<>();
        try {
            withdrawal.get(WITHDRAWAL_MS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            backstop.log(Event.of(
                    Event.Type.NOTICE,
                    "pcount",
                    "some rules stay, because a scheme or a switch may still"
                            + " depend on them; activate the app again to have them removed"));
        }
    }

    /** Leaves all rules in the switches, where they go on passing packets. */
    protected final void stop() {
        store.close();
        thread.shutdownNow();
        backstop.setWarning("pcount", "");
        List.of("loss", "lossHistory", "lossAlarms").forEach(backstop::unpublish);
        flows.removeListener(flowListener);
        backstop.removeListener(coreListener);
        results.close();
    }

    private void step() {
        CompletableFuture<Void> ending = withdrawal;
        try {
            results.keepUp(core.isWriter());
            Optional<String> unreadable = store.unreadable();
            backstop.setWarning(
                    "pcount",
                    unreadable
                            .map(why -> why + "; pcount's rules stay as they are")
                            .orElse(""));
            boolean watchesUnknown = unreadable.isPresent() && store.value().isEmpty();
            if (tuning != null && (ending != null || !watchesUnknown)) {
                monitor.step(ending == null ? store.value() : List.of(), tuning);
            }
            if (ending != null && monitor.isSettled()) {
                ending.complete(null);
            }
            if (System.currentTimeMillis() >= rereadAtMs) {
                rereadAtMs = System.currentTimeMillis() + REREAD_EVERY_MS;
                store.reload();
            }
        } catch (RuntimeException e) {
            // The next step may do better, as when a store was out of reach. It must not fill the log meanwhile.
            if (!thread.isShutdown() && !e.toString().equals(lastFault)) {
                LOG.error("A step of the measurement failed", e);
            }
            lastFault = e.toString();
        }
    }

    private void hearCore(Event event) {
        monitor.hear(event);
    }

    private void hearFlows(FlowRuleEvent event) {
        if (event.type() != FlowRuleEvent.Type.RULE_UPDATED && ForeignRules.isForeign(event.subject(), core.layout())) {
            monitor.rulesChanged(event.subject().deviceId());
        }
    }

    private void tell(LossEvent event) {
        for (Consumer<LossEvent> listener : listeners) {
            try {
                listener.accept(event);
            } catch (RuntimeException e) {
                LOG.warn("A listener failed on {}", event, e);
            }
        }
    }

    @Override
    public List<Watch> watches() {
        store.unreadable().ifPresent(why -> {
            throw new BadInputException(why);
        });
        return store.value();
    }

    @Override
    public Watch watch(Watch watch) {
        Network network = backstop.network();
        Watch spelled = watch.spelledAsIn(network);
        store.edit(stored -> {
            List<Watch> watches = new ArrayList<>(stored);
            watches.removeIf(old -> old.sameSubject(spelled, network));
            watches.add(spelled);
            return watches;
        });
        return spelled;
    }

    @Override
    public void unwatch(Watch watch) {
        Network network = backstop.network();
        store.edit(stored -> {
            List<Watch> watches = new ArrayList<>(stored);
            // A watch on a switch that has gone can only be named as it is stored.
            if (!watches.removeIf(old -> old.sameSubject(watch, network))) {
                Watch spelled = watch.spelledAsIn(network);
                if (!watches.removeIf(old -> old.sameSubject(spelled, network))) {
                    throw new BadInputException(
                            "there is no watch on " + spelled + "; backstop-watch lists the watches");
                }
            }
            return watches;
        });
    }

    @Override
    public void unwatchAll() {
        store.edit(watches -> List.of());
    }

    @Override
    public Table loss() {
        return ledger.loss();
    }

    @Override
    public Table history() {
        return ledger.history();
    }

    @Override
    public Table alarms() {
        return ledger.alarms();
    }

    @Override
    public void addListener(Consumer<LossEvent> listener) {
        listeners.add(listener);
    }

    @Override
    public void removeListener(Consumer<LossEvent> listener) {
        listeners.remove(listener);
    }
}
