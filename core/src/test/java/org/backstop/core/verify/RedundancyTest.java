package org.backstop.core.verify;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.Test;

public class RedundancyTest {
    private final Network network = Networks.of("a-b a-c c-b");
    private final List<Stream> streams = Networks.streams(network, StreamSpec.demand("x", "a", "b"));

    /** The findings for rules that let the stream in as given, and hand b's host that many copies of what comes. */
    private List<Finding> findings(boolean twice, int deliveries, Function<Transport, Treatment> ingress) {
        Stream stream = streams.get(0);
        ProgramBuilder program = new ProgramBuilder(Layout.offline(0));
        new Edge(streams, program.layout()).write(program, out -> {
            Switch b = Networks.named(network, "b");
            Arc onward = Networks.arc(network, "c", "b");
            out.admit(stream, out.tag("x"), ingress.apply(out));
            List.of(b, onward.src()).forEach(at -> out.dispatch(at, out.match(), 0));
            out.rule(Rule.PATH, onward.src(), 0, 0, out.match(), out.actions().send(onward));
            out.rule(
                    Rule.PATH,
                    b,
                    0,
                    0,
                    out.match(),
                    out.actions()
                            .deliver(
                                    stream,
                                    Collections.nCopies(
                                            deliveries, stream.receivers().get(0))));
        });
        return new Verifier(network, streams, program.build(), failure -> Program.EMPTY, twice)
                .verifySingles()
                .findings(true);
    }

    private Treatment bothWays(Transport out) {
        return out.actions().send(Networks.arc(network, "a", "b")).send(Networks.arc(network, "a", "c"));
    }

    private Treatment failover(Transport out) {
        List<Arc> arcs = network.arcsFrom(Networks.named(network, "a"));
        return out.actions()
                .group(out.failover(
                        arcs.get(0).src(),
                        Lists.transform(
                                arcs,
                                arc -> Transport.watching(
                                        arc.srcPort(), out.actions().send(arc)))));
    }

    @Test
    public void aSecondCopyIsAFaultUnlessItIsDueAndAThirdAlwaysIs() {
        assertEquals(
                Finding.Kind.DUPLICATE,
                findings(false, 1, this::bothWays).get(0).kind());
        assertEquals(List.of(), findings(true, 1, this::bothWays));
        assertEquals(
                Finding.Kind.DUPLICATE, findings(true, 2, this::bothWays).get(0).kind());
    }

    @Test
    public void aFailoverGroupIsNoHelpAgainstASilentFailure() {
        assertEquals(List.of(), findings(false, 1, this::failover));
        assertEquals(
                "[loss in 'x' under link a/2 - b/2: b (10.0.0.2) gets nothing if the failure is silent]",
                findings(true, 1, this::failover).toString());
    }
}
