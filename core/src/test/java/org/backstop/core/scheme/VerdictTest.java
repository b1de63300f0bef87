package org.backstop.core.scheme;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.verify.Finding;
import org.junit.Test;

public class VerdictTest {
    /** Writes each stream as a part. The last also swallows the packets of the first, or what else it is told to. */
    private static final class Thief implements TransportScheme<PathScheme.Paths> {
        private final PathScheme paths = new PathScheme();
        private final Function<Transport, Selector> loot;

        Thief(Function<Transport, Selector> loot) {
            this.loot = loot;
        }

        @Override
        public String name() {
            return "thief";
        }

        @Override
        public StreamKind kind() {
            return paths.kind();
        }

        @Override
        public int slot() {
            return paths.slot();
        }

        @Override
        public Settings defaults() {
            return paths.defaults();
        }

        @Override
        public PathScheme.Paths plan(Problem problem, Optional<PathScheme.Paths> previous) {
            return paths.plan(problem, previous);
        }

        @Override
        public List<Stream> streams(PathScheme.Paths plan) {
            return paths.streams(plan);
        }

        @Override
        public void compile(PathScheme.Paths plan, Transport transport) {
            for (Stream stream : streams(plan)) {
                transport.part(stream, "", () -> {
                    Switch at = stream.source().attachment();
                    Tag tag = transport.tag(stream.name());
                    transport.admit(
                            stream,
                            tag,
                            transport
                                    .actions()
                                    .addLabel(transport.label(stream.name()))
                                    .goTo(0)
                                    .metadata(stream.name().hashCode()));
                    transport.rule(
                            Rule.PATH,
                            at,
                            0,
                            0,
                            transport.match(tag).labelled(),
                            transport.actions().removeLabel().deliver(stream, stream.receivers()));
                    if (stream.name().equals("last")) {
                        transport.rule(Rule.PATH, at, 0, 1, loot.apply(transport), transport.actions());
                    }
                });
            }
        }

        @Override
        public void react(PathScheme.Paths plan, Failure failure, Transport patch) {}
    }

    @Test
    public void aNewPartThatTouchesAnotherStreamsTagIsCaught() {
        assertEquals(List.of("g1"), robbed(out -> out.match(out.tag("g1"))));
    }

    @Test
    public void soIsOneThatTouchesItsLabelOrMetadata() {
        assertEquals(List.of("g1"), robbed(out -> out.match().label(out.label("g1"))));
        assertEquals(List.of("g1"), robbed(out -> out.match().metadata("g1".hashCode())));
    }

    @Test
    public void andOneThatTouchesAllStreams() {
        assertEquals(20, robbed(Transport::match).size());
    }

    @Test
    public void aRuleForALabelThatNobodyHasHarmsNobody() {
        assertEquals(List.of(), robbed(out -> out.match().label(out.label("nobody"))));
    }

    private static List<String> robbed(Function<Transport, Selector> loot) {
        Network network = Networks.of("a");
        Thief scheme = new Thief(loot);
        List<StreamSpec> specs = IntStream.rangeClosed(1, 20)
                .mapToObj(i -> StreamSpec.group(i == 20 ? "last" : "g" + i, "239.0.0." + i, "a", List.of("a/9")))
                .collect(toList());
        IntFunction<Problem> first = count -> new Problem(
                network,
                Resolution.of(Traffic.of(specs.subList(0, count)), network).orThrow(),
                scheme.defaults());
        Deployment honest = Deployment.of(scheme, first.apply(19));
        assertEquals(List.of(), honest.broken(honest.verifySingles()));
        Deployment robbed = honest.next(first.apply(20));
        return Lists.transform(robbed.broken(robbed.verifySingles()), Finding::stream);
    }
}
