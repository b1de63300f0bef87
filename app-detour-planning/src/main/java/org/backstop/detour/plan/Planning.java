package org.backstop.detour.plan;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/**
 * One run from a problem to a plan. It decides what is kept of the previous plan: everything while nothing but the
 * traffic changes, whatever survives when links are lost, and nothing once links come back or the settings change, so
 * that traffic returns to its best paths.
 */
public final class Planning {
    private final Problem problem;
    private final Options options;
    private final Graph graph;
    private final BackupSearch search;
    private final DemandSolver solver;
    private final DetourPlan previous;
    private final boolean unchanged;
    /** By arc of the previous plan, its index now or -1. */
    private final int[] moved;

    private final boolean keeps;
    private final LoadedPlan loaded;
    private final List<Entry> entries = new ArrayList<>();

    /** A stream on its way to a routing. */
    private static final class Entry {
        Stream stream;
        Routing old;
        /** The old paths, as far as they still exist. */
        Paths held;
        /** The paths to stay on, as far as they still exist. */
        Paths wish;

        int[] primary;
        Demand demand;
        Choice ideal;
    }

    private Planning(Problem problem, DetourPlan previous) {
        this.problem = problem;
        this.options = new Options(problem.settings());
        this.graph = new Graph(problem.network(), options);
        this.search = new BackupSearch(graph);
        this.solver = new DemandSolver(graph, options.weights(), search);
        this.previous = previous;
        boolean alike = previous != null && options.plansLike(previous.options());
        this.unchanged = alike && previous.network().sameTopology(graph.network);
        this.moved = previous == null || unchanged ? null : moved(previous.network());
        this.keeps = unchanged || (alike && hasOnlyLost(previous.network()));
        this.loaded = alike ? previous.loaded : LoadedPlan.decode(options.loadedPlan);
    }

    /**
     * Plans, with the exact solver if there is one and else with the fast planner.
     *
     * @throws BadInputException if a setting is wrong
     */
    public static DetourPlan plan(Problem problem, Optional<DetourPlan> previous, Optional<ExactSolver> exact) {
        return new Planning(problem, previous.orElse(null)).run(exact);
    }

    private int[] moved(Network before) {
        Map<Arc, Integer> now = Maps.toMap(graph.network.arcs(), Arc::index);
        int[] indexes = new int[before.arcSlots()];
        before.arcs().forEach(arc -> indexes[arc.index()] = now.getOrDefault(arc, -1));
        return indexes;
    }

    private boolean hasOnlyLost(Network before) {
        long same = before.arcs().stream()
                .filter(arc -> moved[arc.index()] >= 0)
                .filter(arc -> graph.arc(moved[arc.index()]).traits().equals(arc.traits()))
                .count();
        return same == graph.network.arcs().size();
    }

    private DetourPlan run(Optional<ExactSolver> exact) {
        problem.streams().forEach(stream -> entries.add(recall(stream)));
        placePrimaries();
        List<Demand> demands = new ArrayList<>(entries.size());
        List<Choice> ideals = new ArrayList<>(entries.size());
        int[][][] start = new int[entries.size()][][];
        BitSet open = new BitSet();
        for (int d = 0; d < start.length; d++) {
            Entry entry = entries.get(d);
            start[d] = prepare(entry);
            if (start[d] == null) {
                start[d] = entry.ideal.backups;
                open.set(d);
            }
            demands.add(entry.demand);
            ideals.add(entry.ideal);
        }
        Instance instance = new Instance(graph, options, demands);
        Optional<Solution> answer = exact.flatMap(milp -> milp.solve(instance));
        Solution solution = answer.filter(found -> found.fits)
                .orElseGet(() -> FastPlanner.solve(instance, search, ideals, start, open));
        Verdict verdict = new Verdict(graph, options, exact.isPresent(), answer.isPresent(), solution);
        int[][][] backups = solution.backups;
        if (!solution.fits) {
            Shortfall shortfall = new Shortfall(instance, search, ideals, backups, answer.isPresent());
            Admission admission = admit(instance, shortfall.attempt);
            backups = admission.backups;
            if (!admission.isComplete()) {
                verdict.fallShort(shortfall, demands, admission);
            }
        }
        int epoch = previous == null ? 0 : previous.epoch + 1;
        return new DetourPlan(graph, options, loaded, epoch, routings(backups, epoch), verdict);
    }

    private Entry recall(Stream stream) {
        Entry entry = new Entry();
        entry.stream = stream;
        Routing old = previous == null ? null : previous.routing(stream.name());
        if (old != null && old.stream().equals(stream)) {
            entry.old = old;
            entry.held = unchanged ? old.paths : old.paths.translate(moved);
        }
        entry.wish = keeps && entry.held != null ? entry.held : loaded.paths(graph, stream);
        return entry;
    }

    /** Those that stay first, then those that were carried before; and in each class given paths before free ones. */
    private void placePrimaries() {
        Primaries primaries = new Primaries(graph);
        List<Entry> waiting = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.wish == null) {
                waiting.add(entry);
            } else {
                entry.primary = entry.wish.primary;
                primaries.reserve(entry.primary, Demand.mbps(entry.stream, options));
            }
        }
        waiting.sort(Comparator.comparing((Entry entry) -> entry.old == null)
                .thenComparing(entry -> entry.stream.path().isEmpty()));
        waiting.forEach(entry -> entry.primary = primaries.place(entry.stream, Demand.mbps(entry.stream, options)));
        entries.removeIf(entry -> entry.primary == null);
    }

    /** Finds the entry's demand and ideal, and gives the backup paths to stay on if it has one for every fault. */
    private int[][] prepare(Entry entry) {
        boolean stays = entry.wish != null && entry.wish == entry.held;
        if (stays && unchanged) {
            entry.demand = entry.old.demand;
            entry.ideal = entry.old.ideal;
            return entry.old.complete ? entry.old.backups : null;
        }
        int[][] known = entry.wish == null ? null : entry.wish.byHop;
        entry.demand = Demand.of(graph, options, search, entry.stream, entry.primary, known);
        int[][] backups = entry.demand.byFault(graph, known);
        boolean complete = known != null && !Arrays.asList(backups).contains(null);
        if (complete && stays && backups.length == entry.old.backups.length) {
            // Losing links makes no demand cheaper, so the old bound still holds.
            entry.ideal = new Choice(backups, solver.cost(entry.demand, backups, Prices.FREE), entry.old.ideal.bound);
        } else {
            entry.ideal = solver.ideal(entry.demand);
        }
        return complete ? backups : null;
    }

    private Admission admit(Instance instance, int[][][] attempt) {
        BitSet owed = new BitSet();
        int[][][] held = new int[attempt.length][][];
        for (int d = 0; d < held.length; d++) {
            Entry entry = entries.get(d);
            owed.set(d, entry.old != null);
            boolean same = entry.held != null && Arrays.equals(entry.held.primary, entry.primary);
            held[d] = entry.demand.byFault(graph, same ? entry.held.byHop : null);
        }
        return new Admission(instance, search, owed, held, attempt);
    }

    private List<Routing> routings(int[][][] backups, int epoch) {
        List<Routing> routings = new ArrayList<>(backups.length);
        for (int d = 0; d < backups.length; d++) {
            Entry entry = entries.get(d);
            if (entry.old != null && entry.old.backups == backups[d]) {
                routings.add(entry.old);
            } else if (backups[d] != null) {
                boolean same = new Paths(entry.primary, entry.demand.byHop(backups[d])).sameAs(entry.held);
                routings.add(new Routing(entry.demand, backups[d], entry.ideal, same ? entry.old.epoch() : epoch));
            }
        }
        return routings;
    }
}
