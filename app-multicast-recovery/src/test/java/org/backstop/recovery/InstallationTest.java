package org.backstop.recovery;

import static java.util.stream.Collectors.toList;
import static org.backstop.recovery.Fixtures.deploy;
import static org.backstop.recovery.Fixtures.groups;
import static org.backstop.recovery.Fixtures.plan;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Transition;
import org.junit.Test;
import org.onosproject.net.DeviceId;

/** What stands in the switches, what a failure sends, and what is collected afterwards. */
public class InstallationTest {
    private final Network network = Networks.biconnected(24, 10, 7);
    private final List<Stream> streams = groups(network, 12, 7);

    private static int most(Deployment deployment) {
        Program program = deployment.program();
        return program.devices().stream()
                .mapToInt(id -> program.rules(id).size())
                .max()
                .orElseThrow();
    }

    private Deployment with(Deployment old, List<Stream> changed) {
        return old.next(new Problem(network, changed, old.problem().settings()));
    }

    @Test
    public void proactiveActivationIsOneRuleAtEachAffectedRoot() {
        for (String forwarding : List.of("forwarding=basic", "forwarding=merger")) {
            Deployment deployment = deploy(network, streams, forwarding);
            for (Cable cable : network.cables()) {
                List<String> roots = streams.stream()
                        .filter(stream -> deployment.verifier().fabric().send(stream).arcs().stream()
                                .anyMatch(cable.arcs()::contains))
                        .map(stream -> stream.source().attachment().id().toString())
                        .sorted()
                        .collect(toList());
                assertEquals(
                        roots,
                        deployment.react(Failure.of(cable)).rules().stream()
                                .map(rule -> rule.flow().deviceId().toString())
                                .sorted()
                                .collect(toList()));
            }
        }
    }

    @Test
    public void mergerNeverNeedsMoreRulesThanBasic() {
        for (int count : List.of(1, 3, 12)) {
            for (String installation : List.of(" installation=proactive", " installation=reactive")) {
                Deployment basic = deploy(network, streams.subList(0, count), "forwarding=basic" + installation);
                Deployment merger = deploy(network, streams.subList(0, count), "forwarding=merger" + installation);
                for (DeviceId id : merger.program().devices()) {
                    assertTrue(merger.program().rules(id).size()
                            <= basic.program().rules(id).size());
                }
                for (Failure failure : Failure.singles(network)) {
                    assertTrue(merger.react(failure).ruleCount()
                            <= basic.react(failure).ruleCount());
                }
                assertTrue(count < 12
                        || merger.program().ruleCount() < basic.program().ruleCount());
            }
        }
    }

    @Test
    public void backupsThatDoNotFitTheBudgetAreInstalledOnFailure() {
        int budget = (most(deploy(network, streams, "")) + most(deploy(network, streams, "preinstallLimit=0"))) / 2;
        Deployment tight = deploy(network, streams, "ruleBudget=" + budget);
        Map<String, Object> summary = tight.plan().summary();
        assertEquals(budget, most(tight));
        assertEquals(budget, summary.get("mostRulesOnASwitch"));
        assertTrue((int) summary.get("backupTreesPreinstalled") > 0);
        assertTrue((int) summary.get("backupTreesPreinstalled") < (int) summary.get("backupTrees"));
        assertEquals(List.of(), tight.plan().gaps());
        Report report = SchemeContract.assertVerified(tight);
        assertEquals(report.due(), report.delivered());
    }

    @Test
    public void backupsMakeRoomForANewPrimary() {
        int budget = most(deploy(network, streams, "preinstallLimit=0"));
        Deployment growing = deploy(network, List.of(), "ruleBudget=" + budget);
        for (int count = 1; count <= streams.size(); count++) {
            growing = with(growing, streams.subList(0, count));
            assertTrue(most(growing) <= budget);
        }
        SchemeContract.assertVerified(growing);
        assertTrue(growing.plan().notes().get(0).contains("do not fit the ruleBudget"));
    }

    @Test
    public void primariesOverTheBudgetAreCarriedAndReported() {
        Deployment deployment = deploy(network, streams, "ruleBudget=5");
        assertTrue(deployment.plan().gaps().get(0).reason().contains("over the ruleBudget of 5"));
        SchemeContract.assertVerified(deployment);
    }

    @Test
    public void removingGroupsLeavesExactlyTheRulesOfTheOthers() {
        for (String combination : Fixtures.COMBINATIONS) {
            Deployment all = deploy(network, streams, combination);
            Deployment rest = with(all, streams.subList(6, 12));
            assertEquals(
                    plan(deploy(network, streams.subList(6, 12), combination)).steps(),
                    plan(rest).steps());
            assertTrue(rest.program().changesFrom(all.program()).isEmpty());
            SchemeContract.assertVerified(rest);
            assertTrue(with(rest, List.of()).program().isEmpty());
        }
    }

    @Test
    public void aNewGroupReusesAllOtherWorkAndLeavesTheOldPlanAlone() {
        Deployment before = deploy(network, streams.subList(0, 11), "");
        Map<String, Object> summary = before.plan().summary();
        Deployment after = with(before, streams);
        plan(before)
                .groups()
                .forEach(group -> assertSame(
                        group, plan(after).find(group.group().stream().name()).orElseThrow()));
        assertEquals(summary, before.plan().summary());
    }

    @Test
    public void aChangeOfSettingsLosesNoPacket() {
        Deployment now = deploy(network, streams, "trees=bunches");
        for (String combination : Iterables.concat(Fixtures.COMBINATIONS, List.of("unicastReceivers=all"))) {
            Deployment next = now.next(new Problem(network, streams, Fixtures.settings(combination)));
            assertEquals(List.of(), Transition.check(network, streams, Failure.NONE, now.program(), next.program(), 1));
            assertEquals(
                    deploy(network, streams, combination).plan().summary(),
                    next.plan().summary());
            now = next;
        }
    }

    @Test
    public void aWrongSettingIsNamed() {
        for (String wrong :
                List.of("alpha=0.9", "ruleBudget=-1", "forwarding=both", "unicastReceivers=h1", "trees=x")) {
            BadInputException error = assertThrows(BadInputException.class, () -> deploy(network, streams, wrong));
            assertTrue(error.getMessage().startsWith("setting " + wrong.substring(0, wrong.indexOf('=')) + " must be"));
        }
    }
}
