package org.backstop.core.impl;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.backstop.core.config.StoredDocument;
import org.backstop.core.fabric.Trace;
import org.backstop.core.impl.install.Adoption;
import org.backstop.core.impl.run.SchemeRunner;
import org.backstop.core.impl.run.Worker;
import org.backstop.core.impl.store.BorrowedProperties;
import org.backstop.core.impl.store.EventLog;
import org.backstop.core.impl.store.SharedMap;
import org.backstop.core.impl.store.SuppliedStreams;
import org.backstop.core.impl.store.TrafficConfig;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.BackstopService;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.LinkHealth;
import org.backstop.core.service.LinkHealthService;
import org.backstop.core.service.Status;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.onlab.util.Tools;
import org.onosproject.cluster.NodeId;
import org.onosproject.core.ApplicationId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Core at work: the stores, the watch on the network and the schemes' runners, behind its services. */
@SuppressWarnings("deprecation") // it is also the front of release 1.0.0
class Backstop implements BackstopService, LinkHealthService, StreamSupplyService {
    static final String APP = "org.backstop.core";

    private static final Logger LOG = LoggerFactory.getLogger(Backstop.class);
    private static final long UPKEEP_EVERY_MS = 100;

    private final Map<String, Supplier<Table>> published = new ConcurrentSkipListMap<>();

    private final Map<Scheme<?>, Map<String, ?>> offeredEarly = new HashMap<>();

    private Onos onos;
    private ExecutorService background;
    private EventLog events;
    private SharedMap state;
    private StatusBoard board;
    private StoredDocument<Traffic> traffic;
    private BorrowedProperties borrowed;
    private NetworkWatch watch;
    private SuppliedStreams supplied;
    private Worker upkeep;
    private ClusterUpkeep cluster;
    private volatile Election election;
    private volatile Coordinator coordinator;
    private volatile StatusReporter reporter;
    private String badSetting = "";

    synchronized void start(Onos services, Map<String, ?> properties) {
        onos = services;
        ApplicationId appId = onos.core.registerApplication(APP);
        NodeId self = onos.cluster.getLocalNode().id();
        background = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Tools.groupedThreads("backstop", "store", LOG),
                new ThreadPoolExecutor.DiscardPolicy());
        events = new EventLog(onos.storage, self.toString(), background);
        state = new SharedMap(onos.storage, "backstop-state", background, () -> {});
        board = new StatusBoard(state);
        upkeep = new Worker("upkeep", this::upkeep);
        cluster = new ClusterUpkeep(onos.cluster, state, events, () -> election, this::publishStatus, this::reload);
        traffic = new StoredDocument<>(
                onos.netcfg,
                onos.storage,
                appId,
                "traffic",
                TrafficConfig.class,
                TrafficConfig::new,
                background,
                this::dispatch);
        election = new Election(onos.leadership, self, cluster::holdsLease, () -> upkeep.wakeWithin(0));
        supplied = new SuppliedStreams(
                onos.storage,
                background,
                this::traffic,
                () -> Optional.ofNullable(coordinator)
                        .filter(Coordinator::isWriter)
                        .isPresent(),
                this::dispatch);
        watch = new NetworkWatch(onos, state, background, new Watching());
        CoreSettings settings = checked(properties, new CoreSettings(Map.of()));
        borrowed = new BorrowedProperties(onos.components, onos.storage);
        Adoption.keepUnknownRules(borrowed, settings.adoptRules);
        Coordinator started = new Coordinator(
                onos,
                state,
                borrowed,
                settings,
                election::isWriter,
                () -> traffic.unreadable().isEmpty(),
                watch::health,
                supplied::all,
                this::logIfElected);
        reporter = new StatusReporter(started, watch, election, traffic, onos.applications);
        reporter.setWarning(APP, badSetting);
        coordinator = started;
        onos.applications.registerDeactivateHook(appId, this::deactivating);
        watch.start();
        offeredEarly.forEach(coordinator::offer);
        offeredEarly.clear();
        traffic.refuseUnless(proposed -> coordinator.assignment().check(proposed, this::isInstalled));
        upkeep.wakeWithin(0);
    }

    /** An operator takes core away. This does not run when ONOS shuts down. */
    private void deactivating() {
        Coordinator running = coordinator;
        if (running == null || !running.isUpgrading()) {
            borrowed.end();
        }
    }

    private boolean isInstalled(String scheme) {
        return onos.applications.getApplications().stream()
                .anyMatch(app -> app.id().name().equals("org.backstop." + scheme));
    }

    /** Leaves all rules in the switches. */
    synchronized void stop() {
        upkeep.close();
        cluster.close();
        watch.close();
        supplied.close();
        coordinator.close();
        coordinator = null;
        election.close();
        traffic.close();
        state.close();
        events.close();
        background.shutdown();
    }

    synchronized void configure(Map<String, ?> properties) {
        CoreSettings before = coordinator.settings();
        coordinator.configure(checked(properties, before));
        reporter.setWarning(APP, badSetting);
        if (before.adoptRules != coordinator.settings().adoptRules) {
            Adoption.keepUnknownRules(borrowed, !before.adoptRules);
        }
    }

    private CoreSettings checked(Map<String, ?> properties, CoreSettings fallback) {
        try {
            badSetting = "";
            return new CoreSettings(properties);
        } catch (BadInputException e) {
            badSetting = e.getMessage() + "; core keeps its previous settings";
            return fallback;
        }
    }

    synchronized void offer(Scheme<?> scheme, Map<String, ?> properties) {
        if (coordinator == null) {
            offeredEarly.put(scheme, properties);
        } else {
            coordinator.offer(scheme, properties);
        }
    }

    synchronized void retract(Scheme<?> scheme) {
        offeredEarly.remove(scheme);
        if (coordinator != null) {
            coordinator.retract(scheme);
        }
    }

    private void dispatch() {
        Optional.ofNullable(coordinator).ifPresent(running -> running.dispatch(System.nanoTime()));
    }

    private void upkeep() {
        upkeep.wakeWithin(UPKEEP_EVERY_MS);
        if (coordinator == null) {
            return;
        }
        coordinator.upkeep();
        cluster.run();
    }

    private void publishStatus() {
        board.publish(reporter.status(), traffic.fingerprint(traffic()));
    }

    private void reload() {
        watch.catchUp();
        supplied.catchUp();
        traffic.reload();
        dispatch();
    }

    /** All nodes see the same failures; one account of them is enough. */
    private void logIfElected(Event event) {
        if (election.isWriter()) {
            log(event);
        }
    }

    @Override
    public Traffic traffic() {
        return traffic.value();
    }

    @Override
    public StreamSpec add(StreamSpec spec) {
        StreamSpec owned = spec.scheme().isPresent()
                ? spec
                : spec.withScheme(Assignment.owner(spec, schemes()).name());
        edit(current -> current.with(owned));
        return owned;
    }

    @Override
    public void remove(Collection<String> names) {
        edit(current -> current.without(names));
    }

    @Override
    public void edit(UnaryOperator<Traffic> change) {
        traffic.edit(change);
        dispatch();
    }

    @Override
    public boolean supply(String origin, Collection<StreamSpec> streams) {
        return supplied.supply(origin, streams);
    }

    @Override
    public List<StreamSpec> supplied(String origin) {
        return supplied.of(origin);
    }

    @Override
    public Map<String, String> overridden() {
        Map<String, String> reasons = new HashMap<>(supplied.nameless());
        reasons.putAll(coordinator.assignment().overridden());
        return reasons;
    }

    @Override
    public Network network() {
        return watch.health().network();
    }

    @Override
    public Failure failure() {
        return watch.health().down();
    }

    @Override
    public List<Scheme<?>> schemes() {
        return coordinator.schemes();
    }

    @Override
    public Optional<Deployment> deployment(String scheme) {
        return coordinator.runner(scheme).flatMap(SchemeRunner::deployment);
    }

    @Override
    public Program program(String scheme) {
        return coordinator.runner(scheme).map(SchemeRunner::program).orElse(Program.EMPTY);
    }

    @Override
    public Program notInstalled(String scheme) {
        return coordinator.runner(scheme).map(SchemeRunner::notInstalled).orElse(Program.EMPTY);
    }

    @Override
    public Overloads overloads() {
        return reporter.overloads();
    }

    @Override
    public Optional<Trace> route(String stream) {
        return coordinator.runners().stream()
                .flatMap(runner -> runner.route(stream).stream())
                .findFirst();
    }

    @Override
    public Status status() {
        Status local = reporter.status();
        return election.isWriter() || local.writer().isEmpty()
                ? local
                : board.read(local, traffic.fingerprint(traffic()), network());
    }

    @Override
    public void setWarning(String app, String text) {
        reporter.setWarning(app, text);
    }

    @Override
    public List<Event> events() {
        return events.events();
    }

    @Override
    public void log(Event event) {
        events.add(event);
    }

    @Override
    public void addListener(Consumer<Event> listener) {
        events.addListener(listener);
    }

    @Override
    public void removeListener(Consumer<Event> listener) {
        events.removeListener(listener);
    }

    @Override
    public void planAfresh() {
        if (!isWriter()) {
            throw new BadInputException(
                    "only the writer can plan afresh; run this on the node that backstop-status names");
        }
        coordinator.runners().forEach(SchemeRunner::planAfresh);
    }

    @Override
    public void recheck() {
        watch.recheck();
    }

    @Override
    public boolean isWriter() {
        return coordinator.isWriter();
    }

    @Override
    public Layout layout(ApplicationId appId, int slot) {
        return coordinator.settings().layout(appId, slot);
    }

    @Override
    public Installer installer(Layout layout) {
        return coordinator.installer(layout);
    }

    @Override
    public CompletableFuture<Void> instrument(Instrument instrument) {
        return coordinator.instrument(instrument);
    }

    @Override
    public void publish(String name, Supplier<Table> table) {
        published.put(name, table);
    }

    @Override
    public void unpublish(String name) {
        published.remove(name);
    }

    @Override
    public Map<String, Supplier<Table>> published() {
        return Collections.unmodifiableMap(published);
    }

    @Override
    public List<LinkHealth> unhealthyLinks() {
        return watch.health().links();
    }

    @Override
    public void markLossy(Cable cable, String reason) {
        watch.markLossy(cable, reason);
    }

    @Override
    public void clearLossy(Cable cable) {
        watch.clearLossy(cable);
    }

    @Override
    public Failure forgetDown() {
        return watch.forgetDown();
    }

    private final class Watching implements NetworkWatch.Listener {
        @Override
        public boolean isWriter() {
            return election.isWriter();
        }

        @Override
        public long holdDownMs() {
            return coordinator.settings().holdDownMs;
        }

        @Override
        public Set<Endpoint> hostsInUse() {
            // A host that ONOS has forgotten must not be dropped only because its stream is unknown for now.
            return coordinator.isOnHold()
                    ? Set.copyOf(network().hosts())
                    : coordinator.assignment().hosts();
        }

        @Override
        public void log(Event event) {
            logIfElected(event);
        }

        @Override
        public void changed(long newsNanos) {
            coordinator.dispatch(newsNanos);
        }
    }
}
