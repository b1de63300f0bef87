package org.backstop.core.impl.install;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.service.Installer;
import org.backstop.core.service.Installer.InstallException;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;

/**
 * Brings the switches from what they have to a target Program, make before break.
 *
 * <p>ONOS calls a group added only after its next poll, up to ten seconds later. But groups and rules share one ordered
 * connection, so this goes on as soon as ONOS has sent a group, and checks after each stage of rules that no switch has
 * refused one meanwhile.
 */
public final class OnosInstaller implements Installer {
    private final Southbound southbound;
    private final Covers covers;
    private final BooleanSupplier mayWrite;
    private final LongSupplier drainMs;
    /** Groups that ONOS was told to delete, and may still hold. It ignores a request to add such a group. */
    private final Map<GroupId, GroupDescription> deleting = Collections.synchronizedMap(new LinkedHashMap<>());

    private volatile Program installed = Program.EMPTY;
    /** The part of {@link #installed} that a switch may lack, and that is written again whenever it is wanted. */
    private Program toRewrite = Program.EMPTY;

    /** Oldest first. Only {@link #react} leaves any. */
    private final Deque<Batch> unconfirmed = new ArrayDeque<>();

    private volatile Program wanted = Program.EMPTY;

    /** Starts from what ONOS holds for the layout's app. */
    public OnosInstaller(
            Southbound southbound, Layout layout, Covers covers, BooleanSupplier mayWrite, LongSupplier drainMs) {
        this.southbound = southbound;
        this.covers = covers;
        this.mayWrite = mayWrite;
        this.drainMs = drainMs;
        southbound.connectedDevices().forEach(device -> reread(layout, device, false));
    }

    /**
     * Takes ONOS's word for what one switch has.
     *
     * @param resync whether the switch may have lost it all, as one that has reconnected may have
     */
    public void reread(Layout layout, DeviceId device, boolean resync) {
        Program found = covers.adopt(layout, device, southbound.read(layout, device));
        installed = installed.on(id -> !id.equals(device)).with(found);
        toRewrite = resync ? toRewrite.with(found) : toRewrite;
    }

    @Override
    public Program installed() {
        return installed;
    }

    @Override
    public Predicate<GroupId> blockedGroups() {
        Map<GroupId, GroupDescription> deleted = deletions();
        Set<GroupId> blocked = new HashSet<>();
        installed.minus(wanted).groups().stream()
                .filter(g -> wanted != Program.EMPTY)
                .forEach(group -> blocked.add(Program.idOf(group)));
        // Each look at ONOS's store takes up to a millisecond, and a plan asks about few of the ids.
        return id -> blocked.contains(id)
                || (deleted.containsKey(id)
                        && southbound.stateOf(deleted.get(id)).isPresent());
    }

    /**
     * Also the groups that a Program which is yet to be installed will delete. If its successor took their ids back, it
     * would wait for ONOS's next poll, as when a host leaves a group and joins it again.
     */
    public Predicate<GroupId> blockedGroupsBefore(Program next) {
        Set<GroupId> leaving = new HashSet<>(Lists.transform(wanted.minus(next).groups(), Program::idOf));
        return blockedGroups().or(leaving::contains);
    }

    @Override
    public boolean make(Program target, CompletableFuture<?> overtaken) throws InstallException {
        // ONOS's threads may apply a batch before an earlier one, so the earlier one is seen through.
        confirm();
        Program changes = changesTo(target);
        long pauseMs = covers.reuseInMs(changes);
        if (pauseMs > 0) {
            Batch.waitFor(overtaken, pauseMs);
        }
        if ((pauseMs > 0 && overtaken.isDone()) || !advance(target, changes, overtaken)) {
            return false;
        }
        confirm();
        return true;
    }

    /**
     * Like {@link #make}, for the failure path: it waits neither for the entry rules that it sends nor for those that
     * it sent before. A switch that fails link by link then costs one round trip, not one for each link. Where two
     * batches in flight write the same rule, either may win, so the next {@code make} writes it once more.
     */
    public void react(Program target) throws InstallException {
        advance(target, changesTo(target), new CompletableFuture<>());
    }

    /** Does the same if that takes entry rules alone, and so no waiting at all. False if it did nothing. */
    public boolean reactIfIngressOnly(Program target) throws InstallException {
        Program changes = changesTo(target);
        if (changes.groupCount() > 0 || !changes.rules().stream().allMatch(rule -> rule.stage() == Rule.ENTRY)) {
            return false;
        }
        wanted = target;
        add(changes);
        return true;
    }

    /** Waits until the switches have taken all that was sent; false if it was overtaken first. */
    public boolean confirm(CompletableFuture<?> overtaken) throws InstallException {
        try {
            while (!unconfirmed.isEmpty() && unconfirmed.element().await(overtaken)) {
                unconfirmed.remove();
            }
            return unconfirmed.isEmpty();
        } catch (InstallException e) {
            unconfirmed.forEach(batch -> toRewrite = toRewrite.with(batch.rules));
            unconfirmed.clear();
            throw e;
        }
    }

    private void confirm() throws InstallException {
        confirm(new CompletableFuture<>());
    }

    private Program changesTo(Program target) throws InstallException {
        Program changes = target.changesFrom(installed.minus(toRewrite));
        for (DeviceId device : changes.devices()) {
            if (!southbound.isConnected(device)) {
                throw new InstallException(southbound.nameOf(device) + " has no control connection");
            }
        }
        return changes;
    }

    private boolean advance(Program target, Program changes, CompletableFuture<?> overtaken) throws InstallException {
        wanted = target;
        List<GroupDescription> groups = changes.groups();
        if (!addGroups(groups, overtaken)) {
            return false;
        }
        List<List<Rule>> batches = changes.batchesOver(installed);
        for (int i = 0; i < batches.size(); i++) {
            int stage = batches.get(i).get(0).stage();
            add(Program.of(batches.get(i), List.of()));
            if (stage < Rule.ENTRY || i + 1 < batches.size() || !groups.isEmpty()) {
                confirm();
                checkNoneRefused(groups);
            }
            // Once traffic is being moved it is quicker to finish than to turn back.
            if (stage == Rule.PATH && overtaken.isDone()) {
                return false;
            }
        }
        toRewrite = toRewrite.minus(Program.of(List.of(), groups));
        return true;
    }

    private void add(Program rules) throws InstallException {
        Program undisputed = rules;
        for (Batch earlier : unconfirmed) {
            undisputed = undisputed.minus(earlier.rules);
        }
        checkWriter();
        covers.writing(rules, installed);
        installed = installed.with(rules);
        toRewrite = toRewrite.with(rules);
        unconfirmed.add(new Batch(southbound, rules, FlowRuleOperation.Type.ADD, covers::topmost));
        toRewrite = toRewrite.minus(undisputed);
    }

    private boolean addGroups(List<GroupDescription> groups, CompletableFuture<?> overtaken) throws InstallException {
        List<GroupDescription> sent = new ArrayList<>();
        List<GroupDescription> unseen = new ArrayList<>();
        try {
            for (GroupDescription group : groups) {
                if (!await(
                        () -> !southbound.stateOf(group).equals(Optional.of(Group.GroupState.PENDING_DELETE)),
                        group,
                        overtaken)) {
                    return false;
                }
                checkWriter();
                deleting.remove(Program.idOf(group));
                sent.add(group);
                southbound.add(group);
                // Looked at now, because a group that was refused meanwhile looks like one that is yet to be sent.
                if (southbound.stateOf(group).isEmpty()) {
                    unseen.add(group);
                }
            }
            for (GroupDescription group : unseen) {
                if (!await(() -> southbound.stateOf(group).isPresent(), group, overtaken)) {
                    return false;
                }
            }
            checkNoneRefused(groups);
            return true;
        } finally {
            installed = installed.with(Program.of(List.of(), sent));
            toRewrite = toRewrite.with(Program.of(List.of(), sent));
        }
    }

    private boolean await(BooleanSupplier done, GroupDescription group, CompletableFuture<?> overtaken)
            throws InstallException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(Batch.PATIENCE_MS);
        while (!overtaken.isDone() && !done.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw refusal(group);
            }
            Batch.waitFor(overtaken, Batch.POLL_MS);
        }
        return !overtaken.isDone();
    }

    private void checkNoneRefused(List<GroupDescription> groups) throws InstallException {
        for (GroupDescription group : groups) {
            if (southbound.stateOf(group).isEmpty()) {
                throw refusal(group);
            }
        }
    }

    private InstallException refusal(GroupDescription group) {
        return new InstallException(southbound.nameOf(group.deviceId()) + " did not take a group of type "
                + group.type() + "; its group table may be full, or lack that type");
    }

    @Override
    public boolean sweep(Program target, CompletableFuture<?> overtaken) throws InstallException {
        wanted = target;
        // No rule may point to an old route once that is gone, not even from beneath a cover.
        Program outdated = covers.outdated().on(southbound::isConnected);
        write(outdated, FlowRuleOperation.Type.ADD);
        covers.updated(outdated);
        Program stale = installed.minus(target).on(southbound::isConnected);
        for (Map.Entry<Integer, List<Rule>> stage :
                stale.stages().descendingMap().entrySet()) {
            if (stage.getKey() < Rule.ENTRY) {
                Batch.waitFor(overtaken, drainMs.getAsLong());
            }
            Program batch = Program.of(stage.getValue(), List.of());
            if (overtaken.isDone()) {
                return false;
            }
            toRewrite = toRewrite.with(batch);
            write(batch.with(covers.over(batch)), FlowRuleOperation.Type.REMOVE);
            covers.uncovered(batch);
            covers.removed(batch);
            forget(batch);
        }
        List<GroupDescription> removed = new ArrayList<>();
        try {
            for (GroupDescription group : Lists.reverse(stale.groups())) {
                if (overtaken.isDone()) {
                    return false;
                }
                checkWriter();
                deleting.put(Program.idOf(group), group);
                southbound.remove(group);
                removed.add(group);
            }
        } finally {
            forget(Program.of(List.of(), removed));
        }
        Program due = covers.due().on(southbound::isConnected);
        write(covers.over(due), FlowRuleOperation.Type.REMOVE);
        covers.uncovered(due);
        // Sharing the target's maps lets the next difference skip every switch that has not changed.
        installed = installed.minus(target).with(target.minus(target.changesFrom(installed)));
        forgetDeletedGroups(overtaken);
        return true;
    }

    /** ONOS lets go of groups in about the order of their deletion. The first that it still holds goes to the back. */
    private void forgetDeletedGroups(CompletableFuture<?> overtaken) {
        for (GroupDescription group : deletions().values()) {
            boolean held = overtaken.isDone() || southbound.stateOf(group).isPresent();
            synchronized (deleting) {
                deleting.remove(Program.idOf(group));
                if (held) {
                    deleting.put(Program.idOf(group), group);
                    return;
                }
            }
        }
    }

    private Map<GroupId, GroupDescription> deletions() {
        synchronized (deleting) {
            return new LinkedHashMap<>(deleting);
        }
    }

    /** When {@link #sweep} has to be called again, for the covers that it could not remove yet. */
    public OptionalLong nextSweepMs() {
        return covers.nextDueMs(southbound::isConnected);
    }

    private void forget(Program gone) {
        installed = installed.minus(gone);
        toRewrite = toRewrite.minus(gone);
    }

    private void write(Program rules, FlowRuleOperation.Type type) throws InstallException {
        if (!rules.isEmpty()) {
            checkWriter();
            new Batch(southbound, rules, type).await(new CompletableFuture<>());
        }
    }

    private void checkWriter() throws InstallException {
        if (!mayWrite.getAsBoolean()) {
            throw new InstallException("this node is no longer the writer");
        }
    }
}
