package org.backstop.detour.plan;

import com.google.common.collect.Maps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Stream;

/**
 * One run from a problem to a plan. It decides what is kept of the previous plan: everything while nothing but the
 * traffic changes, whatever survives when links are lost, and nothing once links come back or the settings or risks
 * change, so that traffic returns to its best paths.
 */
public final class Planning {
    private static final int MOST_OTHER_PRIMARIES = 4;

    private final Problem problem;
    private final Options options;
    private final Graph graph;
    private final BackupSearch search;
    private final DemandSolver solver;
    private final Primaries primaries;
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
        /** The paths to stay on, as far as they still exist: the old ones, or those of the loaded plan. */
        Paths wish;

        int[] primary;
        Demand demand;
        Choice ideal;
        /** A path for every fault. */
        int[][] start;
        /** Whether those paths are not all in use yet. */
        boolean open;
        /** Whether it has given up a risk for lack of room. */
        boolean cramped;

        boolean stays() {
            return wish != null && wish == held;
        }

        boolean isOnOldPrimary() {
            return held != null && Arrays.equals(held.primary, primary);
        }
    }

    private Planning(Problem problem, DetourPlan previous) {
        this.problem = problem;
        this.options = new Options(problem.settings());
        this.graph = new Graph(problem, options);
        this.primaries = new Primaries(graph);
        this.search = new BackupSearch(graph);
        this.solver = new DemandSolver(graph, options.weights(), search);
        this.previous = previous;
        boolean alike = previous != null
                && options.plansLike(previous.options())
                && previous.graph.risks.in(graph.network).equals(graph.risks);
        this.unchanged = alike && previous.network().sameTopology(graph.network);
        this.moved = previous == null || unchanged ? null : moved(previous.network());
        this.keeps = unchanged || (alike && graph.network.hasOnlyLostSince(previous.network()));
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

    private DetourPlan run(Optional<ExactSolver> exact) {
        problem.streams().forEach(stream -> entries.add(recall(stream)));
        placePrimaries();
        entries.forEach(this::prepare);
        return solve(exact, true);
    }

    private DetourPlan solve(Optional<ExactSolver> exact, boolean mayGiveUpRisks) {
        List<Demand> demands = new ArrayList<>(entries.size());
        List<Choice> ideals = new ArrayList<>(entries.size());
        int[][][] start = new int[entries.size()][][];
        BitSet open = new BitSet();
        for (int d = 0; d < start.length; d++) {
            Entry entry = entries.get(d);
            start[d] = entry.start;
            open.set(d, entry.open);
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
            if (mayGiveUpRisks && giveUpRisks(backups)) {
                return solve(exact, false);
            }
            if (!admission.isComplete()) {
                verdict.fallShort(shortfall, demands, admission);
            }
        }
        entries.stream().filter(entry -> entry.cramped).forEach(entry -> verdict.giveUpRisks(entry.stream));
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

    private double mbps(Entry entry) {
        return Demand.mbps(entry.stream, options);
    }

    /** Those that stay first, then those that were carried before; and in each class given paths before free ones. */
    private void placePrimaries() {
        List<Entry> waiting = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.wish == null) {
                waiting.add(entry);
            } else {
                entry.primary = entry.wish.primary;
                primaries.reserve(entry.primary, mbps(entry));
            }
        }
        waiting.sort(Comparator.comparing((Entry entry) -> entry.old == null)
                .thenComparing(entry -> entry.stream.path().isEmpty()));
        waiting.forEach(entry -> entry.primary = primaries.place(entry.stream, mbps(entry)));
        entries.removeIf(entry -> entry.primary == null);
    }

    /** Finds the entry's demand, its ideal, and the backup paths to start from. */
    private void prepare(Entry entry) {
        if (unchanged && entry.stays() && !entry.old.cramped) {
            entry.demand = entry.old.demand;
            entry.ideal = entry.old.ideal;
            entry.open = !entry.old.complete;
            entry.start = entry.open ? entry.ideal.backups : entry.old.backups;
            return;
        }
        entry.demand = Demand.of(
                graph, options, search, entry.stream, entry.primary, entry.wish == null ? null : entry.wish.byHop);
        if (entry.stream.path().isEmpty() && (entry.wish == null || (entry.stays() && !unchanged))) {
            dodgeRisks(entry);
        }
        int[][] backups = entry.demand.byFault(graph, entry.wish == null ? null : entry.wish.byHop);
        entry.open = entry.wish == null || Arrays.asList(backups).contains(null);
        if (!entry.open && entry.stays() && entry.demand.avoided() == entry.old.demand.avoided()) {
            // Losing links makes no demand cheaper while it has as much to avoid, so the old bound still holds.
            entry.ideal = new Choice(backups, solver.cost(entry.demand, backups, Prices.FREE), entry.old.ideal.bound);
        } else {
            entry.ideal = solver.ideal(entry.demand);
        }
        entry.start = entry.wish == null ? entry.ideal.backups : solver.complete(entry.demand, backups);
    }

    /** Where the detours cannot avoid a risk, a primary path that the risk does not cut needs none that does. */
    private void dodgeRisks(Entry entry) {
        List<Failure> missed = entry.demand.missedRisks(graph);
        int fewest = missed.size();
        Set<Failure> dodged = new HashSet<>();
        primaries.reserve(entry.primary, -mbps(entry));
        Deque<Failure> untried = new ArrayDeque<>(missed);
        for (int tries = 0; tries < MOST_OTHER_PRIMARIES && fewest > 0 && !untried.isEmpty(); tries++) {
            Failure risk = untried.pop();
            dodged.add(risk);
            int[] path = primaries.clearOf(dodged, entry.stream, mbps(entry));
            if (path == null) {
                dodged.remove(risk);
                continue;
            }
            Demand other = Demand.of(graph, options, search, entry.stream, path, null);
            untried = new ArrayDeque<>(other.missedRisks(graph));
            if (untried.size() < fewest) {
                fewest = untried.size();
                entry.primary = path;
                entry.demand = other;
                entry.wish = null;
            }
        }
        primaries.reserve(entry.primary, mbps(entry));
    }

    /** A detour round the link and switch alone is better than none. Tells whether any fault has become easier. */
    private boolean giveUpRisks(int[][][] admitted) {
        for (int d = 0; d < admitted.length; d++) {
            Entry entry = entries.get(d);
            List<Fault> faults = new ArrayList<>(entry.demand.faults);
            for (int f = 0; admitted[d] != null && f < faults.size(); f++) {
                if (admitted[d][f] == null && faults.get(f).hasRisks()) {
                    faults.set(f, faults.get(f).withoutRisks(graph, entry.primary));
                    entry.cramped = true;
                }
            }
            if (entry.cramped) {
                entry.demand = entry.demand.with(faults);
                entry.ideal = solver.ideal(entry.demand);
                entry.start = entry.ideal.backups;
                entry.open = true;
            }
        }
        return entries.stream().anyMatch(entry -> entry.cramped);
    }

    private Admission admit(Instance instance, int[][][] attempt) {
        BitSet owed = new BitSet();
        int[][][] held = new int[attempt.length][][];
        for (int d = 0; d < held.length; d++) {
            Entry entry = entries.get(d);
            owed.set(d, entry.old != null);
            held[d] = entry.demand.byFault(graph, entry.isOnOldPrimary() ? entry.held.byHop : null);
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
                int since = entry.isOnOldPrimary() ? entry.old.epoch() : epoch;
                routings.add(new Routing(entry.demand, backups[d], entry.ideal, entry.cramped, since));
            }
        }
        return routings;
    }
}
