package org.backstop.frr;

import static java.util.stream.Collectors.toMap;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;
import org.onosproject.net.flow.criteria.Criterion;

/** What a failure, a join or another group leaves as it is. */
public class ChangeTest {
    private final FrrScheme scheme = new FrrScheme();

    private Problem problem(Network network, String... receivers) {
        return new Problem(
                network,
                Networks.streams(network, StreamSpec.group("g", "239.0.0.1", "s", List.of(receivers))),
                scheme.defaults());
    }

    private static Trace route(Deployment deployment) {
        return deployment
                .verifier()
                .fabric()
                .send(deployment.problem().streams().get(0));
    }

    private static Map<String, Long> tags(Deployment deployment) {
        return route(deployment).hops().stream()
                .collect(toMap(hop -> hop.at().name(), hop -> hop.packet().get(Field.ETH_DST)));
    }

    @Test
    public void aRepairRetagsOnlyWhatMoves() {
        Network network = Networks.of("s-a a-b b-c c-d d-e c-x x-d s-y y-z");
        Deployment before = Deployment.of(scheme, problem(network, "a", "b", "c", "d", "e", "z"));
        Deployment after = before.next(before.problem()
                .without(Failure.of(Networks.arc(network, "c", "d").cable())));
        assertTrue(route(after).isPerfect());
        assertEquals(
                Set.of("c", "d"),
                Maps.difference(tags(before), tags(after)).entriesDiffering().keySet());
    }

    @Test
    public void aRepairClosesTheShortestRing() {
        Network network = Networks.of("s-far s-a a-b b-c c-d far-f f-g g-h h-d b-x x-y y-d");
        Deployment before = Deployment.of(scheme, problem(network, "a", "b", "h", "d"));
        Deployment after = before.next(before.problem()
                .without(Failure.of(Networks.arc(network, "c", "d").cable())));
        assertTrue(route(after).isPerfect());
        assertEquals(
                Set.of("b", "d"),
                Maps.difference(tags(before), tags(after)).entriesDiffering().keySet());
    }

    @Test
    public void aTunnelThatIsReplacedChangesNoRuleOfAGroup() {
        Network network = Networks.of("s-v v-r s-a a-b b-c c-v c-d d-r a-x x-y y-c");
        Deployment before = Deployment.of(scheme, problem(network, "r"));
        Deployment after = before.next(before.problem()
                .without(Failure.of(Networks.arc(network, "a", "b").cable())));
        List<Rule> written = after.program().changesFrom(before.program()).rules();
        assertFalse(written.isEmpty());
        written.forEach(
                rule -> assertNull(rule.toString(), rule.flow().selector().getCriterion(Criterion.Type.ETH_DST)));
    }

    @Test
    public void aRouteThatStandsStaysUntilItIsPlannedAfresh() {
        Network network = Networks.of("s-a a-b b-c s-x x-y y-u u-b x-w w-v v-c");
        Problem problem = problem(network, "b", "c");
        Problem damaged =
                problem.without(Failure.of(Networks.arc(network, "a", "b").cable()));
        Deployment mended = Deployment.of(scheme, problem).next(damaged);
        assertEquals("[s > x, x > y, y > u, u > b, b > c]", route(mended).arcs().toString());
        assertEquals(
                "[s > x, x > w, w > v, v > c]",
                route(Deployment.of(scheme, damaged))
                        .arrival(1)
                        .orElseThrow()
                        .path()
                        .toString());
        assertEquals("[s > a, a > b, b > c]", route(mended.next(problem)).arcs().toString());
    }

    @Test
    public void oneMoreGroupIsVerifiedAlone() {
        Network network = Networks.nsfnet();
        IntFunction<Problem> groups = count ->
                new Problem(network, Networks.randomStreams(network, StreamKind.GROUP, count, 1), scheme.defaults());
        Deployment before = Deployment.of(scheme, groups.apply(40));
        long all = before.verifySingles().hops();
        Deployment after = before.next(groups.apply(41));
        assertEquals(
                after.verifier().verifySingles().counts(), after.verifySingles().counts());
        assertTrue(after.verifySingles().hops() < all / 20);
    }
}
