package org.backstop.detour.compile;

import static java.util.stream.Collectors.toList;
import static org.backstop.detour.Fixture.along;
import static org.backstop.detour.Fixture.cut;
import static org.backstop.detour.Fixture.deploy;
import static org.backstop.detour.Fixture.settings;
import static org.backstop.detour.Fixture.way;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Lists;
import java.util.List;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Marks;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.detour.Fixture;
import org.junit.Test;

public class CrankbackTest {
    /** From c and d the only way round a failure is back to b, and on over x, y and z. */
    private final Network network = Networks.of("a-b b-c c-d d-e e-f b-x x-y y-z z-e");

    private final StreamSpec demand = along("d", "abcdef", 1);
    private final Deployment deployment = deploy(network, settings(), demand);
    private final Stream stream = deployment.problem().streams().get(0);
    private final Fabric healthy = deployment.verifier().fabric();
    private final Failure failure = cut(network, "d", "e");
    private final Marks marks = new Marks();

    @Test
    public void onlyTheFirstPacketBounces() {
        assertEquals("abcdef", way(healthy, stream, marks));
        assertEquals("abcdcbxyzef", way(healthy.under(failure), stream, marks));
        assertEquals("abxyzef", way(healthy.under(failure), stream, marks));
    }

    @Test
    public void withoutStatePacketsBounceUntilTheControllerReacts() {
        Deployment stateless = deploy(network, settings("stateful=false"), demand);
        Fabric broken = stateless.verifier().fabric().under(failure);
        assertEquals("abcdcbxyzef", way(broken, stream, marks));
        assertEquals("abcdcbxyzef", way(broken, stream, marks));
        assertEquals("abxyzef", way(broken.with(stateless.react(failure)), stream, marks));
        assertEquals(0, stateless.react(failure).groupCount());
    }

    @Test
    public void aSwitchWithoutConntrackBouncesAndIsNamed() {
        Switch b = Networks.named(network, "b");
        Network plain = network.toBuilder().putSwitch(b.id(), "b", null, false).build();
        Deployment mixed = deployment.next(Fixture.problem(plain, settings(), demand));
        SchemeContract.assertVerified(mixed);
        Fabric broken = mixed.verifier().fabric().under(failure);
        way(broken, stream, marks);
        assertEquals("abcdcbxyzef", way(broken, stream, marks));
        assertTrue(mixed.plan().notes().get(0).matches("Packets bounce back to b until.*\"driver\": \"ovs\".*"));
        assertEquals(List.of(), deployment.plan().notes());
    }

    @Test
    public void theReactionLeavesALinkThatIsLossyButUp() {
        assertEquals("abxyzef", way(healthy.with(deployment.react(cut(network, "b", "c"))), stream, marks));
    }

    @Test
    public void theNextPlansVoidTheMarks() {
        way(healthy.under(failure), stream, marks);
        Deployment repaired =
                deployment.next(deployment.problem().without(failure)).next(deployment.problem());
        assertEquals("abcdef", way(repaired.verifier().fabric(), stream, marks));
    }

    @Test
    public void aNewGenerationVoidsTheMarks() {
        way(healthy.under(failure), stream, marks);
        assertEquals("abxyzef", way(healthy, stream, marks));
        Deployment renewed = deployment.next(Fixture.problem(network, settings("generation=1"), demand));
        assertEquals("abcdef", way(renewed.verifier().fabric(), stream, marks));
    }

    @Test
    public void aBrokenDetourHandsPacketsBackAndClearsItsStaleMark() {
        way(healthy.under(failure), stream, marks);
        Fabric second = healthy.under(cut(network, "y", "z"));
        assertEquals("abxyxbcdef", way(second, stream, marks));
        assertEquals("abcdef", way(second, stream, marks));
    }

    @Test
    public void withNoControllerNoFailureLeavesStateThatLosesPacketsAtTheNext() {
        int checked = 0;
        for (int seed = 0; seed < 4; seed++) {
            Network random = Networks.biconnected(10, 2 + seed, seed);
            List<Stream> streams = Networks.randomStreams(random, StreamKind.DEMAND, 4, seed);
            Fabric fabric = Deployment.of(Fixture.SCHEME, new Problem(random, streams, settings("weights=0,0,1")))
                    .verifier()
                    .fabric();
            for (Stream each : streams) {
                List<Failure> survivable = Failure.singles(random).stream()
                        .filter(f -> !f.contains(each.source().attachment()))
                        .filter(f -> !f.contains(each.receivers().get(0).attachment()))
                        .collect(toList());
                for (List<Failure> pair : Lists.cartesianProduct(survivable, survivable)) {
                    Marks state = new Marks();
                    way(fabric.under(pair.get(0)), each, state);
                    if (state.changes() > 0) {
                        way(fabric.under(pair.get(1)), each, state);
                        way(fabric.under(pair.get(1)), each, state);
                        checked++;
                    }
                }
            }
        }
        assertTrue(checked > 100);
    }

    @Test
    public void twoFailuresAtOnceCauseNoLoop() {
        List<Failure> doubles = Lists.cartesianProduct(network.cables(), network.cables()).stream()
                .map(pair -> Failure.of(network, pair, List.of()))
                .collect(toList());
        assertTrue(deployment.verifier().verify(doubles).findings(true).stream()
                .allMatch(f -> f.kind().isLoss()));
    }

    @Test
    public void bothDirectionsKeepTheirOwnState() {
        Deployment both = deploy(network, settings(), demand, along("back", "fedcba", 1));
        Fabric broken = both.verifier().fabric().under(cut(network, "c", "d"));
        both.problem().streams().forEach(each -> way(broken, each, marks));
        assertEquals("abxyzef", way(broken, both.problem().streams().get(0), marks));
        assertEquals("fezyxba", way(broken, both.problem().streams().get(1), marks));
    }

    @Test
    public void demandsShareTheirGroups() {
        Deployment many = deploy(network, settings(), demand, along("e", "abcdef", 1), along("f", "abcdef", 2));
        assertEquals(deployment.program().groupCount(), many.program().groupCount());
    }
}
