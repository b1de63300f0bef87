package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Rule;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;

/** A scheme that admits one thing must not get away with another. */
public class GapTest {
    private final Network network = Networks.of("s-a s-b a-b");
    private final Stream stream = Networks.streams(network, StreamSpec.group("g", "239.1.0.1", "s", List.of("a", "b")))
            .get(0);
    private final Endpoint a = stream.receivers().get(0);
    private final Endpoint b = stream.receivers().get(1);
    private final Cable toA = Networks.arc(network, "s", "a").cable();

    /** What keeps a Program out that sends straight to some receivers, and protects none. */
    private List<String> broken(List<Endpoint> served, Gap... gaps) {
        Deployment deployment = Deployment.of(
                new LyingScheme(served, List.of(gaps)), new Problem(network, List.of(stream), Settings.core()));
        return deployment.broken(deployment.verifySingles()).stream()
                .map(finding -> finding.failure().toString())
                .collect(toList());
    }

    @Test
    public void anUnservedReceiverExcusesNoLossOfTheOthers() {
        assertEquals(List.of("link " + toA), broken(List.of(a), Gap.unserved(stream, "b is too far")));
    }

    @Test
    public void anUnservedReceiverExcusesNoOtherThatIsUnserved() {
        assertEquals(
                List.of("no failure"),
                broken(List.of(), Gap.unserved(stream, "b is too far").only(List.of(b))));
        assertEquals(
                List.of(),
                broken(List.of(), Gap.unserved(stream, "both are too far").only(List.of(a, b))));
    }

    @Test
    public void aGapExcusesOnlyItsFailureAndItsReceivers() {
        Gap unserved = Gap.unserved(stream, "b is too far").only(List.of(b));
        Gap right = Gap.unprotected(stream, Failure.of(toA), "no backup");
        Gap otherLink = Gap.unprotected(
                stream, Failure.of(Networks.arc(network, "a", "b").cable()), "no backup");
        assertEquals(List.of(), broken(List.of(a), unserved, right.only(List.of(a))));
        assertEquals(List.of("link " + toA), broken(List.of(a), unserved, right.only(List.of(b))));
        assertEquals(List.of("link " + toA), broken(List.of(a), unserved, otherLink));
        assertEquals(
                1,
                broken(List.of(a, b), Gap.unprotected(stream, a, "never protected"))
                        .size());
    }

    private final class LyingScheme implements TransportScheme<Plan>, Plan {
        private final List<Endpoint> served;
        private final List<Gap> gaps;

        LyingScheme(List<Endpoint> served, List<Gap> gaps) {
            this.served = served;
            this.gaps = gaps;
        }

        @Override
        public void compile(Plan plan, Transport transport) {
            Tag tag = transport.tag("g");
            Treatment copies = transport.actions();
            for (Endpoint receiver : served) {
                copies.send(Networks.arc(network, "s", receiver.attachment().name()));
                transport.dispatch(receiver.attachment(), transport.match(), 0);
                transport.rule(
                        Rule.PATH,
                        receiver.attachment(),
                        0,
                        0,
                        transport.match(tag),
                        transport.actions().deliver(stream, List.of(receiver)));
            }
            transport.admit(stream, tag, copies);
        }

        @Override
        public void react(Plan plan, Failure failure, Transport patch) {}

        @Override
        public Plan plan(Problem problem, Optional<Plan> previous) {
            return this;
        }

        @Override
        public List<Gap> gaps() {
            return gaps;
        }

        @Override
        public List<Stream> streams(Plan plan) {
            return List.of(stream);
        }

        @Override
        public String name() {
            return "liar";
        }

        @Override
        public StreamKind kind() {
            return StreamKind.GROUP;
        }

        @Override
        public int slot() {
            return 0;
        }

        @Override
        public Settings defaults() {
            return Settings.core();
        }

        @Override
        public boolean recoversInSwitches() {
            return true;
        }

        @Override
        public Map<String, Object> summary() {
            return Map.of();
        }

        @Override
        public Set<Arc> backups(Stream any) {
            return Set.of();
        }
    }
}
