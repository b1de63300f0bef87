package org.backstop.core.impl.install;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.service.Installer;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.junit.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;

public class OnosInstallerTest {
    private static final long NEVER_MS = 3_600_000;

    private final Network network = Networks.nsfnet();
    private final PathScheme scheme = new PathScheme();
    private final Layout layout = Layout.offline(scheme.slot());
    private final Problem problem =
            new Problem(network, Networks.randomStreams(network, StreamKind.DEMAND, 12, 1), scheme.defaults());
    private final Deployment first = Deployment.of(scheme, problem);
    private final FakeSwitches switches = new FakeSwitches(network);
    private final OnosInstaller installer = switches.installer(layout);

    private void assertAllFlow() {
        Fabric fabric = Fabric.of(network, switches.program());
        problem.streams()
                .forEach(stream -> assertTrue(
                        fabric.send(stream).toString(), fabric.send(stream).isPerfect()));
    }

    private void assertHolds(Program program) {
        assertTrue(program.changesFrom(switches.program()).isEmpty());
        assertTrue(switches.program().minus(program).isEmpty());
    }

    /** Installs the first Program, from then on checks every state, and returns a Program with other routes. */
    private Program runningAndAnother() throws Installer.InstallException {
        installer.install(first.program());
        switches.afterChange = this::assertAllFlow;
        Cable used = first.verifier()
                .fabric()
                .send(problem.streams().get(0))
                .arcs()
                .get(0)
                .cable();
        return first.next(problem.without(Failure.of(used))).program();
    }

    @Test
    public void noStateBetweenTwoProgramsLosesAPacket() throws Installer.InstallException {
        runningAndAnother();
        Deployment now = first;
        for (Cable cable : network.cables()) {
            now = now.next(problem.without(Failure.of(cable)));
            installer.install(now.program());
            assertHolds(now.program());
        }
    }

    @Test
    public void aGroupsIdIsBlockedForAsLongAsOnosIsDeletingIt() throws Installer.InstallException {
        List<GroupId> ids = Lists.transform(first.program().groups(), Program::idOf);
        installer.install(first.program());
        assertTrue(!ids.isEmpty() && ids.stream().noneMatch(installer.blockedGroups()));
        switches.slowToDelete = true;
        installer.install(Program.EMPTY);
        installer.install(Program.EMPTY);
        assertTrue(ids.stream().allMatch(installer.blockedGroups()));
        switches.pendingDelete.clear();
        assertTrue(ids.stream().noneMatch(installer.blockedGroups()));
    }

    @Test
    public void aPollThatCrossesAnyChangeLosesNoPacket() throws Installer.InstallException {
        runningAndAnother();
        OnosInstaller patient = switches.installer(layout, NEVER_MS);
        Deployment now = first;
        int mended = 0;
        for (Cable cable : network.cables()) {
            Program answers = switches.program();
            now = now.next(problem.without(Failure.of(cable)));
            patient.react(now.program());
            mended += switches.reconcile(answers);
            patient.confirm(new CompletableFuture<>());
            answers = switches.program();
            patient.sweep(now.program(), new CompletableFuture<>());
            mended += switches.reconcile(answers);
        }
        assertTrue(mended > network.cables().size());
        assertTrue(patient.nextSweepMs().isPresent());
    }

    @Test
    public void aRouteMovesWithOneWriteForEachStream() throws Installer.InstallException {
        Program next = runningAndAnother();
        installer.install(next.with(first.program()));
        Program moved = first.program().with(next);
        int before = switches.writes.get();
        int rules = moved.changesFrom(installer.installed()).ruleCount();
        assertTrue(rules > 0 && installer.reactIfIngressOnly(moved));
        assertEquals(rules, switches.writes.get() - before);
        assertRoutesOf(next);
    }

    @Test
    public void aSuccessorFinishesWhatWasLeftCovered() throws Installer.InstallException {
        Program next = runningAndAnother();
        for (Program target : List.of(first.program(), next)) {
            switches.installer(layout).make(next, new CompletableFuture<>());
            switches.installer(layout).install(target);
            assertHolds(target);
        }
    }

    @Test
    public void aFullTableStillTakesAReaction() throws Installer.InstallException {
        Program next = runningAndAnother();
        installer.install(next.with(first.program()));
        network.switches().forEach(each -> switches.full.add(each.id()));
        installer.make(first.program().with(next), new CompletableFuture<>());
        assertRoutesOf(next);
    }

    private void assertRoutesOf(Program program) {
        for (Stream stream : problem.streams()) {
            assertEquals(
                    Fabric.of(network, program).send(stream).arcs(),
                    Fabric.of(network, switches.program()).send(stream).arcs());
        }
    }

    @Test
    public void aSecondReactionDoesNotWaitForTheFirstAndStandsInTheEnd() throws Installer.InstallException {
        Stream stream = problem.streams().get(0);
        Fabric fabric = first.verifier().fabric();
        Cable one = fabric.send(stream).arcs().get(0).cable();
        Program early = first.react(Failure.of(one));
        Cable two = Iterables.getLast(fabric.with(early).send(stream).arcs()).cable();
        Program late = first.react(Failure.of(network, List.of(one, two), List.of()));
        Program prepared = early.with(late).with(first.program());
        installer.install(prepared);

        switches.holding = true;
        installer.react(prepared.with(early));
        int sent = switches.heldBatches();
        installer.react(prepared.with(late));
        assertTrue(switches.heldBatches() > sent);
        assertFalse(installer.confirm(CompletableFuture.completedFuture(null)));

        switches.releaseNewestFirst();
        installer.install(prepared.with(late));
        assertHolds(prepared.with(late));
    }

    @Test
    public void onlyAChangeOfEntryRulesAloneIsInstant() throws Installer.InstallException {
        Program next = runningAndAnother();
        assertFalse(installer.reactIfIngressOnly(next));
        assertHolds(first.program());

        installer.install(next.with(first.program()));
        switches.holding = true;
        assertTrue(installer.reactIfIngressOnly(first.program().with(next)));
        switches.releaseNewestFirst();
        assertRoutesOf(next);
    }

    @Test
    public void aSuccessorAdoptsWhatIsThereAndRemovesItAllWhenAsked() throws Installer.InstallException {
        installer.install(first.program());
        int writes = switches.writes.get();
        OnosInstaller successor = switches.installer(layout);
        successor.install(Deployment.of(scheme, problem).program());
        assertEquals(writes, switches.writes.get());
        successor.install(Program.EMPTY);
        assertTrue(switches.program().isEmpty());
    }

    @Test
    public void aFullTableMovesNoTrafficAndIsTriedAgain() throws Installer.InstallException {
        Program next = runningAndAnother();
        DeviceId full = next.changesFrom(first.program())
                .stages()
                .get(Rule.PATH)
                .get(0)
                .flow()
                .deviceId();
        switches.full.add(full);
        String message = assertThrows(Installer.InstallException.class, () -> installer.install(next))
                .getMessage();
        assertTrue(message, message.startsWith("switch " + full + " refused"));
        switches.full.clear();
        installer.install(next);
        assertHolds(next);
    }

    @Test
    public void whatARefusedGroupLeftHalfWrittenIsTakenBack() throws Installer.InstallException {
        Program next = runningAndAnother();
        switches.refusingGroups.add(
                next.changesFrom(first.program()).groups().get(0).deviceId());
        assertThrows(Installer.InstallException.class, () -> installer.install(next));
        installer.install(first.program());
        assertHolds(first.program());
    }

    @Test
    public void nothingIsWrittenIfANeededSwitchIsOutOfReach() throws Installer.InstallException {
        Program next = runningAndAnother();
        switches.disconnected.add(
                Iterables.getLast(next.changesFrom(first.program()).devices()));
        assertThrows(Installer.InstallException.class, () -> installer.install(next));
        assertHolds(first.program());
    }

    @Test
    public void anOvertakenInstallationStopsBeforeItMovesTraffic() throws Installer.InstallException {
        Program next = runningAndAnother();
        CompletableFuture<Void> overtaken = new CompletableFuture<>();
        switches.afterChange = () -> overtaken.complete(null);
        assertFalse(installer.make(next, overtaken));
        assertTrue(first.program().changesFrom(switches.program()).isEmpty());
    }
}
