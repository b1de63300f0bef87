package org.backstop.core.verify;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.onosproject.net.flow.DefaultTrafficTreatment;

public class VerifierTest {
    private static Deployment deploy(Network network, StreamSpec... specs) {
        return Deployment.of(new PathScheme(), new Problem(network, Networks.streams(network, specs), Settings.core()));
    }

    @Test
    public void namesWhatNoPlanCouldSurviveAndCountsTheRest() {
        Deployment deployment = deploy(Networks.of("a-b b-c c-a c-d"), StreamSpec.demand("s", "a", "d"));
        Report report = deployment.verifier().verifySingles();
        assertEquals(
                "[link c/4 - d/2, switch a, switch c, switch d]",
                report.unavoidable().keySet().toString());
        assertEquals(List.of(1L, 1L, 0L), List.of(report.due(), report.delivered(), report.deliveredBySwitches()));
        assertEquals(List.of(), deployment.broken(report));
        assertEquals(
                Finding.Kind.LOSS_UNTIL_REACTION,
                Iterables.getOnlyElement(report.findings(true)).kind());
    }

    @Test
    public void aPatchThatHarmsAnUntouchedStreamIsFound() {
        Network network = Networks.of("a-b b-c c-d d-a");
        Deployment deployment = deploy(network, StreamSpec.demand("s", "a", "b"));
        Stream stream = deployment.problem().streams().get(0);
        ProgramBuilder patch = new ProgramBuilder(Layout.offline(0));
        patch.entry(
                stream.source().attachment(),
                0,
                patch.layout().priority(900),
                stream.match().build(),
                DefaultTrafficTreatment.emptyTreatment());
        Report report = deployment
                .verifier()
                .verify(Failure.of(Networks.arc(network, "c", "d").cable()), patch.build());
        assertEquals(
                Finding.Kind.LOSS,
                Iterables.getOnlyElement(report.findings(false)).kind());
    }

    @Test
    public void saysWhoRecoversWhere() {
        Network network = Networks.of("a-b b-c c-a c-d");
        Deployment deployment = deploy(
                network,
                StreamSpec.demand("near", "a", "b"),
                StreamSpec.demand("far", "a", "d"),
                StreamSpec.demand("apart", "b", "c"));
        Failure failure = Failure.of(
                network, List.of(Networks.arc(network, "a", "b").cable()), List.of(Networks.named(network, "d")));
        List<Outcome> outcomes = deployment.verifier().whatIf(failure);
        assertEquals(
                "[[CONTROLLER], [CUT_OFF]]",
                Lists.transform(outcomes, Outcome::fates).toString());
        assertEquals("[a > c, c > b]", outcomes.get(0).afterReaction().arcs().toString());
    }

    @Test
    public void breakingBeforeMakingIsALossBetweenTwoPrograms() {
        Network network = Networks.of("a-b b-d a-c c-d");
        Deployment before = deploy(network, StreamSpec.demand("s", "a", "d"));
        Program after = before.next(before.problem().without(Failure.of(network, Networks.named(network, "b"))))
                .program();
        Program backwards = Program.of(
                Lists.transform(after.rules(), rule -> new Rule(rule.flow(), Rule.ENTRY - rule.stage())),
                after.groups());
        List<Stream> streams = before.problem().streams();
        assertEquals(List.of(), Transition.check(network, streams, Failure.NONE, before.program(), after, 1));
        assertEquals(
                Finding.Kind.LOSS,
                Transition.check(network, streams, Failure.NONE, before.program(), backwards, 1)
                        .get(0)
                        .kind());
    }
}
