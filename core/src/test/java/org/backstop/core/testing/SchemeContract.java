package org.backstop.core.testing;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Outcome;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Transition;
import org.backstop.core.verify.Verifier;
import org.junit.Test;

/** What every scheme must do, on seeded random networks. A scheme's test extends it, once per variant. */
public abstract class SchemeContract {
    private static final int SEEDS = 12;
    private static final int MOST_STEPS = 10;

    protected abstract Scheme<?> scheme();

    protected Settings settings() {
        return scheme().defaults();
    }

    private Problem problem(Network network, int streams, long seed) {
        return new Problem(network, Networks.randomStreams(network, scheme().kind(), streams, seed), settings());
    }

    private boolean sendsTwice() {
        return scheme().plan(problem(Networks.of("a-b"), 0, 1), Optional.empty())
                .sendsTwice();
    }

    private List<Finding> changeover(
            Network network, List<Stream> streams, Failure failure, Program from, Program to, long seed) {
        return Transition.check(network, streams, failure, from, to, seed, sendsTwice());
    }

    /** Asserts that no single failure breaks the plan's word. */
    public static Report assertVerified(Deployment deployment) {
        Report report = deployment.verifier().verify(deployment.problem().failures());
        assertEquals(List.of(), ImmutableList.copyOf(Iterables.limit(deployment.broken(report), 3)));
        assertEquals(
                List.of(),
                deployment.gaps().isEmpty()
                        ? report.partialLosses(deployment.plan().recoversInSwitches())
                        : List.of());
        return report;
    }

    private static void assertAllDelivered(Deployment deployment) {
        Report report = assertVerified(deployment);
        assertEquals(report.due(), report.delivered());
    }

    @Test
    public void survivesEverySingleFailureOfTwoConnectedNetworks() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Deployment deployment =
                    Deployment.of(scheme(), problem(Networks.biconnected(6 + seed, seed, seed), 5, seed));
            Report report = assertVerified(deployment);
            assertTrue(report.due() > 0);
            assertEquals(
                    report.due(),
                    deployment.plan().recoversInSwitches() ? report.deliveredBySwitches() : report.delivered());
        }
    }

    @Test
    public void losesNothingUnderARiskWithoutNamingIt() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Network network = Networks.biconnected(8 + seed, 4 + seed, seed);
            Problem problem = new Problem(
                    network, problem(network, 5, seed).streams(), settings(), Networks.randomRisks(network, 3, seed));
            Deployment deployment = Deployment.of(scheme(), problem);
            Report report = deployment.verifySingles();
            assertEquals(List.of(), deployment.broken(report));
            List<Gap> gaps = deployment.gaps(report);
            for (Failure risk : problem.risks().all()) {
                for (Outcome outcome : deployment.verifier().whatIf(risk)) {
                    boolean lost = outcome.fates().contains(Outcome.Fate.NEW_PLAN)
                            || (deployment.plan().recoversInSwitches()
                                    && outcome.fates().contains(Outcome.Fate.CONTROLLER));
                    assertTrue(
                            "seed " + seed + ", " + risk,
                            !lost
                                    || gaps.stream()
                                            .anyMatch(gap -> gap.stream()
                                                            .equals(outcome.stream()
                                                                    .name())
                                                    && gap.reason().contains(risk.toString())));
                }
            }
        }
    }

    @Test
    public void theLoadsOfTheShortcutAreThoseOfWalkingEverything() {
        for (int seed = 0; seed < SEEDS / 3; seed++) {
            Network network = Networks.awkward(9 + seed, 5, seed);
            StreamSpec[] specs = problem(network, 4, seed).streams().stream()
                    .map(stream -> stream.spec().withMbps(2.5))
                    .toArray(StreamSpec[]::new);
            Deployment deployment =
                    Deployment.of(scheme(), new Problem(network, Networks.streams(network, specs), settings()));
            assertFalse(deployment.loads().isEmpty());
            assertEquals(
                    deployment
                            .verifier()
                            .verifyExhaustively(Failure.singles(network))
                            .loads(),
                    deployment.loads());
            Deployment fewer = deployment.next(
                    deployment.problem().with(deployment.problem().streams().subList(1, 4)));
            assertEquals(fewer.verifier().verifySingles().loads(), fewer.loads());
        }
    }

    @Test
    public void coreCanRerouteAnyOfItsStreamsOverItsRules() {
        for (int seed = 0; seed < SEEDS / 3 && !scheme().servesBothPorts(); seed++) {
            Deployment deployment = Deployment.of(scheme(), problem(Networks.biconnected(8 + seed, 3, seed), 4, seed));
            Network network = deployment.problem().network();
            Failure failure = Failure.of(network, network.switches().get(seed));
            Program reacted = deployment.react(failure);
            Program patch = deployment.rehome(deployment.problem().streams().subList(0, 2), failure, reacted);
            assertFalse(patch.isEmpty());
            assertEquals(
                    List.of(),
                    deployment.verifier().verify(failure, reacted.with(patch)).findings(false));
        }
    }

    private Deployment deploy(Problem problem, Settings core, Deployment previous) {
        Layout layout = Layout.of(Layout.offline(scheme().slot()).appId(), scheme().slot(), core);
        return Deployment.of(scheme(), problem, layout, Instrument.NONE, previous, id -> false);
    }

    @Test
    public void carriesEveryKindOfStreamUnderEveryEncapsulationAndChangesOverWithoutLoss() {
        for (int seed = 0; seed < SEEDS / 3; seed++) {
            Network network = Networks.biconnected(8 + seed, 4, seed);
            Problem problem =
                    new Problem(network, MixedTraffic.streams(network, scheme().kind(), 20, seed), settings());
            assertTrue(problem.streams().size() > 10);
            Deployment before = null;
            for (String encapsulation : List.of("auto", "mpls", "addresses")) {
                Deployment now = deploy(problem, Settings.core().with("encapsulation", encapsulation), before);
                Report report = assertVerified(now);
                assertEquals(List.of(), report.partialLosses(now.plan().recoversInSwitches()));
                for (Stream stream : problem.streams()) {
                    boolean known = stream.sourceMac().isPresent();
                    assertEquals(
                            known || !encapsulation.equals("addresses"),
                            now.verifier().fabric().send(stream).isPerfect(sendsTwice() ? 2 : 1));
                    assertTrue(report.addedBytes(stream.name()) <= (known && !encapsulation.equals("mpls") ? 0 : 4));
                }
                if (before != null) {
                    assertEquals(
                            List.of(),
                            changeover(
                                    network, problem.streams(), Failure.NONE, before.program(), now.program(), seed));
                }
                before = now;
            }
        }
    }

    @Test
    public void exposesAStreamExactlyWhenItsLabelsDoNotFitTheLinks() {
        Problem problem = problem(Networks.nsfnet(), 5, 1);
        Settings mpls = Settings.core().with("encapsulation", "mpls");
        for (Settings core : List.of(Settings.core(), mpls, mpls.with("linkMtu", 1504))) {
            Deployment deployment = deploy(problem, core, null);
            Report report = assertVerified(deployment);
            List<Stream> labelled = problem.streams().stream()
                    .filter(s -> report.addedBytes(s.name()) > 0)
                    .collect(toList());
            List<Gap> gaps = deployment.gaps(report);
            assertEquals(core.equals(mpls) ? labelled.size() : 0, gaps.size());
            gaps.forEach(gap ->
                    assertTrue(gap.reason(), gap.reason().startsWith("only packets of up to 1496 bytes are safe")));
        }
    }

    @Test
    public void doesWhatIsPossibleWithBridgesAndParallelLinks() {
        for (int seed = 0; seed < SEEDS; seed++) {
            assertAllDelivered(
                    Deployment.of(scheme(), problem(Networks.awkward(6 + seed, 2 + seed / 2, seed), 5, seed)));
        }
    }

    @Test
    public void servesWhatItCanOfANetworkInParts() {
        assertAllDelivered(Deployment.of(scheme(), problem(Networks.of("a-b b-c c-a d-e e-f f-d g"), 10, 1)));
    }

    @Test
    public void keepsItsWordOverOneWayLinks() {
        assertVerified(Deployment.of(scheme(), problem(Networks.of("a-b b-c c>d d-e e>a b>e f-c f>a"), 10, 1)));
    }

    @Test
    public void needsNoRulesForNoStreams() {
        assertTrue(Deployment.of(scheme(), problem(Networks.nsfnet(), 0, 1))
                .program()
                .isEmpty());
    }

    @Test
    public void aSuccessorComputesTheSameProgram() {
        Program first =
                Deployment.of(scheme(), problem(Networks.nsfnet(), 6, 1)).program();
        Program second =
                Deployment.of(scheme(), problem(Networks.nsfnet(), 6, 1)).program();
        assertTrue(
                first.changesFrom(second).isEmpty() && second.changesFrom(first).isEmpty());
    }

    @Test
    public void aNewStreamMovesNoOther() {
        Network network = Networks.nsfnet();
        Deployment before = Deployment.of(scheme(), problem(network, 6, 2));
        Deployment after = before.next(problem(network, 7, 2));
        for (Stream stream : before.problem().streams()) {
            assertEquals(
                    Set.copyOf(before.verifier().fabric().send(stream).arcs()),
                    Set.copyOf(after.verifier().fabric().send(stream).arcs()));
        }
        assertEquals(
                List.of(),
                changeover(network, after.problem().streams(), Failure.NONE, before.program(), after.program(), 1));
    }

    @Test
    public void movesThroughFailuresAndRepairsWithoutLosingAPacket() {
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            Random random = new Random(seed);
            Network network = Networks.biconnected(10, 8, seed);
            Problem healthy = problem(network, 4, seed);
            Deployment now = Deployment.of(scheme(), healthy);
            for (int step = 0; step < 3; step++) {
                Network left = now.problem().network();
                List<Failure> singles = Failure.singles(left);
                Failure failure = singles.get(random.nextInt(singles.size()));
                Program reacted = now.program().with(now.react(failure));
                Deployment next = now.next(now.problem().without(failure));
                assertVerified(next);
                assertEquals(List.of(), changeover(left, healthy.streams(), failure, now.program(), reacted, seed));
                assertEquals(List.of(), changeover(left, healthy.streams(), failure, reacted, next.program(), seed));
                now = next;
            }
            Deployment repaired = now.next(healthy);
            assertEquals(
                    List.of(),
                    changeover(network, healthy.streams(), Failure.NONE, now.program(), repaired.program(), seed));
            for (int step = 0; step < MOST_STEPS && repaired.plan().isInterim(); step++) {
                repaired = repaired.next(healthy.without(Failure.NONE));
            }
            assertAllDelivered(repaired);
        }
    }

    private static String verdict(Deployment deployment, Report report) {
        Set<String> lines = new TreeSet<>();
        Iterables.concat(report.findings(true), report.partialLosses(true))
                .forEach(found -> lines.add(found.toString()));
        report.unavoidable().forEach((failure, names) -> lines.add(failure + " " + new TreeSet<>(names)));
        return report.counts() + " " + lines + " " + deployment.gaps(report);
    }

    /** Adds a stream, removes one, or lets a receiver join or leave a group. */
    private static void edit(List<StreamSpec> specs, Deque<StreamSpec> spare, Network network, Random random) {
        int i = random.nextInt(specs.size());
        StreamSpec spec = specs.get(i);
        int what = random.nextInt(spec.kind() == StreamKind.GROUP ? 5 : 2);
        if (what == 0) {
            specs.add(spare.remove());
        } else if (what == 1) {
            spare.add(specs.remove(i));
        } else {
            String host = network.hosts()
                    .get(random.nextInt(network.hosts().size()))
                    .ip()
                    .orElseThrow()
                    .toString();
            List<String> receivers = new ArrayList<>(spec.receivers());
            if (!receivers.remove(host) || receivers.isEmpty()) {
                receivers.add(host);
            }
            receivers.remove(spec.source());
            specs.set(
                    i,
                    StreamSpec.group(spec.name(), spec.address().orElseThrow().toString(), spec.source(), receivers));
        }
    }

    @Test
    public void afterAnySeriesOfEditsAndFailuresTheVerdictReachedStepByStepIsTheFullOne() {
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            Network whole = seed == 0 ? Networks.awkward(11, 6, seed) : Networks.biconnected(11, 7, seed);
            Deque<StreamSpec> spare = new ArrayDeque<>(
                    Workloads.random(whole, scheme().kind(), 30, seed).specs());
            List<StreamSpec> specs =
                    IntStream.range(0, 12).mapToObj(i -> spare.remove()).collect(toList());
            Network network = whole;
            Deployment now = null;
            for (int step = 0; step < 12; step++) {
                Failure failure = Failure.NONE;
                if (step == 4 || step == 7) {
                    failure = Failure.of(
                            network.cables().get(random.nextInt(network.cables().size())));
                } else if (step == 10) {
                    network = whole;
                } else {
                    edit(specs, spare, whole, random);
                }
                Problem problem = new Problem(
                        network.without(failure),
                        Resolution.of(Traffic.of(specs), whole).orThrow(),
                        settings());
                Deployment next = now == null ? Deployment.of(scheme(), problem) : now.next(problem);
                assertEquals(verdict(next, assertVerified(next)), verdict(next, next.verifySingles()));
                if (now != null) {
                    assertEquals(
                            List.of(),
                            changeover(
                                    network,
                                    problem.streams(),
                                    failure,
                                    now.program().with(now.react(failure)),
                                    next.program(),
                                    seed));
                }
                network = problem.network();
                now = next;
            }
        }
    }

    @Test
    public void theVerifiersShortcutChangesNoAnswer() {
        for (int seed = 1; seed <= 4; seed++) {
            Network network = Networks.awkward(14, 10, seed);
            Verifier verifier =
                    Deployment.of(scheme(), problem(network, 6, seed)).verifier();
            List<Failure> failures = Failure.singles(network);
            for (int i = 1; i < network.cables().size(); i++) {
                failures.add(Failure.of(network, network.cables().subList(i - 1, i + 1), List.of()));
            }
            assertSameAnswers(verifier, failures);
        }
    }

    /** Each patch is meant for another failure and lacks rules, so that packets go astray in every way. */
    @Test
    public void theVerifiersShortcutMissesNothingThatAWrongPatchDoes() {
        for (int seed = 1; seed <= 4; seed++) {
            Network network = Networks.awkward(14, 10, seed);
            Deployment deployment = Deployment.of(scheme(), problem(network, 6, seed));
            List<Failure> failures = Failure.singles(network);
            Random random = new Random(seed);
            Map<Failure, Program> patches = new HashMap<>();
            for (Failure failure : failures) {
                Failure other = failures.get(random.nextInt(failures.size()));
                Program patch = random.nextBoolean()
                        ? deployment.react(other).with(deployment.react(failure))
                        : deployment.next(deployment.problem().without(other)).program();
                List<Rule> rules = new ArrayList<>(patch.rules());
                rules.removeIf(rule -> random.nextInt(8) == 0);
                patches.put(failure, Program.of(rules, patch.groups()));
            }
            assertSameAnswers(
                    new Verifier(
                            network, deployment.problem().streams(), deployment.program(), patches::get, sendsTwice()),
                    failures);
        }
    }

    private static void assertSameAnswers(Verifier verifier, List<Failure> failures) {
        Report quick = verifier.verify(failures);
        Report full = verifier.verifyExhaustively(failures);
        assertEquals(full.counts(), quick.counts());
        assertEquals(full.findings(true).toString(), quick.findings(true).toString());
    }
}
