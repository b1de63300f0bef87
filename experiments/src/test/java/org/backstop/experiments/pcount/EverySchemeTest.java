package org.backstop.experiments.pcount;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.backstop.core.edge.Wire;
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
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.BuiltSchemes;
import org.backstop.core.testing.MixedTraffic;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Transition;
import org.backstop.pcount.PcountComponent;
import org.backstop.pcount.compile.Gauges;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.compile.SourceColours;
import org.backstop.pcount.compile.Tap;
import org.backstop.pcount.plan.Routes;
import org.backstop.pcount.plan.Span;
import org.backstop.pcount.plan.Tuning;
import org.junit.Test;
import org.onosproject.net.flow.FlowRule;

/**
 * Measuring changes no scheme's routes, under any single failure, makes no packet too large, and counts each packet
 * on the links that it takes.
 */
public class EverySchemeTest {
    private static final Settings MPLS = Settings.core().with("encapsulation", "mpls");
    private static final List<Settings> CORE = List.of(
            Settings.core().with("encapsulation", "addresses"),
            MPLS.with("linkMtu", 1504),
            MPLS.with("linkMtu", 1508),
            Settings.core());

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
        for (Scheme<?> scheme : BuiltSchemes.all()) {
            for (int seed = 0; seed < CORE.size(); seed++) {
                NetworkBuilder builder = Networks.biconnected(7 + seed % 2, 3 + seed, seed).toBuilder();
                boolean conntrack = seed == 0;
                builder.build()
                        .switches()
                        .forEach(s ->
                                builder.putSwitch(s.id(), s.name(), s.position().orElse(null), conntrack));
                Network network = builder.build();
                Problem problem =
                        new Problem(network, MixedTraffic.streams(network, scheme.kind(), 10, seed), scheme.defaults());
                Layout layout = layout(scheme.slot(), CORE.get(seed));
                test.accept(
                        Deployment.of(scheme, problem, layout, Instrument.NONE, null, id -> false), new Random(seed));
            }
        }
    }

    private static Layout layout(int slot, Settings core) {
        return Layout.of(Layout.offline(slot).appId(), slot, core);
    }

    private static void check(Deployment plain, List<Span> spans) {
        Network network = plain.problem().network();
        List<Stream> streams = plain.problem().streams();
        Settings core = Settings.core()
                .with("encapsulation", plain.layout().encapsulation().name().toLowerCase(Locale.ROOT))
                .with("linkMtu", plain.layout().linkMtu());
        Marking marking = new Marking(layout(4, core), new Tuning(PcountComponent.defaults()));
        Tap tap = new Tap(marking, spans);
        Gauges gauges = new Gauges(marking, spans, new ProgramBuilder(marking.layout()));
        Deployment watched = Deployment.of(plain.scheme(), plain.problem(), plain.layout(), tap, plain, id -> false);
        assertEquals(
                Lists.transform(plain.gaps(plain.verifier().verifySingles()), Gap::stream),
                Lists.transform(watched.gaps(SchemeContract.assertVerified(watched)), Gap::stream));
        Program before = plain.program().with(gauges.standing());
        Program after = watched.program().with(gauges.standing());
        assertEquals(
                List.of(),
                Transition.check(
                        network,
                        streams,
                        Failure.NONE,
                        before,
                        after,
                        1,
                        plain.plan().sendsTwice()));
        assertEquals(
                List.of(),
                Transition.check(
                        network,
                        streams,
                        Failure.NONE,
                        after,
                        before,
                        1,
                        plain.plan().sendsTwice()));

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
                Routes routes = new Routes(Lists.transform(streams, actual::send), marking);
                Fabric learnt = actual.with(labelRules(routes, spans, marking));
                for (Stream stream : streams) {
                    for (Packet packet : packetsOf(stream)) {
                        String where = plain.scheme().name() + ", " + failure + ", " + packet;
                        Trace usual = expected.send(stream, packet, new Marks());
                        for (boolean known : new boolean[] {false, true}) {
                            Fabric fabric = known ? learnt : actual;
                            Trace trace = fabric.send(stream, packet, new Marks());
                            assertEquals(where, outcome(usual, stream), outcome(trace, stream));
                            checkSizes(where, usual, trace, marking.layout());
                            checkCounts(
                                    where,
                                    fabric,
                                    trace,
                                    spans,
                                    gauges,
                                    marking,
                                    failure,
                                    known && packet.sameHeaders(Packet.of(stream)));
                        }
                    }
                }
            }
        }
    }

    /** The rules that the monitor writes once it has seen those routes. */
    private static Program labelRules(Routes routes, List<Span> spans, Marking marking) {
        ProgramBuilder rules = new ProgramBuilder(marking.layout());
        spans.stream().flatMap(span -> span.arcs().stream()).forEach(arc -> routes.labelsOn(arc)
                .forEach(label -> {
                    SourceColours.mark(arc, label, rules);
                    SourceColours.restore(arc, label, rules);
                }));
        return rules.build();
    }

    private static List<Packet> packetsOf(Stream stream) {
        Packet usual = Packet.of(stream);
        int vlan = Packet.VLAN_PRESENT + stream.classifier().vlan().orElse(10);
        List<Packet> packets =
                new ArrayList<>(List.of(usual, usual.with(Field.VLAN_VID, vlan).with(Field.VLAN_PCP, 4)));
        if (stream.ownsFragments()) {
            packets.addAll(usual.fragments());
        }
        return packets;
    }

    private static void checkSizes(String where, Trace usual, Trace watched, Layout layout) {
        for (int hop = 1; hop < usual.hops().size(); hop++) {
            Packet plain = usual.hops().get(hop).packet();
            Packet coloured = watched.hops().get(hop).packet();
            if (Wire.labelAddress(plain).isPresent()) {
                assertTrue(
                        where,
                        coloured.with(Field.ETH_SRC, plain.get(Field.ETH_SRC)).sameHeaders(plain));
            } else {
                assertTrue(
                        where,
                        coloured.addedBytes() <= Math.max(plain.addedBytes(), layout.linkMtu() - layout.hostMtu()));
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

    /** Both ends of a link always agree. With rules for its labels, they miss only a packet that has an obstacle. */
    private static void checkCounts(
            String where,
            Fabric fabric,
            Trace trace,
            List<Span> spans,
            Gauges gauges,
            Marking marking,
            Failure failure,
            boolean complete) {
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
            List<Long> counts = Lists.transform(
                    gauges.posts(span),
                    post -> matched.stream().filter(post.counters(0)::contains).count());
            if (span.isLink() && !failure.contains(span.root())) {
                assertEquals(where, counts.get(0), counts.get(1));
            }
            boolean followed = span.isLink()
                    ? !failure.contains(span.root())
                    : failure.isEmpty()
                            && trace.hops().stream()
                                            .skip(1)
                                            .filter(hop -> span.arcs().contains(hop.arc())
                                                    && (hop.arc().equals(span.root())
                                                            || span.arcs().stream()
                                                                    .anyMatch(arc -> arc.equals(hop.parent()
                                                                            .arc()))))
                                            .count()
                                    == span.arcs().size();
            if (complete && followed) {
                long due = trace.hops().stream()
                        .filter(hop -> span.root().equals(hop.arc()))
                        .filter(hop -> marking.obstacle(marking.uncoloured(hop.packet()), span.isLink())
                                .isEmpty())
                        .count();
                assertEquals(where + " on " + span, Collections.nCopies(counts.size(), due), counts);
            }
        }
    }
}
