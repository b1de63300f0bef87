package org.backstop.disaster.plan;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;
import org.backstop.disaster.plan.SinkTrees.Change;

/**
 * The default strategy: a tree to each receiver, a shortest detour round every single failure and risk, and at any
 * further failure a walk round the rim of the damage.
 *
 * <p>The walk is face routing. A packet that is stuck keeps one hand on the wall of the face that the damage has opened
 * until it meets a switch nearer to its receiver. In a planar network there is such a switch on that wall whenever any
 * path is left, however many links and switches have failed.
 *
 * <p>Planning takes one shortest-path search per receiver and one local search per switch on a primary path. A receiver
 * whose sources have not changed is taken over from the previous plan.
 */
public final class RimPlan implements DisasterPlan {
    private final Problem problem;
    private final Options options;
    private final Rims rims;
    private final List<Gap> gaps;
    /** For the routes that this plan has moved. A plan need not get installed, so versions are taken in turn. */
    private final int version;
    /** By receiver, chosen path and owner; a stream with a path or a tag of its own cannot share a tree. */
    private final Map<List<Object>, Destination> destinations = new LinkedHashMap<>();

    private final Map<String, Destination> byStream = new HashMap<>();

    /** The previous plan may be null. */
    public RimPlan(Problem problem, Options options, RimPlan previous) {
        this.problem = problem;
        this.options = options;
        Network network = problem.network();
        boolean sameDrawing =
                previous != null && Routes.sameMap(previous.rims.embedding().network(), network.whole());
        Change links = sameDrawing ? SinkTrees.between(previous.network(), network) : Change.OTHER;
        this.rims = links == Change.NONE
                ? previous.rims
                : new Rims(network, sameDrawing ? previous.rims.embedding() : new Embedding(network.whole()));
        Change change = sameDrawing && previous.options.maxStretch == options.maxStretch ? links : Change.OTHER;
        int last = previous == null ? 0 : previous.version;
        this.version = change == Change.NONE || change == Change.OTHER ? last : last % (Numbering.VERSIONS - 1) + 1;
        planDestinations(
                new SinkTrees(network, options, rims, change, version),
                previous == null ? Map.of() : previous.destinations,
                change == Change.NONE && previous.problem.risks().equals(problem.risks()));
        this.gaps = OneWayGaps.find(problem, this::primary, this::detourSurvives);
    }

    /** The flag says whether a destination holds as long as its sources do. */
    private void planDestinations(SinkTrees layer, Map<List<Object>, Destination> before, boolean reusable) {
        Map<List<Object>, List<Stream>> groups = problem.streams().stream()
                .filter(stream -> !Routes.isLocal(stream))
                .collect(groupingBy(
                        stream -> List.<Object>of(
                                Routes.receiver(stream).location(),
                                stream.destinationMac(),
                                stream.path(),
                                problem.sharedTags().owner(stream)),
                        LinkedHashMap::new,
                        toList()));
        Map<List<Object>, SinkTree> trees = layer.lay(groups, before);
        groups.forEach((key, streams) -> {
            SinkTree tree = trees.get(key);
            streams.removeIf(stream -> !tree.reaches(Routes.source(stream)));
            SortedSet<Switch> sources = new TreeSet<>(Lists.transform(streams, Routes::source));
            if (!sources.isEmpty()) {
                Destination old = reusable ? before.get(key) : null;
                Destination destination = old != null && old.sources().equals(sources)
                        ? old
                        : new Destination(streams.get(0), tree, sources, rims, problem.risks());
                destinations.put(key, destination);
                streams.forEach(stream -> byStream.put(stream.name(), destination));
            }
        });
    }

    public Network network() {
        return problem.network();
    }

    public List<Stream> streams() {
        return problem.streams();
    }

    public Rims rims() {
        return rims;
    }

    public Collection<Destination> destinations() {
        return Collections.unmodifiableCollection(destinations.values());
    }

    /** Empty if the stream's ends share a switch, or no path joins them. */
    public Optional<Destination> destination(Stream stream) {
        return Optional.ofNullable(byStream.get(stream.name()));
    }

    /** Whether a walking packet could still arrive from that switch. No other switch needs rules. */
    public boolean serves(Switch at) {
        return destinations.values().stream()
                .anyMatch(destination -> destination.tree().reaches(at));
    }

    private List<Arc> primary(Stream stream) {
        return destination(stream)
                .map(to -> to.tree().path(Routes.source(stream)))
                .orElse(List.of());
    }

    /** The failure must cut the stream's primary path. */
    private boolean detourSurvives(Stream stream, Failure failure) {
        Switch stuck = Iterables.find(primary(stream), failure::contains).src();
        List<Arc> way = byStream.get(stream.name()).backup(stuck);
        return !way.isEmpty() && !Routes.isCut(way, failure);
    }

    /**
     * New paths for the streams that a failure cuts and that can still be joined: within {@code maxStretch} of the
     * shortest, and away from the busiest switches. At most three shortest-path searches per stream.
     */
    public Map<Stream, Tunnel> reroute(Failure failure) {
        Network left = network().without(failure);
        Reachability reachability = new Reachability(network(), failure);
        Loads loads = new Loads(left, options.maxStretch);
        List<Stream> cut = new ArrayList<>();
        for (Stream stream : streams()) {
            List<Arc> path = primary(stream);
            if (!Routes.isCut(path, failure)) {
                loads.add(path, 1);
            } else if (reachability.connects(Routes.source(stream), Routes.target(stream))) {
                cut.add(stream);
            }
        }
        // All start on shortest paths, so that the first to choose already sees where it will get crowded.
        Map<Switch, ShortestPaths> shortest = Maps.toMap(
                ImmutableSet.copyOf(Lists.transform(cut, Routes::target)),
                to -> ShortestPaths.to(left, to, Arc::metric));
        cut.forEach(stream -> loads.add(shortest.get(Routes.target(stream)).path(Routes.source(stream)), 1));
        Map<Stream, Tunnel> routes = new LinkedHashMap<>();
        for (Stream stream : cut) {
            Switch source = Routes.source(stream);
            ShortestPaths direct = shortest.get(Routes.target(stream));
            loads.add(direct.path(source), -1);
            List<Arc> path = loads.balanced(Routes.target(stream), List.of(source), direct, Arc::metric)
                    .path(source);
            loads.add(path, 1);
            routes.put(stream, Tunnel.along(path));
        }
        return routes;
    }

    /** Whether the failure is that of one link or of one switch. */
    public boolean isSingle(Failure failure) {
        return Routes.isSingle(network(), failure);
    }

    /** Whether the failure takes the very links of a declared risk. */
    public boolean isRisk(Failure failure) {
        return problem.risks().all().stream().anyMatch(risk -> risk.cables().equals(failure.cables()));
    }

    /** The same for some of the streams, on shortest paths. No stream's path then depends on the others. */
    public Map<Stream, Tunnel> rerouteDirectly(Failure failure, List<Stream> some) {
        Map<Switch, ShortestPaths> shortest = new HashMap<>();
        Map<Stream, Tunnel> routes = new LinkedHashMap<>();
        for (Stream stream : Iterables.filter(some, one -> Routes.isCut(primary(one), failure))) {
            ShortestPaths paths = shortest.computeIfAbsent(
                    Routes.target(stream),
                    to -> ShortestPaths.to(
                            network(), to, arc -> failure.contains(arc) ? Double.POSITIVE_INFINITY : arc.metric()));
            if (paths.reaches(Routes.source(stream))) {
                routes.put(stream, Tunnel.along(paths.path(Routes.source(stream))));
            }
        }
        return routes;
    }

    @Override
    public Map<String, Object> summary() {
        return ImmutableMap.of(
                "strategy", "rim-walk",
                "destinations", destinations.size(),
                "signposts",
                        destinations().stream()
                                .mapToInt(to -> to.signposts().size())
                                .sum(),
                "crossingLinks", rims.embedding().crossingLinks());
    }

    @Override
    public Set<Arc> backups(Stream stream) {
        Set<Arc> arcs = new LinkedHashSet<>();
        List<Arc> primary = primary(stream);
        primary.forEach(arc -> arcs.addAll(byStream.get(stream.name()).backup(arc.src())));
        primary.forEach(arcs::remove);
        return arcs;
    }

    @Override
    public List<Gap> gaps() {
        return gaps;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(Routes.ignoredPaths(problem));
        Atlas.find(network()).flatMap(Atlas::notice).ifPresent(notes::add);
        return notes;
    }
}
