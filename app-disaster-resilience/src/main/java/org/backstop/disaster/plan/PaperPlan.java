package org.backstop.disaster.plan;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/**
 * The paper's SDN-FRRD: geography-aware backup routes for each pair in k routing configurations, and splicing by the
 * controller for whatever meets a second failure. Pairs that the previous plan had are taken over from it.
 */
public final class PaperPlan implements DisasterPlan {
    private final Problem problem;
    private final Options options;
    private final BackupRouter router;
    /** By source switch, receiver and chosen path. */
    private final Map<List<Object>, Optional<BackupRoutes>> byPair = new HashMap<>();

    private final Map<BackupRoutes, Integer> streamCounts = new LinkedHashMap<>();
    private final List<Gap> gaps;

    /** The previous plan may be null. */
    public PaperPlan(Problem problem, Options options, PaperPlan previous) {
        this.problem = problem;
        this.options = options;
        Network network = problem.network();
        boolean same = previous != null
                && previous.problem.settings().equals(problem.settings())
                && previous.problem.risks().equals(problem.risks())
                && previous.network().arcSlots() == network.arcSlots()
                && Routes.sameMap(previous.network(), network);
        this.router = same ? previous.router : new BackupRouter(network, problem.risks(), options);
        // Damage can raise the number needed, and must not stop the new plan that is to deal with it.
        if (tooFewConfigurations()
                && network.cables().size() == network.whole().cables().size()) {
            throw problem.settings()
                    .mistake("configurations", "0 or, for this network, at least " + router.configurations());
        }
        Map<List<Object>, Optional<BackupRoutes>> before = same ? previous.byPair : Map.of();
        for (Stream stream : problem.streams()) {
            if (!Routes.isLocal(stream)) {
                byPair.computeIfAbsent(
                                pair(stream), key -> before.containsKey(key) ? before.get(key) : router.route(stream))
                        .ifPresent(routes -> streamCounts.merge(routes, 1, Integer::sum));
            }
        }
        this.gaps = OneWayGaps.find(
                problem,
                stream -> routes(stream).map(BackupRoutes::primary).orElse(List.of()),
                (stream, failure) -> routes(stream)
                        .flatMap(routes -> routes.bySwitches(failure))
                        .isPresent());
    }

    private boolean tooFewConfigurations() {
        return options.configurations > 0 && router.configurations() > options.configurations;
    }

    private static List<Object> pair(Stream stream) {
        return List.of(Routes.source(stream), Routes.receiver(stream), stream.path());
    }

    public Network network() {
        return problem.network();
    }

    public List<Stream> streams() {
        return problem.streams();
    }

    public Set<BackupRoutes> pairs() {
        return Collections.unmodifiableSet(streamCounts.keySet());
    }

    /** Empty if the stream's ends share a switch, or no path joins them. */
    public Optional<BackupRoutes> routes(Stream stream) {
        return byPair.getOrDefault(pair(stream), Optional.empty());
    }

    /** Whether none of the failures that are verified with the plan can take a splice. */
    public boolean splicesOnlyInDisasters() {
        return gaps.isEmpty() && problem.risks().isEmpty();
    }

    /** New ways for the pairs that the switches cannot recover alone, without waiting for their packets. */
    public List<Splice> splice(Failure failure) {
        if (gaps.isEmpty() && Routes.isSingle(network(), failure)) {
            return List.of();
        }
        Reachability reachability = new Reachability(network(), failure);
        Map<BackupRoutes, List<Arc>> recovered = new HashMap<>();
        List<BackupRoutes> stuck = new ArrayList<>();
        for (BackupRoutes routes : pairs()) {
            if (Routes.isCut(routes.primary(), failure)) {
                Optional<List<Arc>> way = routes.bySwitches(failure);
                if (way.isPresent()) {
                    recovered.put(routes, way.get());
                } else if (connected(routes, reachability)) {
                    stuck.add(routes);
                }
            }
        }
        if (stuck.isEmpty()) {
            return List.of();
        }
        Splicer splicer = new Splicer(network().without(failure), options);
        recovered.forEach((routes, way) -> splicer.count(way, streamCounts.get(routes)));
        List<Splice> splices = new ArrayList<>();
        stuck.forEach(routes -> splicer.splice(routes, streamCounts.get(routes)).ifPresent(splices::add));
        return splices;
    }

    private static boolean connected(BackupRoutes routes, Reachability reachability) {
        return reachability.connects(
                routes.primary().get(0).src(), routes.receiver().attachment());
    }

    @Override
    public List<Gap> gaps() {
        return gaps;
    }

    @Override
    public Map<String, Object> summary() {
        return ImmutableMap.of("strategy", "paper", "configurations", router.configurations(), "pairs", pairs().size());
    }

    @Override
    public Set<Arc> backups(Stream stream) {
        Set<Arc> arcs = new LinkedHashSet<>();
        routes(stream).ifPresent(routes -> {
            routes.arcs().forEach(arcs::add);
            routes.primary().forEach(arcs::remove);
        });
        return arcs;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(Routes.ignoredPaths(problem));
        Optional<Atlas> atlas = Atlas.find(network());
        atlas.flatMap(Atlas::notice).ifPresent(notes::add);
        if (atlas.isEmpty() && options.geography) {
            notes.add("no switch has a position, so backup routes ignore geography");
        }
        if (tooFewConfigurations()) {
            notes.add("the damaged network needs " + router.configurations() + " configurations, more than were set");
        }
        return notes;
    }
}
