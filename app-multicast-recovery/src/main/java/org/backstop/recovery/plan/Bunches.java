package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * The paper's algorithm (section 1.3.2.2), which is level two of Charikar et al., "Approximation algorithms for
 * directed Steiner problems". A bunch is a shortest path from the root to a hub, with shortest paths from there to some
 * terminals; the bunch that costs least per terminal is taken, until all terminals are covered. For s terminals it
 * takes s + 2 searches and O(n s^2) steps.
 */
public final class Bunches implements SteinerAlgorithm {
    @Override
    public Tree solve(SteinerProblem problem) {
        return new Run(problem, Arc::metric).tree();
    }

    @Override
    public List<Supplier<Tree>> recycle(SteinerProblem problem, Tree broken) {
        return List.of(() -> new Run(problem, arc -> broken.contains(arc) ? 0 : 1).tree());
    }

    private static final class Run {
        private final SteinerProblem problem;
        private final ToDoubleFunction<Arc> weight;
        private final ShortestPaths fromRoot;
        /** By hub, the paths to each terminal that is still uncovered, nearest first. */
        private final Map<Switch, List<ShortestPaths>> spokes = new LinkedHashMap<>();

        private final BitSet chosen = new BitSet();

        Run(SteinerProblem problem, ToDoubleFunction<Arc> weight) {
            Network network = problem.network();
            this.problem = problem;
            this.weight = problem.usable(weight);
            this.fromRoot = ShortestPaths.from(network, problem.root(), this.weight);
            List<ShortestPaths> toTerminals = problem.terminals().stream()
                    .filter(fromRoot::reaches)
                    .map(terminal -> ShortestPaths.to(network, terminal, this.weight))
                    .collect(toList());
            for (Switch hub : network.switches()) {
                List<ShortestPaths> sorted = new ArrayList<>(toTerminals);
                sorted.sort(Comparator.comparingDouble(paths -> paths.distance(hub)));
                spokes.put(hub, sorted);
            }
        }

        Tree tree() {
            while (!spokes.get(problem.root()).isEmpty()) {
                takeBestBunch();
            }
            // Bunches may cross each other, so their union is thinned to a tree.
            Network network = problem.network();
            ShortestPaths within = ShortestPaths.from(
                    network,
                    problem.root(),
                    arc -> chosen.get(arc.index()) ? weight.applyAsDouble(arc) : Double.POSITIVE_INFINITY);
            Arc[] parents = network.switches().stream()
                    .map(at -> within.via(at).orElse(null))
                    .toArray(Arc[]::new);
            Tree pruned = Forest.of(problem, new Tree(network, problem.root(), parents))
                    .toTree();
            return new DelayBound(problem).enforce(pruned);
        }

        private void takeBestBunch() {
            Switch bestHub = problem.root();
            int bestSize = 0;
            double bestDensity = Double.POSITIVE_INFINITY;
            for (Map.Entry<Switch, List<ShortestPaths>> entry : spokes.entrySet()) {
                Switch hub = entry.getKey();
                double cost = fromRoot.distance(hub);
                int size = 0;
                for (ShortestPaths spoke : entry.getValue()) {
                    cost += spoke.distance(hub);
                    double density = cost / ++size;
                    if (density < bestDensity || (density == bestDensity && size > bestSize)) {
                        bestHub = hub;
                        bestSize = size;
                        bestDensity = density;
                    }
                }
            }
            Set<ShortestPaths> covered = new HashSet<>(spokes.get(bestHub).subList(0, bestSize));
            fromRoot.path(bestHub).forEach(arc -> chosen.set(arc.index()));
            for (ShortestPaths spoke : covered) {
                spoke.path(bestHub).forEach(arc -> chosen.set(arc.index()));
            }
            spokes.values().forEach(left -> left.removeAll(covered));
        }
    }
}
