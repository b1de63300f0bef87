package org.backstop.core.impl;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.core.impl.install.Adoption;
import org.backstop.core.impl.install.Covers;
import org.backstop.core.impl.install.OnosInstaller;
import org.backstop.core.impl.install.Southbound;
import org.backstop.core.impl.run.LinkBudget;
import org.backstop.core.impl.run.SchemeRunner;
import org.backstop.core.impl.run.Situation;
import org.backstop.core.impl.store.BorrowedProperties;
import org.backstop.core.impl.store.SharedMap;
import org.backstop.core.impl.watch.Health;
import org.backstop.core.impl.watch.Senders;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.Event;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.Traffic;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;

/** Hands each active scheme's runner its situation whenever the network, the traffic or a setting changes. */
final class Coordinator implements AutoCloseable {

    /** ONOS has compared a switch's groups with its own a second after the switch connects. */
    private static final long REWRITE_AFTER_MS = 1_500;

    private static final long AUDIT_EVERY_MS = 60_000;
    private static final long WITHDRAW_PATIENCE_S = 20;

    private final Onos onos;
    private final Southbound southbound;
    private final Numbering numbering;
    private final Senders senders;
    private final BooleanSupplier isElected;
    private final Upgrade upgrade;
    private final BooleanSupplier isTrafficReadable;
    private final Set<String> withdrawing = ConcurrentHashMap.newKeySet();
    private final Handovers handovers;
    private final LinkBudget budget = new LinkBudget();
    private final Supplier<Health> health;
    private final Supplier<Traffic> traffic;
    private final Consumer<Event> log;
    private final Map<Scheme<?>, Settings> offered = new HashMap<>();
    private final Map<String, SchemeRunner> runners = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<String, Layout> layouts = new HashMap<>();
    private final Map<DeviceId, Long> awaySwitches = new HashMap<>();
    private final List<CompletableFuture<Void>> whenSettled = new CopyOnWriteArrayList<>();

    private volatile CoreSettings settings;
    private volatile Assignment assignment;
    private volatile boolean runnersHaveTraffic;
    private final Adoption adoption;
    private Instrument instrument = Instrument.NONE;
    private boolean wasWriter;
    private long lastAuditMs = System.currentTimeMillis();

    Coordinator(
            Onos onos,
            SharedMap state,
            BorrowedProperties borrowed,
            CoreSettings settings,
            BooleanSupplier isElected,
            BooleanSupplier isTrafficReadable,
            Supplier<Health> health,
            Supplier<Traffic> traffic,
            Consumer<Event> log) {
        this.onos = onos;
        this.southbound = new Southbound(onos.devices, onos.flows, onos.groups, onos.unclaimedGroups);
        this.numbering = new Numbering(state);
        this.senders = new Senders(state.view(), state::put, state::remove);
        onos.packets.addProcessor(senders, Senders.PRIORITY);
        this.settings = settings;
        this.isElected = isElected;
        this.upgrade = new Upgrade(onos.components);
        this.isTrafficReadable = isTrafficReadable;
        this.health = health;
        this.traffic = traffic;
        this.log = log;
        this.assignment = new Assignment(traffic.get(), health.get().network(), List.of());
        this.runnersHaveTraffic = isTrafficReadable.getAsBoolean();
        this.handovers = new Handovers(assignment);
        boolean rulesMayExist =
                settings.adoptRules && !(traffic.get().equals(Traffic.EMPTY) && isTrafficReadable.getAsBoolean());
        this.adoption = new Adoption(
                borrowed,
                onos.devices,
                rulesMayExist ? Lists.transform(health.get().network().switches(), Switch::id) : List.of());
    }

    /** Whether this node is elected, and knows what the switches hold and should hold. */
    boolean isWriter() {
        return isElected.getAsBoolean() && adoption.isReady() && !isOnHold();
    }

    /** To remove all of a scheme's rules, one need not know which should be there. */
    private boolean mayWrite(String scheme) {
        return isWriter() || (withdrawing.contains(scheme) && isElected.getAsBoolean());
    }

    /** Whether some streams may be unknown for now, so that the switches must be left as they are. */
    boolean isOnHold() {
        return isUpgrading() || !runnersHaveTraffic || !isTrafficReadable.getAsBoolean();
    }

    boolean isUpgrading() {
        return upgrade.isUnderWay();
    }

    Handovers handovers() {
        return handovers;
    }

    boolean isStarting() {
        return !adoption.isReady();
    }

    CoreSettings settings() {
        return settings;
    }

    Assignment assignment() {
        return assignment;
    }

    Collection<SchemeRunner> runners() {
        return runners.values();
    }

    Optional<SchemeRunner> runner(String scheme) {
        return Optional.ofNullable(runners.get(scheme));
    }

    /** By slot, which is the order of preference for a stream that names none. */
    List<Scheme<?>> schemes() {
        return runners.values().stream()
                .<Scheme<?>>map(SchemeRunner::scheme)
                .sorted(Comparator.comparingInt(Scheme::slot))
                .collect(toList());
    }

    /** For an app that is no scheme. */
    OnosInstaller installer(Layout layout) {
        return new OnosInstaller(southbound, layout, Covers.none(), this::isWriter, () -> settings.drainMs);
    }

    synchronized void configure(CoreSettings changed) {
        settings = changed;
        layouts.clear();
        dispatch(System.nanoTime());
    }

    /** A scheme has appeared, or its properties have changed. */
    synchronized void offer(Scheme<?> scheme, Map<String, ?> properties) {
        for (Scheme<?> other : offered.keySet()) {
            if (other != scheme
                    && (other.slot() == scheme.slot() || other.name().equals(scheme.name()))) {
                log.accept(Event.of(Event.Type.REFUSED, scheme.name(), "its name or slot is taken by " + other.name()));
                return;
            }
        }
        if (offered.put(scheme, scheme.defaults().withKnown(properties)) == null) {
            // Only a real deactivation runs the hook. When ONOS shuts down, the rules stay and traffic goes on.
            onos.applications.registerDeactivateHook(appId(scheme), () -> withdraw(scheme));
        }
        dispatch(System.nanoTime());
    }

    /** A scheme's service has gone. */
    void retract(Scheme<?> scheme) {
        SchemeRunner runner;
        synchronized (this) {
            runner = offered.remove(scheme) == null ? null : runners.remove(scheme.name());
            if (runner != null) {
                withdrawing.remove(scheme.name());
            }
            dispatch(System.nanoTime());
        }
        if (runner != null) {
            runner.close();
        }
    }

    private void withdraw(Scheme<?> scheme) {
        Optional<SchemeRunner> runner = runner(scheme.name()).filter(r -> r.scheme() == scheme);
        if (runner.isPresent() && !isUpgrading()) {
            withdrawing.add(scheme.name());
            boolean done = runner.get()
                    .withdraw()
                    .thenApply(none -> true)
                    .completeOnTimeout(false, WITHDRAW_PATIENCE_S, TimeUnit.SECONDS)
                    .join();
            log.accept(Event.of(
                    Event.Type.WITHDRAWN,
                    scheme.name(),
                    done
                            ? "its app was deactivated, and its rules are removed"
                            : "its app was deactivated, but not all switches confirmed that its rules are removed"));
        }
    }

    private ApplicationId appId(Scheme<?> scheme) {
        return onos.core.registerApplication("org.backstop." + scheme.name());
    }

    synchronized CompletableFuture<Void> instrument(Instrument changed) {
        instrument = changed;
        dispatch(System.nanoTime());
        CompletableFuture<Void> done = new CompletableFuture<>();
        whenSettled.add(done);
        return done;
    }

    /** On the failure path, where it only hands on what exists already. */
    synchronized void dispatch(long newsNanos) {
        boolean readable = isTrafficReadable.getAsBoolean();
        Health now = health.get();
        List<Scheme<?>> schemes = offered.keySet().stream()
                .sorted(Comparator.comparingInt(Scheme::slot))
                .collect(toList());
        if (!assignment.isFor(traffic.get(), now.network(), schemes) || !assignment.knows(senders.snapshot())) {
            assignment = assignment.next(traffic.get(), now.network(), schemes, senders.snapshot());
            senders.listenTo(assignment.served());
            handovers.assign(assignment);
        }
        for (Scheme<?> scheme : schemes) {
            Layout layout =
                    layouts.computeIfAbsent(scheme.name(), name -> settings.layout(appId(scheme), scheme.slot()));

            List<Stream> streams = handovers.streams(scheme.name());
            Situation situation = new Situation(
                    now,
                    scheme.servesBothPorts() ? streams : now.atBestPorts(streams),
                    assignment.risks(),
                    offered.get(scheme),
                    layout,
                    instrument,
                    numbering.recalled(scheme.name()),
                    isStarting(),
                    settings.replanDelayMs,
                    newsNanos);
            runners.computeIfAbsent(scheme.name(), name -> newRunner(scheme, situation))
                    .update(situation);
        }
        runnersHaveTraffic = readable;
    }

    private SchemeRunner newRunner(Scheme<?> scheme, Situation first) {
        BooleanSupplier mayWrite = () -> mayWrite(scheme.name());
        return new SchemeRunner(
                scheme,
                first,
                layout -> new OnosInstaller(
                        southbound, layout, Covers.forSlot(scheme.slot()), mayWrite, () -> settings.drainMs),
                mayWrite,
                budget,
                log);
    }

    /** Whether the scheme has installed, and delivers, all of that declaration. */
    private StreamStatus.State stateOf(String scheme, String stream) {
        List<StreamStatus.State> states = runner(scheme).stream()
                .flatMap(runner -> runner.streams(stream::equals).values().stream())
                .map(StreamStatus::state)
                .collect(toList());
        if (states.isEmpty() || states.contains(StreamStatus.State.PENDING)) {
            return StreamStatus.State.PENDING;
        }
        return states.contains(StreamStatus.State.DOWN) ? StreamStatus.State.DOWN : states.get(0);
    }

    /** To be called a few times a second, from one thread. */
    void upkeep() {
        upgrade.lapse();
        adoption.poll().forEach(device -> runners().forEach(runner -> runner.reread(device, false)));
        if (wasWriter != isWriter()) {
            wasWriter = !wasWriter;
            runners().forEach(SchemeRunner::writerChanged);
            if (wasWriter) {
                log.accept(Event.of(
                        Event.Type.WRITER, onos.cluster.getLocalNode().id(), "this node now writes to the switches"));
            }
        }
        if (wasWriter) {
            runners().forEach(runner -> runner.deployment().ifPresent(numbering::store));
        } else if (numbering.refresh()) {
            dispatch(System.nanoTime());
        }
        if (!assignment.knows(senders.snapshot())) {
            dispatch(System.nanoTime());
        }
        completeHandovers();
        long now = System.currentTimeMillis();
        if (adoption.isReady()) {
            health.get().disconnected().forEach(away -> awaySwitches.put(away.id(), now));
        }
        // A switch that comes back may have rebooted; ONOS alone would take up to two polls to refill it.
        for (DeviceId back : ImmutableList.copyOf(Maps.filterValues(awaySwitches, seen -> now - seen > REWRITE_AFTER_MS)
                .keySet())) {
            awaySwitches.remove(back);
            runners().forEach(runner -> runner.reread(back, true));
        }
        // Somebody may have removed a rule by hand.
        if (now - lastAuditMs > AUDIT_EVERY_MS && isSettled()) {
            lastAuditMs = now;
            if (wasWriter) {
                senders.retain(assignment.traffic().specs());
            }
            health.get().network().switches().forEach(s -> runners().forEach(runner -> runner.reread(s.id(), false)));
        }
        List<CompletableFuture<Void>> waiting = ImmutableList.copyOf(whenSettled);
        if (!waiting.isEmpty() && isSettled()) {
            whenSettled.removeAll(waiting);
            waiting.forEach(future -> future.complete(null));
        }
    }

    private synchronized void completeHandovers() {
        if (!isOnHold() && handovers.complete(this::stateOf)) {
            dispatch(System.nanoTime());
        }
    }

    boolean isSettled() {
        return adoption.isReady()
                && !isUpgrading()
                && runnersHaveTraffic == isTrafficReadable.getAsBoolean()
                && assignment.traffic().equals(traffic.get())
                && !handovers.anyComplete(this::stateOf)
                && runners().stream().allMatch(SchemeRunner::isSettled);
    }

    @Override
    public synchronized void close() {
        onos.packets.removeProcessor(senders);
        offered.clear();
        runners().forEach(SchemeRunner::close);
        runners.clear();
        whenSettled.forEach(future -> future.complete(null));
    }
}
