package org.backstop.recovery;

import static org.backstop.recovery.Fixtures.deploy;
import static org.backstop.recovery.Fixtures.group;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Random;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.LinkTraits;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.junit.Test;

/** The delay budget, measured on the way that packets take. */
public class DelayTest {
    private static double latency(Arc arc) {
        return arc.traits().latencyMs();
    }

    private static List<String> gaps(String cables, double budgetMs) {
        Network network = Fixtures.withTraits(Networks.of(cables), cable -> LinkTraits.DEFAULT.withLatencyMs(10));
        List<Stream> streams = Networks.streams(network, group("s", "a", "b").withMaxDelayMs(budgetMs));
        return Lists.transform(deploy(network, streams, "").plan().gaps(), Gap::reason);
    }

    @Test
    public void everyReceiverIsOnTimeOrAsEarlyAsPossibleAndNamed() {
        int late = 0;
        int tooSlowWithoutBudget = 0;
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            Network network = Fixtures.withTraits(Networks.biconnected(18, 14, seed), cable -> LinkTraits.DEFAULT
                    .withMetric(1 + random.nextInt(4))
                    .withLatencyMs(random.nextInt(9)));
            Stream free = Fixtures.groups(network, 1, seed).get(0);
            double budget = 8 + seed;
            Stream stream = Networks.streams(network, free.spec().withMaxDelayMs(budget))
                    .get(0);
            Deployment deployment = deploy(network, List.of(stream), seed % 2 == 0 ? "" : "trees=bunches");
            Trace cheapest =
                    deploy(network, List.of(free), "").verifier().fabric().send(free);
            for (Failure failure : Iterables.concat(List.of(Failure.NONE), Failure.singles(network))) {
                Trace trace = deployment
                        .verifier()
                        .fabric()
                        .under(failure)
                        .with(deployment.react(failure))
                        .send(stream);
                ShortestPaths fastest = ShortestPaths.from(
                        network.without(failure), stream.source().attachment(), DelayTest::latency);
                for (int r = 0; r < stream.receivers().size(); r++) {
                    Endpoint receiver = stream.receivers().get(r);
                    if (trace.copies(r) > 0 && delay(trace, r) > budget) {
                        late++;
                        assertEquals(fastest.distance(receiver.attachment()), delay(trace, r), 1e-9);
                        assertTrue(deployment.plan().gaps().toString().contains("reaches " + receiver));
                    } else if (failure.isEmpty() && delay(cheapest, r) > budget) {
                        tooSlowWithoutBudget++;
                    }
                }
            }
        }
        assertTrue("both cases must occur", late > 0 && tooSlowWithoutBudget > 0);
    }

    private static double delay(Trace trace, int receiver) {
        return trace.arrival(receiver).orElseThrow().path().stream()
                .mapToDouble(DelayTest::latency)
                .sum();
    }

    @Test
    public void aBudgetThatAlwaysHoldsLeavesNoGap() {
        assertEquals(List.of(), gaps("s-a a-b b-s", 20));
    }

    @Test
    public void aReceiverThatIsTooFarIsNamedWithItsBestDelay() {
        assertEquals(
                List.of("no path reaches b (10.0.0.3) within 15 ms; it gets the fastest, which takes 20 ms"),
                gaps("s-a a-b", 15));
    }

    @Test
    public void aReceiverThatIsLateAfterAFailureIsNamedWithTheFailure() {
        assertEquals(
                "no path reaches a (10.0.0.2) within 15 ms under a failure of link s/2 - a/2; it then gets the fastest",
                gaps("s-a a-b b-s", 15).get(0));
    }

    @Test
    public void aBudgetWithoutLatenciesGetsANote() {
        Network network = Networks.of("s-a");
        Plan plan = deploy(network, Networks.streams(network, group("s", "a").withMaxDelayMs(5)), "")
                .plan();
        assertTrue(plan.notes().get(0).contains("no latency"));
    }
}
