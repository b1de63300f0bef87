package org.backstop.core.impl.run;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Reservations;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Report;
import org.onosproject.core.GroupId;

/** A deployment that has kept its word under every single failure. */
final class Verified {
    final Deployment deployment;
    final Situation situation;
    final long startNanos;
    final Map<String, Stream> streams;
    /** By the stream as it was asked for, why it is left out, or left as it was. */
    final Map<Stream, String> refused;

    final Tolerance tolerance;

    private final Supplier<Map<String, List<String>>> exposures;

    private Verified(Deployment deployment, Situation situation, long startNanos, Map<Stream, String> refused) {
        Report report = deployment.verifySingles();
        this.refused = refused;
        this.tolerance = new Tolerance(deployment);
        this.deployment = deployment;
        this.situation = situation;
        this.startNanos = startNanos;
        this.streams = Maps.uniqueIndex(deployment.problem().streams(), Stream::name);
        List<Gap> gaps = deployment.gaps(report);
        Map<Failure, Set<String>> unavoidable = report.unavoidable();
        this.exposures = Suppliers.memoize(() -> findExposures(gaps, unavoidable));
    }

    /** Plans, compiles and verifies; throws {@link BadInputException} if there is no Program fit to install. */
    static Verified plan(
            Scheme<?> scheme,
            Situation situation,
            Verified previous,
            boolean afresh,
            Admission admission,
            Predicate<GroupId> blockedGroups) {
        long start = System.nanoTime();
        Deployment running = previous == null ? null : previous.deployment;
        boolean keeps = running != null && !afresh && !situation.streams.isEmpty();
        boolean same = keeps
                && previous.situation.sameProblem(situation)
                && previous.refused.isEmpty()
                && !running.plan().isInterim();
        Problem problem = same
                ? running.problem()
                : situation.problem().with(keeps ? running.problem().reservations() : Reservations.NONE);
        Program inherited = previous != null && previous.situation.displaced.equals(situation.displaced)
                ? running.program()
                : Program.recalling(situation.layout, situation.displaced);
        BiFunction<Problem, Deployment, Deployment> deploy = (wanted, before) -> checked(
                before == running
                        ? Deployment.of(
                                scheme,
                                wanted,
                                situation.layout,
                                situation.instrument,
                                afresh ? null : before,
                                inherited,
                                blockedGroups)
                        : Deployment.of(scheme, wanted, situation.layout, situation.instrument, before, blockedGroups));
        boolean urgent =
                previous != null && !situation.avoidedIn(previous.network()).isEmpty();
        Deployment deployment = admission.admit(problem, running, urgent, deploy, blockedGroups);
        return new Verified(deployment, situation, start, admission.refused());
    }

    private static Deployment checked(Deployment deployment) {
        List<Finding> broken = deployment.broken(deployment.verifySingles());
        if (!broken.isEmpty()) {
            throw new BadInputException(
                    "the plan failed verification with " + broken.size() + " findings, the first: " + broken.get(0));
        }
        return deployment;
    }

    Network network() {
        return deployment.problem().network();
    }

    /**
     * The patch for what has failed since the plan was made. That for a single failure was verified with the plan. Any
     * other is verified now, and dropped if it is unsafe or serves fewer streams than the switches do alone.
     */
    Reaction react(Situation now) {
        Reaction own = schemesReaction(now);
        List<Stream> rehomed = rehomed(now);
        Program patch = deployment.rehome(rehomed, own.failure, own.patch);
        return new Reaction(
                own.failure, own.patch.with(patch), own.complete && patch.isEmpty() == rehomed.isEmpty(), rehomed);
    }

    /** As they now are, the streams that were planned to a host's port that has gone down since. */
    List<Stream> rehomed(Situation now) {
        if (!now.health.hasHostPortDown() || now.health.network() != situation.health.network()) {
            return List.of();
        }
        return now.streams.stream()
                .filter(stream -> {
                    Stream planned = streams.get(stream.name());
                    return planned != null
                            && planned.spec().equals(stream.spec())
                            && !planned.receivers().equals(stream.receivers())
                            && planned.receivers().stream()
                                    .anyMatch(receiver -> now.health.isDown(receiver.location()));
                })
                .collect(toList());
    }

    private Reaction schemesReaction(Situation now) {
        Failure avoided = now.avoidedIn(network());
        Program patch = deployment.react(avoided);
        if (isPrepared(now)) {
            return new Reaction(
                    avoided, patch, deployment.plan().gaps().stream().noneMatch(gap -> gap.excuses(avoided)));
        }
        Failure down = now.downIn(network());
        List<Finding> with = deployment.verifier().verify(down, patch).findings(false);
        boolean harmful = !with.isEmpty()
                && !patch.isEmpty()
                && (with.stream().anyMatch(finding -> !finding.kind().isLoss())
                        || with.size()
                                > deployment
                                        .verifier()
                                        .verify(down, Program.EMPTY)
                                        .findings(false)
                                        .size());
        // Failover groups do not leave a link whose ports are up; only a new plan is sure to.
        return new Reaction(avoided, harmful ? Program.EMPTY : patch, with.isEmpty() && avoided.equals(down));
    }

    /** Whether the reaction was verified with the plan. */
    boolean isPrepared(Situation now) {
        Failure avoided = now.avoidedIn(network());
        boolean single = avoided.cables().size() == 1
                || (avoided.switches().size() == 1
                        && avoided.equals(Failure.of(
                                network(), avoided.switches().iterator().next())));
        return avoided.isEmpty() || (single && avoided.equals(now.downIn(network())));
    }

    /** Why a single failure would interrupt the stream, or how else the plan falls short for it. */
    List<String> exposures(String stream) {
        return exposures.get().getOrDefault(stream, List.of());
    }

    private Map<String, List<String>> findExposures(List<Gap> gaps, Map<Failure, Set<String>> unavoidable) {
        Map<String, List<String>> reasons = new HashMap<>();
        BiConsumer<String, String> add = (stream, reason) ->
                reasons.computeIfAbsent(stream, name -> new ArrayList<>()).add(reason);
        gaps.forEach(gap -> add.accept(gap.stream(), gap.reason()));
        Network network = network();
        for (Failure risk : deployment.problem().risks().all()) {
            unavoidable.getOrDefault(risk, Set.of()).forEach(name -> add.accept(name, "there is no way round " + risk));
        }
        Reachability healthy = new Reachability(network, Failure.NONE);
        unavoidable.forEach((failure, names) -> {
            Reachability left = new Reachability(network, failure);
            for (String name : names) {
                Switch source = streams.get(name).source().attachment();
                boolean inTransit = !failure.contains(source)
                        && streams.get(name).receivers().stream()
                                .map(Endpoint::attachment)
                                .anyMatch(at -> !failure.contains(at)
                                        && healthy.connects(source, at)
                                        && !left.connects(source, at));
                if (inTransit) {
                    add.accept(name, "there is no way round " + failure);
                }
            }
        });
        reasons.replaceAll((name, some) -> ImmutableSet.copyOf(some).asList());
        return reasons;
    }
}
