package org.backstop.experiments.pcount;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.Event;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.BuiltSchemes;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.measure.Estimate;
import org.backstop.pcount.plan.Survey;
import org.backstop.pcount.plan.Watch;
import org.junit.Test;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;

/** The whole app but its ONOS services, with a real scheme on modelled switches. */
public class MonitorTest {
    /** From a, b is reached directly or by e and f; c and d lie behind b. */
    private static final Network NETWORK = Networks.of("a-b b-c b-d a-e e-f f-b f-g g-c g-d");

    private static final Arc AB = Networks.arc(NETWORK, "a", "b");
    private static final Arc BC = Networks.arc(NETWORK, "b", "c");
    private static final Arc BD = Networks.arc(NETWORK, "b", "d");
    private static final StreamSpec TREE = StreamSpec.group("tree", "239.1.0.1", "a", List.of("b", "c", "d"));

    private Simulation sim;

    private void start(long seed, Watch watch, StreamSpec... specs) {
        Scheme<?> scheme = BuiltSchemes.named("frr-multicast");
        sim = new Simulation(scheme, new Problem(NETWORK, Networks.streams(NETWORK, specs), scheme.defaults()), seed);
        sim.core.onChange = () -> sim.streams.forEach(stream -> {
            Trace trace = sim.switches.fabric().send(stream);
            assertTrue(trace.toString(), trace.isPerfect());
        });
        sim.watches = List.of(watch);
        sim.run(4000);
        sim.rate = 1000;
    }

    private static Watch watch(String from, String... to) {
        return Watch.of(from, List.of(to));
    }

    private JsonNode row(Object name) {
        String wanted = name instanceof Arc ? Survey.nameOf((Arc) name) : name.toString();
        return Iterables.find(
                sim.ledger.loss().toJson(), row -> row.get("link").asText().equals(wanted));
    }

    private String state(Object name) {
        return row(name).get("state").asText();
    }

    private Set<Cable> lossy() {
        return sim.core.lossyLinks().keySet();
    }

    private void drain(long millis) {
        sim.rate = 0;
        sim.run(millis);
    }

    @Test
    public void countsExactlyHoweverLateTheCountersAre() {
        for (int seed = 0; seed < 6; seed++) {
            start(seed, watch("a", "b").with(null, 1.0, null), TREE);
            long delay = 1500L * seed;
            Switch slow = seed % 2 == 0 ? AB.src() : AB.dst();
            sim.pollDelayMs = at -> at.equals(slow) ? delay : 0;
            sim.switches.loss.put(AB, 0.05);
            sim.run(20_000);
            drain(40_000);
            assertEquals(20_000, row(AB).get("totalSent").asLong());
            assertEquals(sim.switches.dropped, row(AB).get("totalLost").asLong());
            assertEquals("IDLE", state(AB));
        }
    }

    @Test
    public void movesTrafficWithinFourPollsAndBackAfterHealing() {
        for (int seed = 0; seed < 15; seed++) {
            start(seed, watch("a", "b"), TREE);
            sim.run(3000 + 150 * seed);
            sim.switches.loss.put(AB, 0.05);
            sim.runUntil(() -> lossy().contains(AB.cable()), 4 * sim.pollMs);
            long before = sim.switches.delivered;
            sim.run(10_000);
            assertEquals(3 * 10_000, sim.switches.delivered - before);
            assertEquals("LOSSY", state(AB));
            sim.switches.loss.clear();
            assertTrue(sim.runUntil(() -> lossy().isEmpty(), 15_000) >= 3000);
            assertEquals(0, sim.switches.misdelivered);
        }
    }

    @Test
    public void holdsAFlappingLinkDownLongerEachTime() {
        start(1, watch("a", "b"), TREE);
        long last = 0;
        for (int flap = 0; flap < 3; flap++) {
            sim.switches.loss.put(AB, 0.1);
            sim.runUntil(() -> !lossy().isEmpty(), 10_000);
            sim.switches.loss.clear();
            long held = sim.runUntil(() -> lossy().isEmpty(), 60_000);
            assertTrue(held >= 5000L << flap && held > last);
            last = held;
        }
        assertEquals(
                List.of("5000", "10000", "20000"), sim.ledger.alarms().toJson().findValuesAsText("holdDownMs"));
    }

    @Test
    public void findsALinkThatLosesEverything() {
        start(1, watch("a", "b"), TREE);
        sim.switches.loss.put(AB, 1.0);
        sim.runUntil(() -> lossy().contains(AB.cable()), 10_000);
        assertEquals(1.0, sim.ledger.alarms().toJson().get(0).get("loss").asDouble(), 0);
    }

    @Test
    public void lossUnderTheThresholdRaisesNoAlarm() {
        start(1, watch("a", "b").with(null, 0.02, null), TREE);
        sim.switches.loss.put(AB, 0.015);
        sim.run(120_000);
        assertEquals(0, sim.ledger.alarms().rows().size());
        assertEquals(
                0.015,
                row(AB).get("totalLost").asDouble() / row(AB).get("totalSent").asDouble(),
                0.002);
    }

    @Test
    public void staleAndResetCountersGiveNoMeasurement() {
        for (Switch end : List.of(AB.src(), AB.dst())) {
            start(2, watch("a", "b").with(null, 0.0, null), TREE);
            sim.run(3000);
            sim.unpolled = end::equals;
            sim.run(20_000);
            assertEquals("NO_MEASUREMENT", state(AB));
            assertTrue(row(AB).get("loss").isNull());
            sim.unpolled = at -> false;
            for (int i = 0; i < 10; i++) {
                sim.runUntil(() -> state(AB).equals("OK"), 10_000);
                sim.run(150 * i);
                sim.switches.reset(end.id());
                sim.runUntil(() -> state(AB).equals("NO_MEASUREMENT"), 5000);
            }
            assertEquals(0, row(AB).get("totalLost").asLong());
            assertEquals(Set.of(), lossy());
        }
    }

    @Test
    public void saysWhenThePollLimitsDetection() {
        start(3, watch("a", "b"), TREE);
        sim.run(20_000);
        assertTrue(row(AB).get("note").isNull());
        sim.pollMs = 5000;
        sim.run(30_000);
        assertTrue(row(AB).get("note").asText().contains("flowPollFrequency"));
        assertEquals(
                1,
                sim.core.events.stream()
                        .filter(event -> event.detail().contains("flowPollFrequency"))
                        .count());
    }

    @Test
    public void aFailoverIsNoLoss() {
        for (Watch watch : List.of(Watch.everyLink(), watch("a", "c", "d"))) {
            start(4, watch.with(null, 0.0, null), TREE);
            for (Arc arc : List.of(AB, BC, BD)) {
                sim.run(6000);
                sim.core.fail(Failure.of(arc.cable()));
                sim.run(6000);
                sim.core.fail(Failure.NONE);
                sim.core.log(Event.of(Event.Type.LINK_UP, arc.cable(), "simulated"));
            }
            assertFalse(sim.windows().isEmpty());
            assertEquals(0, sim.windows().stream().mapToLong(Estimate::lost).sum());
        }
    }

    @Test
    public void measuresADetourUnderItsLabelAndThenDropsTheLabelsRules() {
        start(14, Watch.everyLink().with(null, 1.0, null), TREE);
        Arc detour = Networks.arc(NETWORK, "e", "f");
        int standing = sim.core.installed().ruleCount();
        sim.core.fail(Failure.of(AB.cable()));
        drain(Simulation.STEP_MS);
        assertTrue(sim.core.installed().ruleCount() > standing);
        sim.switches.loss.put(detour, 0.05);
        sim.rate = 1000;
        sim.run(5000);
        drain(5000);
        assertEquals(5000, row(detour).get("totalSent").asLong());
        assertEquals(sim.switches.dropped, row(detour).get("totalLost").asLong());
        sim.core.fail(Failure.NONE);
        sim.run(5000);
        assertEquals(standing, sim.core.installed().ruleCount());
    }

    @Test
    public void keepsRestoringALabelThatAnUnreachableSwitchStillColours() {
        start(15, Watch.everyLink(), TREE);
        sim.core.fail(Failure.of(AB.cable()));
        sim.run(3000);
        sim.switches.disconnected.add(Networks.arc(NETWORK, "e", "f").src().id());
        sim.core.fail(Failure.NONE);
        sim.run(6000);
        long before = sim.switches.delivered;
        sim.core.fail(Failure.of(AB.cable()));
        sim.run(1000);
        assertEquals(3 * 1000, sim.switches.delivered - before);
    }

    @Test
    public void measuresTaggedFramesWhereTheirColourFitsAndElseSaysSo() {
        start(
                16,
                watch("a", "b"),
                StreamSpec.group("sv", "01:0c:cd:04:00:01", "a", List.of("b"))
                        .with(Header.ETH_TYPE, "sv")
                        .with(Header.VLAN, "7"));
        sim.core.onChange = () -> {};
        assertEquals(2000, sentOfTwoThousand(Settings.core()));
        assertTrue(row(AB).get("note").isNull());
        Settings mpls = Settings.core().with("encapsulation", "mpls");
        assertEquals(0, sentOfTwoThousand(mpls));
        assertEquals(
                "the VLAN-tagged packets of 1 flow pass unmeasured: their colour needs a linkMtu of 1504",
                row(AB).get("note").asText());
        assertEquals(2000, sentOfTwoThousand(mpls.with("linkMtu", 1504)));
        assertTrue(row(AB).get("note").isNull());
        assertEquals(3 * 2000, sim.switches.delivered);
    }

    private long sentOfTwoThousand(Settings core) {
        sim.core.configure(core);
        drain(5000);
        sim.rate = 1000;
        sim.run(2000);
        drain(5000);
        return row(AB).get("totalSent").asLong();
    }

    @Test
    public void measuresKOfTheFlows() {
        StreamSpec[] groups = IntStream.range(1, 6)
                .mapToObj(i -> StreamSpec.group("g" + i, "239.1.0." + i, "a", List.of("b")))
                .toArray(StreamSpec[]::new);
        start(5, watch("a", "b").with(null, null, 2), groups);
        sim.run(3000);
        drain(5000);
        assertEquals(2 * 3000, row(AB).get("totalSent").asLong());
    }

    @Test
    public void infersTheLossyLinkOfATree() {
        for (Arc bad : List.of(AB, BC, BD)) {
            start(6, watch("a", "c", "d"), TREE);
            sim.run(5000);
            assertEquals("OK", state("a > b > c"));
            sim.switches.loss.put(bad, 0.05);
            sim.runUntil(() -> !lossy().isEmpty(), 5000);
            assertEquals(Set.of(bad.cable()), lossy());
            assertTrue(sim.events.stream().noneMatch(event -> event.type() == LossEvent.Type.SUSPECTED));
            sim.run(5000);
            sim.switches.loss.clear();
            sim.runUntil(() -> lossy().isEmpty(), 20_000);
        }
    }

    @Test
    public void twoLossyBranchesDoNotConvictTheirStem() {
        start(7, watch("a", "c", "d"), TREE);
        sim.switches.loss.putAll(Map.of(BC, 0.05, BD, 0.1));
        sim.run(20_000);
        assertEquals(Set.of(BC.cable(), BD.cable()), lossy());
    }

    @Test
    public void testsTheLinksOfALossyPathOneByOne() {
        for (Arc bad : List.of(AB, BC)) {
            start(8, watch("a", "c"), TREE);
            sim.switches.loss.put(bad, 0.05);
            sim.run(20_000);
            assertEquals(Set.of(bad.cable()), lossy());
            assertEquals(List.of("LOSSY"), sim.ledger.alarms().toJson().findValuesAsText("state"));
        }
    }

    @Test
    public void aWatchThatCannotBeServedSaysWhy() {
        start(9, watch("e", "c"), TREE);
        assertTrue(row("e to c").get("note").asText().contains("no stream"));
        sim.watches = List.of(watch("a", "gone"), watch("a", "b"));
        sim.run(8000);
        assertTrue(row("a to gone").get("note").asText().contains("no switch is named"));
        assertEquals("OK", state(AB));
    }

    @Test
    public void unwatchingLeavesNoRuleMarkOrHistory() {
        start(10, Watch.everyLink(), TREE);
        sim.switches.loss.put(AB, 0.1);
        sim.runUntil(() -> !lossy().isEmpty(), 5000);
        sim.watches = List.of();
        sim.run(500);
        assertTrue(sim.monitor.isSettled() && sim.core.installed().isEmpty() && lossy().isEmpty());
        assertEquals(
                0, sim.ledger.history().rows().size() + sim.ledger.loss().rows().size());
    }

    @Test
    public void aNewWriterTakesOverTheMarks() {
        start(11, watch("a", "b"), TREE);
        sim.switches.loss.put(AB, 0.1);
        sim.runUntil(() -> !lossy().isEmpty(), 5000);
        sim.core.writer = false;
        sim.run(1000);
        sim.core.writer = true;
        sim.run(20_000);
        assertEquals(Set.of(AB.cable()), lossy());
        sim.switches.loss.clear();
        sim.runUntil(() -> lossy().isEmpty(), 15_000);
        assertEquals(0, sim.switches.misdelivered);
    }

    @Test
    public void keepsStrippingColoursThatAnUnreachableSwitchStillPutsOn() {
        start(12, watch("a", "b"), TREE);
        sim.run(3000);
        sim.switches.disconnected.add(AB.src().id());
        sim.run(3000);
        assertTrue(row(AB).get("note").asText().contains("no control connection"));
        sim.watches = List.of();
        sim.run(3000);
        assertFalse(sim.core.installed().rules(AB.dst().id()).isEmpty());
        sim.switches.disconnected.clear();
        sim.run(3000);
        assertTrue(sim.core.installed().isEmpty());
    }

    @Test
    public void shadowsFollowAnotherAppsRules() {
        start(13, watch("a", "b").with(null, 1.0, null));
        Stream stream =
                Networks.streams(NETWORK, StreamSpec.demand("intent", "a", "b")).get(0);
        reroute(stream, List.of(AB));
        sim.switches.loss.put(AB, 0.05);
        sim.run(5000);
        reroute(
                stream,
                List.of(
                        Networks.arc(NETWORK, "a", "e"),
                        Networks.arc(NETWORK, "e", "f"),
                        Networks.arc(NETWORK, "f", "b")));
        sim.run(5000);
        assertEquals(5000, row(AB).get("totalSent").asLong());
        assertEquals(sim.switches.dropped, row(AB).get("totalLost").asLong());
        assertEquals(10_000, sim.switches.delivered + sim.switches.dropped);
    }

    /** Installs a path as an intent would. */
    private void reroute(Stream stream, List<Arc> path) {
        ProgramBuilder rules = new ProgramBuilder(Layout.offline(7));
        path.forEach(arc -> rules.rule(arc.src(), 0, 100, stream.match().build(), output(arc.srcPort())));
        rules.rule(AB.dst(), 0, 100, stream.match().build(), output(NetworkBuilder.HOST_PORT));
        sim.core.setForeign(rules.build());
        sim.streams = List.of(stream);
        sim.monitor.rulesChanged(AB.src().id());
        drain(Simulation.STEP_MS);
        sim.rate = 1000;
    }

    private static TrafficTreatment output(PortNumber port) {
        return DefaultTrafficTreatment.builder().setOutput(port).build();
    }
}
