package org.backstop.core.scheme;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

import com.google.common.collect.Maps;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Edge;
import org.backstop.core.net.Failure;
import org.backstop.core.program.Layout;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Report;

/** Holds a deployment's verification against what it admits: which findings expose a stream, and which block it all. */
final class Gaps {
    /** Those of the plan and the edge. */
    final List<Gap> known;

    private final Problem problem;
    private final Layout layout;
    private final Plan plan;
    /** Null for a scheme that writes its own. */
    private final Edge edge;

    Gaps(Scheme<?> scheme, Problem problem, Layout layout, Plan plan, Edge edge) {
        this.problem = problem;
        this.layout = layout;
        this.plan = plan;
        this.edge = edge;
        this.known = admittedBy(scheme);
    }

    private List<Gap> admittedBy(Scheme<?> scheme) {
        List<Gap> all = new ArrayList<>(plan.gaps());
        if (edge != null) {
            edge.uncarried().forEach((stream, why) -> all.add(Gap.unserved(stream, why)));
        }
        problem.streams().forEach(stream -> stream.caveats().forEach(why -> all.add(Gap.degraded(stream, why))));
        problem.streams().stream()
                .filter(stream -> !plan.sendsTwice() && stream.spec().twin().isPresent())
                .forEach(stream -> all.add(Gap.degraded(stream, scheme.name() + " does not keep twins apart")));
        return List.copyOf(all);
    }

    List<Gap> with(Report report) {
        List<Gap> all = new ArrayList<>(known);
        all.addAll(underRisks(report));
        Map<String, Finding> partial = new HashMap<>();
        unexcused(report.partialLosses(plan.recoversInSwitches()))
                .forEach(loss -> partial.putIfAbsent(loss.stream(), loss));
        for (Stream stream : problem.streams()) {
            int largest = layout.linkMtu() - report.addedBytes(stream.name());
            if (largest < layout.hostMtu()) {
                all.add(Gap.degraded(stream, oversize(stream, largest)));
            }
            Optional.ofNullable(partial.get(stream.name()))
                    .ifPresent(loss -> all.add(Gap.degraded(stream, "under " + loss.failure() + ", " + loss.detail())));
        }
        return all;
    }

    /**
     * A scheme need not survive a risk, nor know that it does not: what the verifier finds there exposes the stream.
     */
    private List<Gap> underRisks(Report report) {
        if (problem.risks().isEmpty()) {
            return List.of();
        }
        Map<String, Stream> streams = Maps.uniqueIndex(problem.streams(), Stream::name);
        Multimap<Failure, Finding> found =
                Multimaps.index(report.findings(plan.recoversInSwitches()), Finding::failure);
        List<Gap> named = new ArrayList<>();
        for (Failure risk : problem.risks().all()) {
            for (Finding finding : found.get(risk)) {
                String when =
                        finding.kind() == Finding.Kind.LOSS_UNTIL_REACTION ? ", until the controller reacts, " : ", ";
                Optional.ofNullable(streams.get(finding.stream()))
                        .ifPresent(
                                stream -> named.add(Gap.degraded(stream, "under " + risk + when + finding.detail())));
            }
        }
        return named;
    }

    private String oversize(Stream stream, int largest) {
        int added = layout.linkMtu() - largest;
        Optional<String> way = Optional.ofNullable(edge).flatMap(own -> own.wayToAddNothing(stream));
        return "only packets of up to " + largest + " bytes are safe, and hostMtu is " + layout.hostMtu()
                + ": linkMtu is "
                + layout.linkMtu() + (added == 0 ? "" : " and labels add " + added + " bytes")
                + "; raise the links' MTU and linkMtu to "
                + (layout.hostMtu() + added)
                + way.map(text -> " (" + text + ")").orElse("");
    }

    List<Finding> broken(Report report) {
        List<Finding> found = unexcused(report.findings(plan.recoversInSwitches()));
        if (!problem.risks().isEmpty()) {
            Set<Failure> risks = new HashSet<>(problem.risks().all());
            Failure.singles(problem.network()).forEach(risks::remove);
            found.removeIf(finding ->
                    risks.contains(finding.failure()) && !finding.stream().isEmpty());
        }
        return found;
    }

    private List<Finding> unexcused(List<Finding> findings) {
        Map<String, List<Gap>> byStream = known.stream().collect(groupingBy(Gap::stream));
        return findings.stream()
                .filter(finding -> !finding.kind().isLoss()
                        || finding.receivers()
                                .anyMatch(receiver -> byStream.getOrDefault(finding.stream(), List.of()).stream()
                                        .noneMatch(gap -> gap.excuses(finding.failure(), receiver))))
                .collect(toCollection(ArrayList::new));
    }
}
