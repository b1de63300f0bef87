package org.backstop.frr;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Optional;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Transition;
import org.backstop.frr.plan.FrrPlan;
import org.junit.Test;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.criteria.Criterion;

public class PlanningTest {
    private final FrrScheme scheme = new FrrScheme();

    private Problem problem(int streams, Settings settings) {
        Network network = Networks.nsfnet();
        return new Problem(network, Networks.randomStreams(network, scheme.kind(), streams, 1), settings);
    }

    @Test
    public void aNewGroupAddsNoTunnelAndChangesNoRule() {
        Deployment one = Deployment.of(scheme, problem(1, scheme.defaults()));
        Program two = one.next(problem(2, scheme.defaults())).program();
        Program added = two.changesFrom(one.program());
        assertEquals(two.ruleCount() - one.program().ruleCount(), added.ruleCount());
        assertFalse(added.isEmpty());
        for (Rule rule : added.rules()) {
            boolean byTag = rule.flow().selector().getCriterion(Criterion.Type.ETH_DST) != null;
            assertTrue(rule.toString(), byTag || rule.stage() == Rule.ENTRY);
        }
    }

    @Test
    public void failoverGroupsAreSharedBetweenStreams() {
        int many =
                Deployment.of(scheme, problem(200, scheme.defaults())).program().groupCount();
        int ports = Networks.nsfnet().arcs().size();
        assertTrue(many + " groups", many <= 6 * ports);
    }

    @Test
    public void workIsReusedOnANewSnapshotOfTheSameTopology() {
        Problem first = problem(3, scheme.defaults());
        FrrPlan before = scheme.plan(first, Optional.empty());
        FrrPlan after = scheme.plan(problem(4, scheme.defaults()), Optional.of(before));
        assertSame(before.protection(), after.protection());
        first.streams()
                .forEach(stream -> assertSame(
                        before.tree(stream).orElseThrow(), after.tree(stream).orElseThrow()));
    }

    @Test
    public void aChangeOfVariantLosesNoPacket() {
        Deployment before = Deployment.of(scheme, problem(5, scheme.defaults()));
        Problem paper = problem(5, scheme.defaults().with("detours", "colored-trees"));
        Program after = before.next(paper).program();
        assertFalse(after.changesFrom(before.program()).isEmpty());
        for (Failure failure : Failure.singles(paper.network())) {
            assertEquals(
                    List.of(), Transition.check(paper.network(), paper.streams(), failure, before.program(), after, 1));
        }
    }

    @Test
    public void aWrongSettingIsNamedWithItsChoices() {
        Problem problem = problem(1, scheme.defaults().with("detours", "red"));
        assertTrue(assertThrows(BadInputException.class, () -> scheme.plan(problem, Optional.empty()))
                .getMessage()
                .contains("shortest, colored-trees"));
    }

    @Test
    public void aDegreeBeyondTheExactSearchIsNoted() {
        Plan plan = scheme.plan(problem(1, scheme.defaults().with("exactDegree", 3)), Optional.empty());
        assertEquals(2, plan.notes().size());
    }

    private static Scenario withBudget(double budgetMs) {
        NetworkBuilder builder = Network.builder();
        DeviceId source = builder.addSwitchWithHost("s", null);
        DeviceId middle = builder.addSwitchWithHost("m", null);
        DeviceId receiver = builder.addSwitchWithHost("r", null);
        builder.addCable(source, receiver, LinkTraits.DEFAULT.withLatencyMs(20));
        builder.addCable(source, middle, LinkTraits.DEFAULT.withLatencyMs(2));
        builder.addCable(middle, receiver, LinkTraits.DEFAULT.withLatencyMs(2));
        return new Scenario(
                builder.build(),
                StreamSpec.group("g", "239.1.1.1", "s", List.of("r")).withMaxDelayMs(budgetMs));
    }

    @Test
    public void aDelayBudgetBuysAQuickerTreeOnlyWhenItMust() {
        Scenario ample = withBudget(20);
        assertEquals("s r", ample.way(ample.bySwitches(""), 0));
        Scenario tight = withBudget(10);
        assertEquals("s m r", tight.way(tight.bySwitches(""), 0));
        assertEquals(List.of(), tight.deployment.plan().gaps());
        assertTrue(withBudget(1).deployment.plan().gaps().get(0).reason().contains("4.00 ms"));
    }
}
