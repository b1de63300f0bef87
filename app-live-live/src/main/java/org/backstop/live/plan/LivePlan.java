package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/** The trees of all streams. */
public final class LivePlan implements Plan {
    private final Problem problem;
    private final ImmutableMap<String, StreamPlan> streams;

    LivePlan(Problem problem, List<StreamPlan> streams) {
        this.problem = problem;
        this.streams = Maps.uniqueIndex(streams, plan -> plan.stream().name());
    }

    public Problem problem() {
        return problem;
    }

    /** In the order of the problem's. */
    public List<StreamPlan> streams() {
        return streams.values().asList();
    }

    /** That of the stream of that name. */
    public Optional<StreamPlan> of(String stream) {
        return Optional.ofNullable(streams.get(stream));
    }

    @Override
    public boolean recoversInSwitches() {
        return true;
    }

    @Override
    public boolean sendsTwice() {
        return true;
    }

    @Override
    public Stream asCarried(Stream stream) {
        return of(stream.name())
                .map(StreamPlan::stream)
                .filter(own -> own.twin().isEmpty() && stream.twin().isPresent())
                .orElse(stream);
    }

    @Override
    public boolean isInterim() {
        return streams().stream().anyMatch(StreamPlan::isInterim);
    }

    @Override
    public Map<String, Object> summary() {
        List<Tree> trees =
                streams().stream().flatMap(plan -> plan.trees().stream()).collect(toList());
        return ImmutableMap.of(
                "trees", trees.size(),
                "cost", trees.stream().mapToDouble(Tree::cost).sum(),
                "largestSkewMs",
                        streams().stream()
                                .flatMap(plan -> plan.receptions().stream())
                                .mapToDouble(Reception::skewMs)
                                .max()
                                .orElse(0));
    }

    /** None: both trees carry packets all the time. */
    @Override
    public Set<Arc> backups(Stream stream) {
        return Set.of();
    }

    @Override
    public List<Gap> gaps() {
        return streams().stream().flatMap(plan -> plan.gaps().stream()).collect(toList());
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (!streams.isEmpty()) {
            notes.add("Receivers get every packet twice and must drop the second copy."
                    + " PRP, SMPTE ST 2022-7 and TCP do; plain UDP does not.");
        }
        return notes;
    }
}
