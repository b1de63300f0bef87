package org.backstop.workbench.evaluate.pcount;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Transition;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.compile.Gauges;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.compile.Post;
import org.backstop.pcount.compile.Tap;
import org.backstop.pcount.plan.Span;
import org.backstop.pcount.plan.Tuning;
import org.backstop.workbench.command.Schemes;
import org.junit.Test;
import org.onosproject.net.flow.FlowRule;

/**
 * Measuring changes no scheme's routes, under any single failure, and counts each packet on the links that it takes.
 */
public class EverySchemeTest {
    private static final Marking MARKING = new Marking(Layout.offline(4), new Tuning(PcountComponent.defaults()));

    @Test
    public void watchingEveryLink() {
        forEachCase((plain, random) ->
                check(plain, Lists.transform(plain.problem().network().arcs(), Span::of)));
    }

    @Test
    public void watchingRandomTreesAndLinks() {
        forEachCase((plain, random) -> {
            Network network = plain.problem().network();
            Set<Arc> free = new LinkedHashSet<>(network.arcs());
            List<Span> spans = new ArrayList<>();
            for (Stream stream : plain.problem().streams()) {
                List<Arc> tree = new ArrayList<>();
                for (Arc arc : plain.verifier().fabric().send(stream).arcs()) {
                    boolean attached = tree.isEmpty()
                            || tree.stream().anyMatch(above -> above.dst().equals(arc.src()));
                    if (attached && random.nextInt(5) > 0 && free.remove(arc)) {
                        tree.add(arc);
                    }
                }
                if (!tree.isEmpty()) {
                    spans.add(new Span(tree));
                }
            }
            free.stream().filter(arc -> random.nextBoolean()).forEach(arc -> spans.add(Span.of(arc)));
            check(plain, spans);
        });
    }

    private static void forEachCase(BiConsumer<Deployment, Random> test) {
        for (Scheme<?> scheme : Schemes.all()) {
            for (int seed = 0; seed < 3; seed++) {
                NetworkBuilder builder = Networks.biconnected(8 + seed, 3 + seed, seed).toBuilder();
                boolean conntrack = seed == 0;
                builder.build()
                        .switches()
                        .forEach(s ->
                                builder.putSwitch(s.id(), s.name(), s.position().orElse(null), conntrack));
                Network network = builder.build();
                Problem problem = new Problem(
                        network, Networks.randomStreams(network, scheme.kind(), 4, seed), scheme.defaults());
                test.accept(Deployment.of(scheme, problem), new Random(seed));
            }
        }
    }

    private static void check(Deployment plain, List<Span> spans) {
        Network network = plain.problem().network();
        List<Stream> streams = plain.problem().streams();
        Tap tap = new Tap(MARKING, spans);
        Gauges gauges = new Gauges(MARKING, spans, new ProgramBuilder(MARKING.layout()));
        Deployment watched = Deployment.of(
                plain.scheme(), plain.problem(), Layout.offline(plain.scheme().slot()), tap, plain, id -> false);
        SchemeContract.assertVerified(watched);
        Program before = plain.program().with(gauges.standing());
        Program after = watched.program().with(gauges.standing());
        assertEquals(List.of(), Transition.check(network, streams, Failure.NONE, before, after, 1));
        assertEquals(List.of(), Transition.check(network, streams, Failure.NONE, after, before, 1));

        for (Failure failure : Iterables.concat(List.of(Failure.NONE), Failure.singles(network))) {
            Program patch = watched.react(failure);
            assertTrue(patch.changesFrom(watched.program()).groupCount() == 0
                    || plain.react(failure).groupCount() > 0);
            for (boolean reacted : new boolean[] {false, true}) {
                Fabric expected = plain.verifier()
                        .fabric()
                        .with(reacted ? plain.react(failure) : Program.EMPTY)
                        .under(failure);
                Fabric actual = watched.verifier()
                        .fabric()
                        .with(reacted ? patch : Program.EMPTY)
                        .under(failure);
                for (Stream stream : streams) {
                    for (int vlan : new int[] {0, Packet.VLAN_PRESENT + 10}) {
                        Packet packet = Packet.of(stream).with(Field.VLAN_VID, vlan);
                        Trace trace = actual.send(stream, packet, new Marks());
                        String where = plain.scheme().name() + ", " + failure + ", " + packet;
                        assertEquals(
                                where,
                                outcome(expected.send(stream, packet, new Marks()), stream),
                                outcome(trace, stream));
                    }
                    checkCounts(actual, stream, spans, gauges, failure);
                }
            }
        }
    }

    private static List<Object> outcome(Trace trace, Stream stream) {
        List<Integer> copies = IntStream.range(0, stream.receivers().size())
                .mapToObj(trace::copies)
                .collect(toList());
        return List.of(
                trace.arcs(),
                copies,
                trace.strays(),
                trace.tagged(),
                trace.punts().size());
    }

    private static void checkCounts(Fabric fabric, Stream stream, List<Span> spans, Gauges gauges, Failure failure) {
        Trace trace = fabric.send(stream);
        List<FlowRule> matched = new ArrayList<>();
        Marks marks = new Marks();
        Egress counter = new Egress() {
            @Override
            public void forwarded(Arc arc, Packet packet) {}

            @Override
            public void delivered(Switch at, long port, Packet packet) {}

            @Override
            public void matched(Rule rule) {
                matched.add(rule.flow());
            }
        };
        trace.hops().forEach(hop -> fabric.process(hop.at(), hop.packet(), marks, counter));
        for (Span span : spans) {
            if (span.isLink() && !failure.contains(span.root())) {
                for (Post post : gauges.posts(span)) {
                    assertEquals(
                            Collections.frequency(trace.arcs(), span.root()),
                            matched.stream().filter(post.counters(0)::contains).count());
                }
            }
        }
    }
}
