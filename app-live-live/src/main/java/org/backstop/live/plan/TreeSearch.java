package org.backstop.live.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.ShortestPaths;

/**
 * Looks for the best pair of trees, which is NP-hard. It grows a pair from the best two paths to one receiver, and then
 * reroutes a receiver or a whole tree for as long as that helps. It does so from several receivers, and from
 * {@link MaximallyRedundantTrees} if none of those pairs is as disjoint.
 */
final class TreeSearch {
    /** Starts times sinks times switches. It keeps the time for a large group on a large network in bounds. */
    private static final int EFFORT = 10_000;

    private static final int MOST_STARTS = 8;
    private static final int MOST_ROUNDS = 4;
    /** How many sets of risks the first way to a sink may be steered round. */
    private static final int MOST_DODGES = 16;

    private static final double RANK = 32;
    /** How much of its metric an installed arc costs. */
    private static final double INSTALLED_SHARE = 0.05;
    /** How much the whole network's latency counts against its whole metric, when a copy is late. */
    private static final List<Double> HASTE = List.of(1.0, 1000.0);

    private final Task task;
    private final double totalMetric;
    private final double totalLatency;
    /** The sinks' indexes, the farthest first: its ways pass near others, which then cost little. */
    private final List<Integer> order;

    /** By copy, the arcs to prefer because their rules may stay. */
    private final List<Set<Arc>> installed;

    TreeSearch(Task task, List<Set<Arc>> installed) {
        this.task = task;
        this.installed = installed;
        this.totalMetric = task.network.arcs().stream().mapToDouble(Arc::metric).sum();
        this.totalLatency = task.network.arcs().stream()
                .mapToDouble(arc -> arc.traits().latencyMs())
                .sum();
        ShortestPaths paths = ShortestPaths.from(task.network, List.of(task.root(0), task.root(1)), Arc::metric);
        ToDoubleFunction<Integer> distance = sink -> task.sinks.get(sink).allPorts().stream()
                .mapToDouble(port -> paths.distance(port.attachment()))
                .min()
                .orElseThrow();
        this.order = IntStream.range(0, task.sinks.size())
                .boxed()
                .filter(sink -> Double.isFinite(distance.applyAsDouble(sink)))
                .sorted(Comparator.comparingDouble(distance).reversed())
                .collect(toList());
    }

    /** The best pair that it finds, whatever is installed. */
    TreePair fresh() {
        TreePair best = startingAtReceivers(0);
        for (int i = 0; i < HASTE.size() && isLate(best.score()); i++) {
            best = best.or(startingAtReceivers(HASTE.get(i)));
        }
        if (best.score().get(Score.Term.SHARED) > 0) {
            TreePair safe = completed(MaximallyRedundantTrees.of(task));
            if (safe.score().get(Score.Term.SHARED) < best.score().get(Score.Term.SHARED)) {
                best = best.or(improved(safe));
            }
        }
        return best;
    }

    private boolean isLate(Score score) {
        return totalLatency > 0 && score.get(Score.Term.LATE_COPIES) > 0;
    }

    private double weight(Arc arc, double metric, double haste) {
        return haste == 0 ? metric : metric + haste * arc.traits().latencyMs() * totalMetric / totalLatency;
    }

    private TreePair startingAtReceivers(double haste) {
        DisjointPaths disjoint = new DisjointPaths(
                task, arc -> weight(arc, arc.metric(), haste) + (task.overloads(arc, 0, false) ? totalMetric : 0));
        int affordable = EFFORT / task.sinks.size() / task.network.switches().size();
        TreePair best = TreePair.empty(task);
        for (int sink : Iterables.limit(order, Math.max(1, Math.min(MOST_STARTS, affordable)))) {
            best = best.or(improved(completed(TreePair.empty(task).with(sink, disjoint.to(task.sinks.get(sink))))));
        }
        return best;
    }

    private TreePair improved(TreePair start) {
        TreePair best = start;
        TreePair before = null;
        for (int round = 0; round < MOST_ROUNDS && best != before; round++) {
            before = best;
            for (int sink : order) {
                best = best.or(completed(best.with(sink, 0, null).with(sink, 1, null), sink));
            }
            for (int copy : Task.COPIES) {
                best = best.or(rerouted(best, copy));
            }
        }
        return best;
    }

    /** With one tree made anew, and the other as it is. */
    TreePair rerouted(TreePair pair, int copy) {
        TreePair bare = pair.withTree(copy, TreePair.empty(task));
        return completed(bare, order).or(completed(bare, Lists.reverse(order)));
    }

    /** With new ways in one of the trees, for only those sinks whose ways break a promise. */
    TreePair untangled(TreePair pair) {
        TreePair best = pair;
        for (int copy : Task.COPIES) {
            TreePair pruned = pair;
            for (int sink : order) {
                if (!pair.receptions.get(sink).score.isFaultless()) {
                    pruned = pruned.with(sink, copy, null);
                }
            }
            best = best.or(completed(pruned));
        }
        return best;
    }

    /** With a way for every copy that lacks one and can have one. The other ways stay. */
    TreePair completed(TreePair pair) {
        return completed(pair, order);
    }

    private TreePair completed(TreePair pair, List<Integer> sinks) {
        TreePair grown = pair;
        for (int sink : sinks) {
            grown = completed(grown, sink);
        }
        return grown;
    }

    /**
     * Routes one copy and then the other, in both orders. If the first way leaves the second none that is clear of
     * its risks, it is steered round those, one more at a time.
     */
    private TreePair completed(TreePair pair, int sink) {
        TreePair best = pair;
        boolean bothFree = pair.way(sink, 0) == null && pair.way(sink, 1) == null;
        List<BitSet> dodges = Lists.newArrayList(new BitSet());
        for (int i = 0; i < Math.min(dodges.size(), MOST_DODGES) && (i == 0 || isEntangled(best, sink)); i++) {
            for (int first : Task.COPIES) {
                for (TreePair half : extensions(pair, sink, first, dodges.get(i))) {
                    best = best.or(half);
                    for (TreePair whole : extensions(half, sink, 1 - first, new BitSet())) {
                        best = best.or(whole);
                        if (bothFree && isEntangled(whole, sink)) {
                            widen(dodges, dodges.get(i), task.hazards.risksOn(half.way(sink, first)));
                        }
                    }
                }
            }
        }
        return best;
    }

    private static boolean isEntangled(TreePair pair, int sink) {
        Reception reception = pair.receptions.get(sink);
        return !reception.avoidableRisks.isEmpty() || !reception.avoidableSingles.isEmpty();
    }

    private static void widen(List<BitSet> dodges, BitSet dodged, BitSet risks) {
        risks.stream().forEach(risk -> {
            BitSet wider = (BitSet) dodged.clone();
            wider.set(risk);
            if (!dodges.contains(wider)) {
                dodges.add(wider);
            }
        });
    }

    /**
     * The pair with a way for that copy, to each port in turn; nothing if it has one or can have none.
     *
     * @param dodged the numbers of risks to keep clear of, beside those of the other way
     */
    private List<TreePair> extensions(TreePair pair, int sink, int copy, BitSet dodged) {
        if (pair.way(sink, copy) != null || task.sinks.get(sink).ports(copy).isEmpty()) {
            return List.of();
        }
        BitSet risks = (BitSet) dodged.clone();
        Optional.ofNullable(pair.way(sink, 1 - copy)).map(task.hazards::risksOn).ifPresent(risks::or);
        for (int r = risks.nextSetBit(0); r >= 0; r = risks.nextSetBit(r + 1)) {
            risks.set(r, task.isAvoidable(task.hazards.risk(r), task.sinks.get(sink)));
        }
        List<TreePair> found = extensions(pair, sink, copy, risks, 0);
        for (double haste : HASTE) {
            if (found.stream().anyMatch(tried -> isLate(tried.receptions.get(sink).score))) {
                found.addAll(extensions(pair, sink, copy, risks, haste));
            }
        }
        return found;
    }

    private List<TreePair> extensions(TreePair pair, int sink, int copy, BitSet risks, double haste) {
        Arc[] entries = pair.entries(copy);
        BitSet otherSwitches = new BitSet();
        BitSet otherCables = new BitSet();
        Way other = pair.way(sink, 1 - copy);
        otherSwitches.set(task.root(1 - copy).index());
        for (Arc arc : other == null ? List.<Arc>of() : other.arcs()) {
            otherSwitches.set(arc.dst().index());
            otherCables.set(arc.cable().index());
        }
        // Each of these outweighs any likely sum of those before it, as in the score.
        double overload = 2 * totalMetric * (1 + haste);
        double risky = overload * RANK;
        double sharing = risky * RANK;
        List<Arc> fixed = task.fixedPath(copy);
        ShortestPaths paths = ShortestPaths.from(task.network, task.root(copy), arc -> {
            Arc entry = entries[arc.dst().index()];
            if ((entry != null && entry.index() != arc.index()) || !(fixed.isEmpty() || fixed.contains(arc))) {
                return Double.POSITIVE_INFINITY;
            }
            int shared = (otherSwitches.get(arc.dst().index()) ? 1 : 0)
                    + (otherCables.get(arc.cable().index()) ? 1 : 0);
            double metric = arc.metric() * (installed.get(copy).contains(arc) ? INSTALLED_SHARE : 1);
            return weight(arc, entry == null ? metric : 0, haste)
                    + (entry == null && task.overloads(arc, copy, false) ? overload : 0)
                    + task.hazards.count(risks, arc) * risky
                    + shared * sharing;
        });
        List<TreePair> found = new ArrayList<>();
        for (Endpoint port : task.sinks.get(sink).ports(copy)) {
            if (paths.reaches(port.attachment())) {
                found.add(pair.with(sink, copy, new Way(task.root(copy), paths.path(port.attachment()), port)));
            }
        }
        return found;
    }
}
