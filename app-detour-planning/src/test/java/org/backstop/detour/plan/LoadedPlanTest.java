package org.backstop.detour.plan;

import static org.backstop.detour.Fixture.along;
import static org.backstop.detour.Fixture.cut;
import static org.backstop.detour.Fixture.problem;
import static org.backstop.detour.Fixture.settings;
import static org.backstop.detour.Fixture.way;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.backstop.core.fabric.Marks;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.detour.Fixture;
import org.junit.Test;

public class LoadedPlanTest {
    private static final String LONG_WAY = "{'name':'x','primary':['a','b'],'backups':[['a','d','e','b']]}";

    private final Network theta = Networks.of("a-b a-c c-b a-d d-e e-b");
    private final Problem problem = problem(theta, settings(), along("x", "ab", 5));

    private static LoadedPlan parse(String demands) {
        return LoadedPlan.parse(
                ("{'version':1,'demands':[" + demands + "]}").replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }

    private static Problem with(Problem problem, LoadedPlan plan) {
        return new Problem(
                problem.network(), problem.streams(), problem.settings().with(LoadedPlan.SETTING, plan.encode()));
    }

    private String detour(Deployment deployment) {
        return way(
                deployment.verifier().fabric().under(cut(theta, "a", "b")),
                problem.streams().get(0),
                new Marks());
    }

    @Test
    public void itsPathsAreUsedWhileTheyExist() {
        LoadedPlan plan = parse(LONG_WAY);
        plan.check(problem);
        Problem loaded = with(problem, plan);
        Deployment first = Deployment.of(Fixture.SCHEME, problem).next(loaded);
        assertEquals("adeb", detour(first));
        assertEquals(
                List.of("1 of 1 demands follow the loaded plan."), first.plan().notes());
        Deployment broken = first.next(loaded.without(cut(theta, "d", "e")));
        assertEquals("acb", detour(broken));
        assertEquals("adeb", detour(broken.next(loaded)));
    }

    @Test
    public void aSavedPlanComesBackWhole() {
        Network network = Networks.nsfnet();
        List<Stream> streams = Networks.randomStreams(network, StreamKind.DEMAND, 30, 1);
        ObjectNode saved = LoadedPlan.save(
                Fixture.SCHEME.plan(new Problem(network, streams, settings("weights=1,0,0")), Optional.empty()));
        Problem other = with(
                new Problem(network, streams, settings()),
                LoadedPlan.parse(saved.toString().getBytes(StandardCharsets.UTF_8)));
        assertEquals(
                saved.get("demands"),
                LoadedPlan.save(Fixture.SCHEME.plan(other, Optional.empty())).get("demands"));
    }

    @Test
    public void aPlanThatCannotBeFollowedIsRefused() {
        assertRefused("not among those", LONG_WAY.replace("'x'", "'y'"));
        assertRefused("listed twice", LONG_WAY + "," + LONG_WAY);
        assertRefused("needs a list of switches", "{'name':'x','primary':['a','b'],'backups':[]}");
        assertRefused("not the one declared", "{'name':'x','primary':['a','c','b'],'backups':[null,null]}");
        assertRefused("do not avoid their failures", LONG_WAY.replace("'d','e',", ""));
        assertRefused("not in this network", LONG_WAY.replace("'e'", "'nowhere'"));
        assertRefused("not JSON", "{");
        Problem small = problem(theta, settings("capacity=10"), along("x", "ab", 5), along("y", "de", 5));
        assertThrows(BadInputException.class, () -> parse(LONG_WAY).check(small));
    }

    private void assertRefused(String reason, String demands) {
        String message = assertThrows(
                        BadInputException.class, () -> parse(demands).check(problem))
                .getMessage();
        assertTrue(message, message.contains(reason));
    }
}
