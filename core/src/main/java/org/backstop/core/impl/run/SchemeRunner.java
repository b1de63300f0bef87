package org.backstop.core.impl.run;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.backstop.core.fabric.Trace;
import org.backstop.core.impl.install.OnosInstaller;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.text.Names;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one scheme's rules right. Its writer thread answers failures first, installs new plans second and cleans up
 * last, and drops what it is doing when something more fails. Every node plans, so that its shell can answer and it can
 * take over; only the elected one writes.
 */
public final class SchemeRunner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SchemeRunner.class);
    private static final long GATHER_EDITS_MS = 30;
    private static final long FIRST_RETRY_MS = 1_000;
    private static final long LONGEST_RETRY_MS = 16_000;

    private final Scheme<?> scheme;
    private final Function<Layout, OnosInstaller> installers;
    private final BooleanSupplier isWriter;
    private final Consumer<Event> log;
    private final Planner planner;
    private final Worker writer;
    /** Switches whose rules must be read again; true if they may have lost them. */
    private final Map<DeviceId, Boolean> toReread = new ConcurrentHashMap<>();

    private volatile Situation situation;
    private volatile CompletableFuture<Void> overtaken = new CompletableFuture<>();
    private volatile OnosInstaller installer;
    private volatile Serving serving;
    /** The situation in which this node became the writer; null while it is not. */
    private volatile Situation takenOver;

    private volatile String problem = "";
    private volatile boolean withdrawn;
    private final CompletableFuture<Void> emptied = new CompletableFuture<>();

    // Only the writer thread, or its stand-in, uses these.
    private Long exposedSinceNanos;
    private Long reactingSinceNanos;
    private boolean reactionUnsent;
    private long retryMs = FIRST_RETRY_MS;

    /** The installers are asked for whenever this node becomes the writer. */
    public SchemeRunner(
            Scheme<?> scheme,
            Situation first,
            Function<Layout, OnosInstaller> installers,
            BooleanSupplier isWriter,
            LinkBudget budget,
            Consumer<Event> log) {
        this.scheme = scheme;
        this.situation = first;
        this.installers = installers;
        this.isWriter = isWriter;
        this.log = log;
        this.writer = new Worker(scheme.name() + "-writer", this::write);
        this.planner =
                new Planner(scheme, () -> situation, this::blockedGroups, budget, log, () -> writer.wakeWithin(0));
        planner.planWithin(0);
    }

    private Predicate<GroupId> blockedGroups() {
        OnosInstaller current = installer;
        Verified next = planner.latest();
        Serving now = serving;
        if (current == null || next == null || now == null) {
            return current == null ? id -> false : current.blockedGroups();
        }
        return current.blockedGroupsBefore(next.deployment.program().with(now.reaction.patch));
    }

    /** Never waits. Calls must not overlap. */
    public void update(Situation now) {
        Situation before = situation;
        situation = now;
        boolean moreFailed = !before.health
                .avoided()
                .cables()
                .containsAll(now.health.avoided().cables());
        if (moreFailed) {
            overtaken.complete(null);
            writer.standIn(() -> reactAtOnce(now));
        }
        if (!now.health.sameAs(before.health)) {
            // A scheme that carries nothing leaves the processors to those that do.
            writer.wakeWithin(program().isEmpty() && now.streams.isEmpty() ? GATHER_EDITS_MS : 0);
        }
        if (!now.sameProgram(before)) {
            Serving current = serving;
            boolean portLost = current != null && !current.verified.rehomed(now).isEmpty();
            planner.planWithin(moreFailed || portLost ? now.replanDelayLeftMs() : GATHER_EDITS_MS);
        }
    }

    /** Compares a switch with the Program again, and rewrites all of it if the switch may have lost its rules. */
    public void reread(DeviceId device, boolean resync) {
        toReread.merge(device, resync, Boolean::logicalOr);
        writer.wakeWithin(0);
    }

    /** Moves every stream to the route that it would get if it were new. */
    public void planAfresh() {
        planner.planAfresh();
    }

    /** This node has become the writer, or has ceased to be. */
    public void writerChanged() {
        overtaken.complete(null);
        writer.wakeWithin(0);
    }

    /** Removes all the scheme's rules, for good. */
    public CompletableFuture<Void> withdraw() {
        withdrawn = true;
        writerChanged();
        return emptied;
    }

    private void write() {
        overtaken = new CompletableFuture<>();
        // First, so that the situation is no older than the right to write.
        boolean writes = isWriter.getAsBoolean();
        Situation now = situation;
        if (!writes) {
            Verified latest = planner.latest();
            takenOver = null;
            installer = null;
            problem = "";
            serving = latest == null ? null : new Serving(latest, latest.react(now));
            planner.installed(latest);
            if (withdrawn) {
                emptied.complete(null);
            }
            return;
        }
        if (installer == null) {
            installer = installers.apply(now.layout);
            // What a follower took to be installed is not what it now finds: only a fresh plan may replace that.
            serving = null;
            takenOver = now;
            reactingSinceNanos = null;
            reactionUnsent = false;
        }
        try {
            if (withdrawn) {
                installer.install(Program.EMPTY);
                emptied.complete(null);
                return;
            }
            if (react(now) && replace(usablePlan(), now) && clean(now)) {
                problem = "";
                retryMs = FIRST_RETRY_MS;
                installer.nextSweepMs().ifPresent(writer::wakeWithin);
                planner.installed(serving == null ? null : serving.verified);
            } else {
                writer.wakeWithin(0);
            }
        } catch (Installer.InstallException e) {
            blocked(e.getMessage(), now);
        } catch (RuntimeException e) {
            LOG.error("{} could not install", scheme.name(), e);
            blocked("the installation failed, and ONOS's log has the details: " + e, now);
        }
    }

    /** Null if there is none. One from before the takeover may lack streams whose rules are in the switches. */
    private Verified usablePlan() {
        Verified latest = planner.latest();
        Situation first = takenOver;
        return latest == null || first == null || latest.situation.knowsStreamsOf(first) ? latest : null;
    }

    /** Where packets are lost until the controller acts, a prepared reaction does not wait for the writer thread. */
    private void reactAtOnce(Situation now) {
        if (serving == null
                || installer == null
                || withdrawn
                || serving.verified.deployment.plan().recoversInSwitches()
                || !serving.verified.isPrepared(now)
                || !serving.verified.rehomed(now).isEmpty()) {
            return;
        }
        try {
            answer(now);
            reactionUnsent = reactionUnsent && !installer.reactIfIngressOnly(connected(serving.program, now));
        } catch (Installer.InstallException | RuntimeException e) {
            LOG.debug("The writer thread will try again, and report it", e);
        }
        writer.wakeWithin(0);
    }

    private void answer(Situation now) {
        if (serving != null && !serving.answers(now)) {
            serving = new Serving(serving.verified, serving.verified.react(now));
            exposedSinceNanos = exposedSinceNanos == null ? Long.valueOf(now.newsNanos) : exposedSinceNanos;
            reactingSinceNanos = reactingSinceNanos == null ? Long.valueOf(now.newsNanos) : reactingSinceNanos;
            reactionUnsent = true;
            if (!serving.reaction.complete) {
                planner.planWithin(0);
            }
        }
    }

    /** False if more has failed before the switches confirmed the reaction. */
    private boolean react(Situation now) throws Installer.InstallException {
        answer(now);
        if (reactionUnsent) {
            reactionUnsent = false;
            // Switches out of reach get the rest later.
            installer.react(connected(serving.program, now));
        }
        if (!installer.confirm(overtaken)) {
            return false;
        }
        if (reactingSinceNanos != null && !serving.reaction.patch.isEmpty()) {
            String rules = Names.count(serving.reaction.patch.ruleCount(), "rule");
            log.accept(Event.since(
                    reactingSinceNanos, Event.Type.REACTED, scheme.name(), rules + " for " + serving.reaction.cause()));
        }
        reactingSinceNanos = null;
        return true;
    }

    private boolean replace(Verified latest, Situation now) throws Installer.InstallException {
        for (DeviceId device : ImmutableList.copyOf(toReread.keySet())) {
            if (overtaken.isDone()) {
                return false;
            }
            installer.reread(now.layout, device, toReread.remove(device));
        }
        if (latest == null || (serving != null && serving.verified == latest)) {
            return true;
        }
        Serving next = new Serving(latest, latest.react(now));
        Program target = reachable(next.program, now);
        int changes = target.changesFrom(installer.installed()).ruleCount();
        if (!installer.make(target, overtaken)) {
            return false;
        }
        serving = next;
        String detail = Names.count(target.ruleCount(), "rule") + " and " + Names.count(target.groupCount(), "group")
                + " for " + Names.count(latest.streams.size(), "stream") + "; " + Names.count(changes, "rule")
                + " written";
        if (!next.reaction.complete) {
            planner.planWithin(0);
        }
        if (exposedSinceNanos != null && next.reaction.failure.isEmpty()) {
            if (!target.isEmpty()) {
                log.accept(Event.since(exposedSinceNanos, Event.Type.REPROTECTED, scheme.name(), detail));
            }
            exposedSinceNanos = null;
        } else if (!installer.installed().isEmpty()) {
            log.accept(Event.since(latest.startNanos, Event.Type.INSTALLED, scheme.name(), detail));
        }
        return true;
    }

    /** Puts right what an abandoned installation, or a switch that was away, has left; then removes what is stale. */
    private boolean clean(Situation now) throws Installer.InstallException {
        return serving == null
                || (installer.make(reachable(serving.program, now), overtaken)
                        && installer.sweep(serving.program, overtaken));
    }

    private static Program connected(Program program, Situation now) {
        return program.on(id -> now.health
                .network()
                .findSwitch(id)
                .filter(s -> !now.health.disconnected().contains(s))
                .isPresent());
    }

    /** Without the switches whose rules do not matter. One that forwards without a control connection still counts. */
    private static Program reachable(Program program, Situation now) {
        return program.on(id -> now.health.network().findSwitch(id).isPresent() && !now.health.isGone(id));
    }

    private void blocked(String why, Situation now) {
        if (!why.equals(problem)) {
            log.accept(Event.of(Event.Type.REFUSED, scheme.name(), why));
        }
        problem = why;
        reactingSinceNanos = null;
        try {
            clean(now);
        } catch (Installer.InstallException again) {
            LOG.debug("Could not go back to the last good Program either", again);
        }
        writer.wakeWithin(retryMs);
        retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
    }

    public Scheme<?> scheme() {
        return scheme;
    }

    public Optional<Deployment> deployment() {
        return Optional.ofNullable(serving).map(current -> current.verified.deployment);
    }

    public Program program() {
        return Optional.ofNullable(serving).map(current -> current.program).orElse(Program.EMPTY);
    }

    /** What ONOS lacks of {@link #program()}, read afresh. */
    public Program notInstalled() {
        Situation now = situation;
        return connected(program(), now)
                .changesFrom(installers.apply(now.layout).installed());
    }

    public Optional<Trace> route(String stream) {
        return Optional.ofNullable(serving).flatMap(current -> current.route(stream, situation));
    }

    /** Whether it has done all that it can about the situation. */
    public boolean isSettled() {
        Verified latest = planner.latest();
        return planner.hasAnswered(situation)
                && (latest == null || latest.tolerance.isDone())
                && (!problem.isEmpty() || (isCurrent() && writer.isIdle()));
    }

    private boolean isCurrent() {
        Serving current = serving;
        return current == null
                ? usablePlan() == null
                : current.verified == planner.latest() && current.answers(situation);
    }

    public SchemeStatus status() {
        Serving current = serving;
        String why = planner.problem().isEmpty() ? problem : planner.problem();
        SchemeStatus.State state;
        if (!why.isEmpty()) {
            state = SchemeStatus.State.BLOCKED;
        } else if (current != null && !current.reaction.failure.isEmpty()) {
            state = SchemeStatus.State.RECOVERING;
        } else if (!planner.hasAnswered(situation)) {
            state = SchemeStatus.State.PLANNING;
        } else if (!isCurrent()) {
            state = SchemeStatus.State.INSTALLING;
        } else {
            state = situation.streams.isEmpty() ? SchemeStatus.State.IDLE : SchemeStatus.State.ACTIVE;
        }
        List<String> notes = current == null
                ? List.of()
                : ImmutableList.copyOf(
                        Iterables.concat(current.verified.deployment.notes(), current.verified.tolerance.notes()));
        return new SchemeStatus(
                scheme.name(), state, why, program().ruleCount(), program().groupCount(), notes);
    }

    /** By name, how the scheme's streams are doing. */
    public Map<String, StreamStatus> streams() {
        return streams(name -> true);
    }

    /** The same for those whose declarations have certain names. */
    public Map<String, StreamStatus> streams(Predicate<String> declared) {
        return streams(declared, ImmutableListMultimap.of());
    }

    /** The last argument holds, by stream, the overloads that it is caught in. */
    public Map<String, StreamStatus> streams(Predicate<String> declared, Multimap<String, String> overloads) {
        Serving current = serving;
        Situation now = situation;
        Map<String, StreamStatus> statuses = new HashMap<>();
        now.streams.stream()
                .filter(stream -> !stream.isFromSecondPort()
                        && declared.test(stream.spec().name()))
                .forEach(stream -> statuses.merge(
                        stream.spec().name(),
                        current == null
                                ? new StreamStatus(stream.spec(), StreamStatus.State.PENDING, List.of())
                                : current.status(stream, now, overloads),
                        Serving::bothWays));
        return statuses;
    }

    /** Stops the threads, and leaves the rules in the switches. */
    @Override
    public void close() {
        planner.stop();
        writer.close();
    }
}
