package org.backstop.core.impl.run;

import static java.util.stream.Collectors.joining;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.impl.install.FakeSwitches;
import org.backstop.core.impl.watch.FakeSensors;
import org.backstop.core.impl.watch.Health;
import org.backstop.core.impl.watch.HealthTracker;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Overloads;
import org.backstop.core.scheme.Problem;
import org.backstop.core.service.Event;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.service.StreamStatus;
import org.backstop.core.service.StreamSupplyService;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.PathScheme;
import org.backstop.core.traffic.Risk;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.junit.After;
import org.junit.Test;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

public class SchemeRunnerTest {
    private static final long NEVER_MS = 3_600_000;

    private final Network network = withTwoPorts(
            Networks.thin(Networks.thin(Networks.of("a-b b-d a-c c-d a-e e-f f-d d-g"), "c", "d", 10), "d", "g", 25));
    private final PathScheme scheme = new PathScheme();
    private final FakeSwitches switches = new FakeSwitches(network);
    private final FakeSensors sensors = new FakeSensors();
    private final HealthTracker tracker = new HealthTracker(sensors, event -> {});
    private final List<Event.Type> events = new CopyOnWriteArrayList<>();
    private final AtomicBoolean writer = new AtomicBoolean(true);
    private List<Stream> streams = Networks.streams(network, StreamSpec.demand("s", "a", "d"));
    private Settings settings = scheme.defaults();
    private long replanDelayMs;
    private boolean starting;
    private Risks risks = Risks.NONE;
    private final LinkBudget budget = new LinkBudget();
    private SchemeRunner runner;

    /** With the host 10.1.0.1 on port 9 of both b and c. */
    private static Network withTwoPorts(Network plain) {
        List<ConnectPoint> ports = Lists.transform(
                List.of("b", "c"),
                name -> new ConnectPoint(Networks.named(plain, name).id(), PortNumber.portNumber(9)));
        return plain.toBuilder()
                .addHost(ports, MacAddress.valueOf("02:01:00:00:00:01"), 0, List.of(IpAddress.valueOf("10.1.0.1")))
                .build();
    }

    private Situation situation() {
        Health health = tracker.look(network, Set.of(), Map.of(), 0, 0);
        return new Situation(
                health,
                health.atBestPorts(streams),
                risks,
                settings,
                Layout.offline(scheme.slot()),
                Instrument.NONE,
                JsonNodeFactory.instance.objectNode(),
                starting,
                replanDelayMs,
                System.nanoTime());
    }

    private void start() throws InterruptedException {
        runner = new SchemeRunner(
                scheme, situation(), switches::installer, writer::get, budget, event -> events.add(event.type()));
        await(runner::isSettled);
    }

    @After
    public void stop() {
        runner.close();
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        for (int i = 0; !condition.getAsBoolean(); i++) {
            assertTrue("it never happened", i < 30_000);
            Thread.sleep(2);
        }
    }

    private void cut(String from, String to) {
        sensors.cut(Networks.arc(network, from, to).cable());
        runner.update(situation());
    }

    private void settle() throws InterruptedException {
        runner.update(situation());
        await(runner::isSettled);
    }

    /** The way through what the switches really hold. */
    private String route() {
        Trace trace = Fabric.of(network, switches.program())
                .under(situation().health.down())
                .send(streams.get(0));
        return trace.isPerfect()
                ? trace.arcs().stream().map(arc -> arc.dst().name()).collect(joining())
                : "lost";
    }

    private StreamStatus stream() {
        return runner.streams().get("s");
    }

    @Test
    public void reactsAtOnceToFailureAfterFailureWithoutWaitingForAPlan() throws InterruptedException {
        replanDelayMs = NEVER_MS;
        start();
        assertEquals("bd", route());
        cut("b", "d");
        await(() -> route().equals("cd"));
        cut("c", "d");
        await(() -> route().equals("efd"));
        assertEquals(SchemeStatus.State.RECOVERING, runner.status().state());
        assertEquals(StreamStatus.State.EXPOSED, stream().state());
    }

    @Test
    public void servesAReceiverOnItsOtherPortWhileTheFirstIsDown() throws InterruptedException {
        streams = Networks.streams(network, StreamSpec.demand("s", "a", "10.1.0.1"));
        start();
        assertEquals("b", route());
        sensors.disabled.add(streams.get(0).receivers().get(0).location());
        settle();
        assertEquals("c", route());
        assertEquals(List.of("the host's port b/9 is down"), stream().reasons());
        sensors.disabled.addAll(streams.get(0).receivers().get(0).locations());
        settle();
        assertEquals(StreamStatus.State.DOWN, stream().state());
        sensors.mend();
        settle();
        assertEquals("b", route());
        assertEquals(StreamStatus.State.PROTECTED, stream().state());
    }

    @Test
    public void reachesAReceiversOtherPortWithoutWaitingForAPlan() throws InterruptedException {
        replanDelayMs = NEVER_MS;
        streams = Networks.streams(network, StreamSpec.demand("s", "a", "10.1.0.1"));
        start();
        cut("a", "b");
        cut("b", "d");
        await(() -> route().equals("c"));
        assertEquals(SchemeStatus.State.RECOVERING, runner.status().state());
    }

    @Test
    public void acceptsASenderOnEitherPort() throws InterruptedException {
        streams = Networks.streams(network, StreamSpec.demand("s", "10.1.0.1", "d"));
        start();
        Fabric fabric = Fabric.of(network, switches.program());
        assertEquals(
                "[[b > d], [c > d]]",
                Lists.transform(
                                streams,
                                leg -> fabric.send(leg).arrival(0).orElseThrow().path())
                        .toString());
        sensors.disabled.add(streams.get(0).source().location());
        settle();
        assertEquals(StreamStatus.State.EXPOSED, stream().state());
    }

    @Test
    public void protectsAgainAfterAFailureAndReturnsAfterTheRepair() throws InterruptedException {
        start();
        Program original = switches.program();
        cut("b", "d");
        settle();
        assertEquals("cd", route());
        assertEquals(StreamStatus.State.PROTECTED, stream().state());
        assertTrue(events.toString(), events.contains(Event.Type.REPROTECTED));
        sensors.mend();
        settle();
        assertTrue(original.changesFrom(switches.program()).isEmpty()
                && switches.program().minus(original).isEmpty());
    }

    @Test
    public void saysWhatIsUnprotectedAndWhatIsDown() throws InterruptedException {
        streams = Networks.streams(network, StreamSpec.demand("s", "a", "g"));
        start();
        assertEquals(
                List.of("there is no way round link d/5 - g/2", "there is no way round switch d"),
                stream().reasons());
        cut("d", "g");
        settle();
        assertEquals(StreamStatus.State.DOWN, stream().state());
        assertEquals(List.of("no path is left to g (10.0.0.7)"), stream().reasons());
    }

    @Test
    public void namesARiskThatCannotBeAvoided() throws InterruptedException {
        risks = Risks.of(List.of(
                Risk.of("bridge", List.of("a - b", "a-c", "e - a"), List.of()).in(network),
                Risk.of("duct", List.of("a - b", "c - d"), List.of()).in(network)));
        start();
        assertEquals(StreamStatus.State.EXPOSED, stream().state());
        assertEquals(List.of("there is no way round risk 'bridge'"), stream().reasons());
    }

    @Test
    public void movesItsBackupOffALinkThatAnotherSchemeHasFilled() throws InterruptedException {
        replanDelayMs = NEVER_MS;
        streams = Networks.streams(network, StreamSpec.demand("s", "a", "d").withMbps(6));
        start();
        Deployment other = Deployment.of(scheme, new Problem(network, streams, settings));
        assertEquals(
                2,
                Overloads.of(runner.deployment().orElseThrow(), other.loads()).excess(),
                0);
        budget.publish("other", other.loads());
        await(runner::isSettled);
        assertEquals(
                List.of(),
                Overloads.of(runner.deployment().orElseThrow(), other.loads()).all());
        cut("b", "d");
        await(() -> route().equals("efd"));
    }

    @Test
    public void refusesALearntStreamThatDoesNotFitUntilThereIsRoom() throws InterruptedException {
        StreamSpec declared = StreamSpec.demand("s", "d", "g").withMbps(20);
        StreamSpec learnt = StreamSpec.demand("learnt", "f", "g").withMbps(8).withOrigin(StreamSupplyService.LEARNT);
        streams = Networks.streams(network, declared);
        start();
        streams = Networks.streams(network, declared, learnt);
        settle();
        assertEquals(StreamStatus.State.WAITING, runner.streams().get("learnt").state());
        assertTrue(runner.streams()
                .get("learnt")
                .reasons()
                .get(0)
                .contains("carries 28 Mbit/s towards g, and has room for 25"));
        assertEquals(1, Collections.frequency(events, Event.Type.REFUSED));
        assertEquals(
                0, Fabric.of(network, switches.program()).send(streams.get(1)).copies(0));
        assertEquals("g", route());
        streams = Networks.streams(network, learnt);
        settle();
        assertEquals("dg", route());
    }

    @Test
    public void theLastGoodProgramStaysAndStillReactsWhenPlanningFails() throws InterruptedException {
        start();
        settings = settings.with("drainMs", "soon");
        settle();
        assertEquals(
                "setting drainMs must be a whole number from 0 to 1000, not 'soon'",
                runner.status().problem());
        cut("b", "d");
        await(() -> route().equals("cd"));
    }

    @Test
    public void aBlockedPlanGoesInOnceTheSwitchTakesIt() throws InterruptedException {
        switches.full.add(Networks.named(network, "b").id());
        start();
        assertEquals(SchemeStatus.State.BLOCKED, runner.status().state());
        assertEquals(StreamStatus.State.PENDING, stream().state());
        switches.full.clear();
        await(() -> route().equals("bd"));
    }

    @Test
    public void aFollowerPlansButWritesOnlyOnceElected() throws InterruptedException {
        writer.set(false);
        start();
        assertTrue(runner.deployment().isPresent());
        assertEquals(0, switches.writes.get());
        writer.set(true);
        runner.writerChanged();
        await(() -> route().equals("bd"));
    }

    @Test
    public void aNewWriterDoesNotInstallAPlanThatItMadeWithoutTheStreams() throws InterruptedException {
        start();
        runner.close();
        int writes = switches.writes.get();
        List<Stream> declared = streams;
        streams = List.of();
        writer.set(false);
        start();
        streams = declared;
        runner.update(situation());
        writer.set(true);
        runner.writerChanged();
        await(runner::isSettled);
        assertEquals(writes, switches.writes.get());
    }

    @Test
    public void stoppingLeavesTheRulesAndWithdrawingRemovesThem() throws InterruptedException {
        start();
        runner.close();
        int writes = switches.writes.get();
        start();
        assertEquals(writes, switches.writes.get());
        runner.withdraw().join();
        assertTrue(switches.program().isEmpty());
    }
}
