package org.backstop.membership.learn;

import static org.backstop.membership.wire.GroupRecord.Type.ALLOW;
import static org.backstop.membership.wire.GroupRecord.Type.BLOCK;
import static org.backstop.membership.wire.GroupRecord.Type.IS_EXCLUDE;
import static org.backstop.membership.wire.GroupRecord.Type.IS_INCLUDE;
import static org.backstop.membership.wire.GroupRecord.Type.TO_EXCLUDE;
import static org.backstop.membership.wire.GroupRecord.Type.TO_INCLUDE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.backstop.core.traffic.LearnRange;
import org.backstop.membership.wire.FrameWriter;
import org.backstop.membership.wire.GroupRecord;
import org.backstop.membership.wire.GroupRecord.Dialect;
import org.backstop.membership.wire.Query;
import org.junit.Test;
import org.onlab.packet.IpAddress;

public class LearnerTest {
    private static final String G = "239.2.0.1";
    private static final String S1 = "10.0.0.1";
    private static final String S2 = "10.0.0.2";
    private static final String FIRST = S1 + "@" + G;
    private static final String SECOND = S2 + "@" + G;

    private static Bench running(Object... settings) {
        Bench bench = new Bench(settings);
        bench.pass(100);
        bench.send("a", 0, S1, G);
        bench.send("d", 0, S2, G);
        return bench;
    }

    private static GroupRecord record(Dialect dialect, GroupRecord.Type type) {
        return new GroupRecord(dialect, type, IpAddress.valueOf(G), List.of());
    }

    @Test
    public void aSenderIsFoundBeforeOrAfterTheJoinAndGetsTheNarrowestRangesKeys() {
        Bench bench = running();
        assertEquals(List.of(), bench.learner.streams());
        bench.report("a", TO_EXCLUDE, G);
        bench.report("b", TO_EXCLUDE, G);
        bench.send("c", 0, "10.0.0.3", G);
        assertEquals("b", bench.receivers(FIRST));
        assertEquals("ab", bench.receivers(SECOND));
        assertEquals("ab", bench.receivers("10.0.0.3@" + G));
        assertEquals(
                Optional.of("frr-multicast"), bench.learner.streams().get(0).scheme());
    }

    @Test
    public void groupsOutsideTheRangesLinkLocalOnesAndOtherVlansAreLeftAlone() {
        Bench bench = running();
        for (String group : List.of("239.3.0.1", "224.0.0.251")) {
            bench.report("b", TO_EXCLUDE, group);
            bench.send("a", 0, S1, group);
        }
        bench.report("b", 7, record(Dialect.SOURCES, TO_EXCLUDE));
        bench.report("b", 8, record(Dialect.SOURCES, TO_EXCLUDE));
        bench.send("c", 8, S1, G);
        assertEquals(List.of(), bench.learner.streams());
        bench.send("c", 7, S1, G);
        assertEquals("b", bench.receivers(FIRST + "@vlan7"));
    }

    @Test
    public void theTrappedPrefixesHoldJustTheLearntGroups() {
        Ranges all = new Ranges(
                List.of(LearnRange.of("224.0.0.0/4", null, null, null), LearnRange.of("ff00::/8", null, null, null)),
                Set.of());
        for (IpAddress group : Bench.addresses("224.0.0.5", "224.0.0.255", "ff02::1:ff00:1", "ff12::1", "ff01::1")) {
            assertFalse(all.find(group).isPresent() || all.prefixes().stream().anyMatch(p -> p.contains(group)));
        }
        for (IpAddress group : Bench.addresses("224.0.1.0", "239.255.255.255", "ff03::1", "ff3e::8000:1", "ffff::1")) {
            assertTrue(all.find(group).isPresent() && all.prefixes().stream().anyMatch(p -> p.contains(group)));
        }
    }

    @Test
    public void aLeaveEndsAMembershipOnlyIfNobodyAnswersTwoQueries() {
        Bench bench = running();
        bench.report("b", TO_EXCLUDE, G);
        bench.report("c", TO_EXCLUDE, G);
        bench.pass(100);
        bench.hosts = (port, query) -> bench.report("c", IS_EXCLUDE, G);
        bench.queries.clear();
        bench.report("b", TO_INCLUDE, G);
        bench.report("c", TO_INCLUDE, G);
        bench.pass(500);
        bench.report("b", TO_INCLUDE, G);
        bench.pass(1400);
        assertEquals("bc", bench.receivers(FIRST));
        bench.pass(100);
        assertEquals("c", bench.receivers(FIRST));
        assertEquals(2, bench.queries.get(bench.port("b")).size());
        assertTrue(bench.queries.get(bench.port("c")).get(1).suppress());
    }

    @Test
    public void aSilentMemberTimesOutUnlessItsSwitchCannotBeHeard() {
        Bench bench = running();
        bench.report("b", TO_EXCLUDE, G);
        bench.report("c", TO_EXCLUDE, G);
        bench.heard.remove(bench.port("c").deviceId());
        bench.pass(259_900);
        assertEquals("bc", bench.receivers(FIRST));
        bench.pass(100);
        assertEquals("c", bench.receivers(FIRST));
        bench.heard.add(bench.port("c").deviceId());
        bench.pass(43_000);
        assertEquals("", bench.receivers(FIRST));
    }

    @Test
    public void anOlderHostOnThePortKeepsEverySource() {
        Membership membership = new Membership();
        Timers timers = new Timers(2, 125_000, 10_000, 1000);
        Set<IpAddress> first = Set.of(IpAddress.valueOf(S1));
        membership.hear(record(Dialect.LEAVES, IS_EXCLUDE), Set.of(), timers, true, 0);
        membership.hear(record(Dialect.SOURCES, TO_EXCLUDE), first, timers, true, 0);
        membership.hear(record(Dialect.SOURCES, BLOCK), first, timers, true, 0);
        membership.expire(5000);
        assertTrue(membership.wants(IpAddress.valueOf(S1)));
    }

    @Test
    public void itYieldsToARouterAndTakesOverWhenThatFallsSilent() {
        Bench bench = running();
        bench.report("b", TO_EXCLUDE, G);
        bench.queries.clear();
        bench.hear("b", query("10.0.0.254", "0.0.0.0"));
        bench.hear("c", query("0.0.0.0", "0.0.0.0"));
        bench.report("b", TO_INCLUDE, G);
        bench.pass(100_000);
        assertEquals("b", bench.receivers(FIRST));
        bench.hear("b", query("10.0.0.254", G));
        bench.pass(2000);
        assertEquals("", bench.receivers(FIRST));
        bench.pass(252_000);
        assertEquals(List.of(), bench.queries.get(bench.port("b")));
        assertFalse(bench.queries.get(bench.port("c")).isEmpty());
        bench.pass(1100);
        assertEquals(1, bench.queries.get(bench.port("b")).size());
    }

    private static byte[] query(String from, String group) {
        return FrameWriter.write(new Query(
                0, Bench.MAC, IpAddress.valueOf(from), IpAddress.valueOf(group), List.of(), false, 1000, 2, 125_000));
    }

    @Test
    public void aSuccessorCarriesOnAndDropsWhoDoesNotAnswer() {
        Bench first = running();
        first.report("b", TO_EXCLUDE, G);
        first.report("c", TO_EXCLUDE, G);
        Bench next = new Bench();
        next.learner.resume(first.learner.streams(), next.now);
        assertEquals(Set.copyOf(first.learner.streams()), Set.copyOf(next.learner.streams()));
        next.hosts = (port, query) -> next.report("c", IS_EXCLUDE, G);
        next.pass(42_000);
        assertEquals("bc", next.receivers(FIRST));
        next.pass(500);
        assertEquals("c", next.receivers(FIRST));
    }

    @Test
    public void aSenderWhoseCountStandsStillIsForgotten() {
        Bench bench = running("senderTimeoutMs", 10_000);
        bench.report("b", TO_EXCLUDE, G);
        for (int i = 0; i < 5; i++) {
            bench.pass(2000);
            bench.learner.age(sender -> sender.port().equals(bench.port("a")) ? bench.now : 0, bench.now);
        }
        assertEquals("b", bench.receivers(FIRST));
        assertEquals(1, bench.learner.senders().size());
    }

    @Test
    public void pastALimitTheNewIsRefusedOnceAndTheRunningStays() {
        Bench bench =
                running("maxGroupsPerPort", 3, "maxMemberships", 4, "maxSendersPerPort", 1, "maxSourcesPerGroup", 1);
        for (String at : List.of("b", "c")) {
            for (int i = 1; i <= 30; i++) {
                bench.report(at, TO_EXCLUDE, "239.2.0." + i);
            }
        }
        bench.send("a", 0, S1, "239.2.0.2");
        assertEquals(4, bench.learner.memberTable(bench.now).rows().size());
        assertEquals(
                List.of(
                        "b/1: a join of 239.2.0.4 is refused: the port has reached maxGroupsPerPort, which is 3",
                        "c/1: a join of 239.2.0.2 is refused: the network has reached maxMemberships, which is 4",
                        "a/1: the sender 10.0.0.1@239.2.0.2 is refused: the port has reached maxSendersPerPort,"
                                + " which is 1"),
                bench.refusals);
        assertEquals(Set.of(bench.port("a")), bench.learner.muted(Mute.SENDERS));
        assertEquals("bc", bench.receivers(FIRST));
        bench.pass(5100);
        assertEquals(Set.of(), bench.learner.muted(Mute.SENDERS));
    }

    @Test
    public void aMutedPortKeepsWhatItHasJoined() {
        Bench bench = running("muteMs", 400_000);
        bench.report("b", TO_EXCLUDE, G);
        bench.learner.flooded(Mute.REPORTS, bench.port("b"), bench.now);
        bench.pass(401_000);
        assertEquals("b", bench.receivers(FIRST));
    }

    /** Three hosts share a port and change their filters at random, as RFC 3376 has hosts do it. */
    @Test
    public void aPortAlwaysGetsWhatAnyHostWantsAndInTheEndNothingElse() {
        for (long seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            Bench bench = running();
            List<Filter> filters = new ArrayList<>(List.of(Filter.NOTHING, Filter.NOTHING, Filter.NOTHING));
            bench.hosts = (port, query) -> filters.stream()
                    .filter(filter -> port.equals(bench.port("b")))
                    .forEach(filter -> filter.answer(query, bench));
            for (int step = 0; step < 40; step++) {
                Filter next = Filter.random(random);
                next.announce(filters.set(random.nextInt(3), next), bench);
                bench.pass(random.nextBoolean() ? 2200 : 100L * random.nextInt(15));
                for (String source : List.of(S1, S2)) {
                    boolean wanted = filters.stream().anyMatch(filter -> filter.wants(source));
                    boolean served = bench.receivers(source + "@" + G).equals("b");
                    assertTrue("seed " + seed + " step " + step, served || !wanted);
                }
            }
            // A source that is excluded only after a timer has run out waits for the general queries.
            bench.pass(400_000);
            assertEquals(filters.stream().anyMatch(filter -> filter.wants(S1)) ? "b" : "", bench.receivers(FIRST));
        }
    }

    private static final class Filter {
        static final Filter NOTHING = new Filter(false, Set.of());

        final boolean excluding;
        final Set<String> sources;

        Filter(boolean excluding, Set<String> sources) {
            this.excluding = excluding;
            this.sources = sources;
        }

        static Filter random(Random random) {
            Set<String> sources = new HashSet<>(Set.of(S1, S2));
            List.of(S1, S2).stream().filter(source -> random.nextBoolean()).forEach(sources::remove);
            return new Filter(random.nextInt(3) == 0, sources);
        }

        boolean wants(String source) {
            return excluding != sources.contains(source);
        }

        void announce(Filter before, Bench bench) {
            if (excluding != before.excluding) {
                report(bench, excluding ? TO_EXCLUDE : TO_INCLUDE, sources);
            } else {
                report(bench, excluding ? BLOCK : ALLOW, Sets.difference(sources, before.sources));
                report(bench, excluding ? ALLOW : BLOCK, Sets.difference(before.sources, sources));
            }
        }

        void answer(Query query, Bench bench) {
            Set<String> asked = new HashSet<>();
            query.sources().forEach(source -> asked.add(source.toString()));
            if (asked.isEmpty()) {
                report(bench, excluding ? IS_EXCLUDE : IS_INCLUDE, sources);
            } else {
                report(bench, IS_INCLUDE, Sets.filter(asked, this::wants));
            }
        }

        private static void report(Bench bench, GroupRecord.Type type, Set<String> sources) {
            bench.report("b", type, G, sources.toArray(String[]::new));
        }
    }
}
