package org.backstop.detour.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Joiner;
import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.backstop.core.edge.Edge;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Gap;
import org.backstop.core.scheme.Plan;
import org.backstop.core.text.Names;
import org.backstop.core.traffic.Stream;

/** Primary paths and their detours. Demands that are not connected, or for which there is no room, are left out. */
public final class DetourPlan implements Plan {
    private static final int MOST_NAMED = 5;

    final Graph graph;
    final LoadedPlan loaded;
    final int epoch;
    private final Options options;
    private final List<Routing> routings;
    private final Map<String, Routing> byName;
    private final Verdict verdict;
    private final Supplier<List<Gap>> gaps;
    private final Supplier<List<String>> notes = Suppliers.memoize(this::newNotes);
    private final Supplier<Map<String, Object>> summary = Suppliers.memoize(this::newSummary);
    private final Supplier<SetMultimap<Cable, Routing>> byCable = Suppliers.memoize(this::newIndex);

    DetourPlan(Graph graph, Options options, LoadedPlan loaded, int epoch, List<Routing> routings, Verdict verdict) {
        this.graph = graph;
        this.options = options;
        this.loaded = loaded;
        this.epoch = epoch;
        this.routings = Collections.unmodifiableList(routings);
        this.byName = Maps.newHashMapWithExpectedSize(routings.size());
        routings.forEach(routing -> byName.put(routing.stream().name(), routing));
        this.verdict = verdict;
        this.gaps = Suppliers.memoize(() -> List.copyOf(verdict.gaps(routings)));
    }

    public Network network() {
        return graph.network;
    }

    public Options options() {
        return options;
    }

    /** Whether every demand is carried and has all its detours, within capacity. */
    public boolean fits() {
        return verdict.fits();
    }

    public List<Routing> routings() {
        return routings;
    }

    /** Null for a stream that is not carried. */
    public Routing routing(String stream) {
        return byName.get(stream);
    }

    /** The demands whose primary path uses the cable. */
    public Set<Routing> crossing(Cable cable) {
        return byCable.get().get(cable);
    }

    public List<Arc> primary(Routing routing) {
        return graph.arcs(routing.demand.primary);
    }

    /** In the order of the hops; a hop may have none. */
    public List<Detour> detours(Routing routing) {
        List<Detour> detours = new ArrayList<>();
        for (int hop = 0; hop < routing.paths.byHop.length; hop++) {
            if (routing.paths.byHop[hop] != null) {
                detours.add(new Detour(graph, routing.demand, hop, routing.paths.byHop[hop]));
            }
        }
        return detours;
    }

    /** Whether the detour's reroute switch remembers the failure, so that later packets need not bounce. */
    public boolean isRemembered(Detour detour) {
        return couldRemember(detour) && detour.arcs().get(0).src().hasConntrack();
    }

    /** Whether it does so for this demand, of whose packets conntrack may see none. */
    public boolean isRemembered(Routing routing, Detour detour) {
        return Edge.canTrack(routing.stream()) && isRemembered(detour);
    }

    /** A packet that state sends onto a broken detour has to find its way back, which a one-way link would bar. */
    private boolean couldRemember(Detour detour) {
        return options.stateful()
                && detour.reroute() < detour.hop()
                && detour.arcs().stream().allMatch(arc -> arc.reverse().isPresent());
    }

    /** Each link's load without a failure and under its worst one, the fullest link first. */
    public List<LinkLoad> linkLoads() {
        Loads loads = instance().loads(backups());
        int[] worst = loads.worstScenarios();
        return network().arcs().stream()
                .map(arc -> new LinkLoad(graph, loads, arc, worst[arc.index()]))
                .sorted(Comparator.comparingDouble((LinkLoad load) -> -load.occupation())
                        .thenComparingDouble(load -> -load.worstMbps()))
                .collect(toList());
    }

    private Instance instance() {
        return new Instance(
                graph, options, routings.stream().map(routing -> routing.demand).collect(toList()));
    }

    private int[][][] backups() {
        return routings.stream().map(routing -> routing.backups).toArray(int[][][]::new);
    }

    private SetMultimap<Cable, Routing> newIndex() {
        ImmutableSetMultimap.Builder<Cable, Routing> index = ImmutableSetMultimap.builder();
        routings.forEach(routing -> primary(routing).forEach(arc -> index.put(arc.cable(), routing)));
        return index.build();
    }

    @Override
    public boolean recoversInSwitches() {
        return true;
    }

    @Override
    public Map<String, Object> summary() {
        return summary.get();
    }

    private Map<String, Object> newSummary() {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("model", Names.fold(options.model().name()).replace('_', '-'));
        verdict.summarise(instance(), backups(), figures);
        Statistics statistics = new Statistics(this);
        figures.put("demands", routings.size());
        figures.put("detours", statistics.growth().count());
        figures.put("meanGrowthPercent", statistics.growth().roundedMean());
        figures.put("maxGrowthPercent", Math.round(statistics.growth().max()));
        figures.put("meanReversePercent", statistics.reverse().roundedMean());
        if (statistics.occupation().count() > 0) {
            figures.put(
                    "maxOccupationPercent",
                    Figures.round(statistics.occupation().max()));
        }
        return Collections.unmodifiableMap(figures);
    }

    @Override
    public Set<Arc> backups(Stream stream) {
        Set<Arc> arcs = new LinkedHashSet<>();
        Routing routing = routing(stream.name());
        if (routing != null) {
            detours(routing).forEach(detour -> arcs.addAll(detour.arcs()));
            primary(routing).forEach(arcs::remove);
        }
        return arcs;
    }

    @Override
    public List<Gap> gaps() {
        return gaps.get();
    }

    @Override
    public List<String> notes() {
        return notes.get();
    }

    private static String some(Collection<?> names) {
        return Joiner.on(", ").join(Iterables.limit(names, MOST_NAMED))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }

    private List<String> newNotes() {
        List<String> all = verdict.notes();
        SortedSet<Switch> forgetful = new TreeSet<>();
        routings.stream()
                .filter(routing -> Edge.canTrack(routing.stream()))
                .flatMap(routing -> detours(routing).stream())
                .filter(detour -> couldRemember(detour) && !isRemembered(detour))
                .forEach(detour -> forgetful.add(detour.arcs().get(0).src()));
        if (!forgetful.isEmpty()) {
            all.add("Packets bounce back to " + some(forgetful)
                    + " until the controller reacts, because the driver offers no conntrack. For Open vSwitch 3, set"
                    + " \"driver\": \"ovs\" under devices/ID/basic in the network configuration and let the switch"
                    + " reconnect. For other switches, and in an ONOS cluster, set stateful to false.");
        }
        List<String> untracked = routings.stream()
                .filter(routing -> !Edge.canTrack(routing.stream())
                        && detours(routing).stream().anyMatch(this::couldRemember))
                .map(routing -> Names.quote(routing.stream().name()))
                .collect(toList());
        if (!untracked.isEmpty()) {
            all.add("Packets of " + some(untracked)
                    + " bounce back until the controller reacts, because conntrack is used for TCP"
                    + " and UDP over IPv4 only.");
        }
        if (loaded.size() > 0) {
            all.add(loaded.followers(this) + " of " + routings.size() + " demands follow the loaded plan.");
        }
        return List.copyOf(all);
    }
}
