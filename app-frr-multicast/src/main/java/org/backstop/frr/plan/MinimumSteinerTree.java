package org.backstop.frr.plan;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * The minimum Steiner tree by the dynamic program of Dreyfus and Wagner, with Dijkstra's algorithm for its path step.
 * For k terminals it takes O(3^k n + 2^k m log n) time and O(2^k n) space. Partial trees that cost as much as the
 * {@link AugmentedSteinerTree} are dropped, which keeps the search near the terminals.
 */
final class MinimumSteinerTree implements SteinerAlgorithm {
    static final int MOST_TERMINALS = 14;

    @Override
    public Set<Cable> connect(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight) {
        checkArgument(terminals.size() <= MOST_TERMINALS, "%s terminals", terminals.size());
        Set<Cable> known = AugmentedSteinerTree.growFrom(terminals.get(0), network, terminals, weight);
        if (terminals.size() <= 2) {
            return known;
        }
        double bound = AugmentedSteinerTree.cost(known, weight);
        Set<Cable> better = new Search(network, terminals, weight, bound).run();
        if (better.isEmpty()) {
            return known;
        }
        // Partial trees may overlap in cables that cost nothing; paths within their union are a tree for certain.
        return new SingleNeighborSpt()
                .connect(network, terminals, arc -> better.contains(arc.cable()) ? 1 : Double.POSITIVE_INFINITY);
    }

    /** The tables are indexed by a set of terminals other than the last, then by a switch to be joined to them. */
    private static final class Search {
        private final Network network;
        private final List<Switch> terminals;
        private final ToDoubleFunction<Arc> weight;
        private final double bound;
        private final double[][] cost;

        /** The arc by which the tree comes to the switch; null where it branches or starts there. */
        private final Arc[][] via;

        /** The terminals of one branch. */
        private final int[][] branch;

        Search(Network network, List<Switch> terminals, ToDoubleFunction<Arc> weight, double bound) {
            this.network = network;
            this.terminals = terminals;
            this.weight = weight;
            this.bound = bound;
            int sets = 1 << (terminals.size() - 1);
            int size = network.switches().size();
            this.cost = new double[sets][size];
            this.via = new Arc[sets][size];
            this.branch = new int[sets][size];
        }

        /** Empty if no tree costs less than the bound. */
        Set<Cable> run() {
            for (int set = 1; set < cost.length; set++) {
                Arrays.fill(cost[set], bound);
                if (Integer.bitCount(set) == 1) {
                    cost[set][terminals.get(Integer.numberOfTrailingZeros(set)).index()] = 0;
                }
                merge(set);
                extend(set);
            }
            Set<Cable> cables = new HashSet<>();
            collect(cost.length - 1, Iterables.getLast(terminals).index(), cables);
            return cables;
        }

        private void merge(int set) {
            for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
                for (int at = 0; at < cost[set].length; at++) {
                    double both = cost[part][at] + cost[set ^ part][at];
                    if (both < cost[set][at]) {
                        cost[set][at] = both;
                        branch[set][at] = part;
                    }
                }
            }
        }

        private void extend(int set) {
            double[] best = cost[set];
            PriorityQueue<Map.Entry<Switch, Double>> queue = new PriorityQueue<>(Map.Entry.comparingByValue());
            for (Switch at : network.switches()) {
                if (best[at.index()] < bound) {
                    queue.add(Map.entry(at, best[at.index()]));
                }
            }
            while (!queue.isEmpty()) {
                Map.Entry<Switch, Double> near = queue.remove();
                if (near.getValue() > best[near.getKey().index()]) {
                    continue;
                }
                for (Arc arc : network.arcsFrom(near.getKey())) {
                    double longer = near.getValue() + weight.applyAsDouble(arc);
                    if (longer < best[arc.dst().index()]) {
                        best[arc.dst().index()] = longer;
                        via[set][arc.dst().index()] = arc;
                        queue.add(Map.entry(arc.dst(), longer));
                    }
                }
            }
        }

        private void collect(int set, int end, Set<Cable> cables) {
            int at = end;
            for (Arc arc = via[set][at]; arc != null; arc = via[set][at]) {
                cables.add(arc.cable());
                at = arc.src().index();
            }
            if (branch[set][at] != 0) {
                collect(branch[set][at], at, cables);
                collect(set ^ branch[set][at], at, cables);
            }
        }
    }
}
