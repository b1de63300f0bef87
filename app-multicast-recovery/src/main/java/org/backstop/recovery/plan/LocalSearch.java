package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toList;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * Iterated local search, which the paper does not have. A first tree joins the terminals one by one, nearest first. Two
 * moves improve it: exchanging the path between two key switches (terminals and forks), and taking out a fork. Then,
 * for a number of rounds, part of the best tree is torn down, rebuilt under noisy metrics and improved again.
 *
 * <p>A pass over s terminals makes O(s) local searches. The rounds shrink as the network grows, so that the work per
 * tree is about constant until a single round exceeds it.
 */
public final class LocalSearch implements SteinerAlgorithm {
    /** The product of rounds, switches and terminals that a tree may cost. */
    private static final int WORK = 150_000;

    private static final int QUICK_ROUNDS = 2;
    private static final int MOST_PASSES = 8;
    /** A rebuilt arc costs up to this much more or less than its metric. */
    private static final double NOISE = 0.6;

    private static final double TOLERANCE = 1e-9;

    @Override
    public Tree solve(SteinerProblem problem) {
        return new Run(problem).search(rounds(problem));
    }

    @Override
    public Tree solveQuickly(SteinerProblem problem) {
        return new Run(problem).search(Math.min(QUICK_ROUNDS, rounds(problem)));
    }

    private static int rounds(SteinerProblem problem) {
        int switches = problem.network().switches().size();
        int terminals = problem.terminals().size();
        return terminals == 1 ? 0 : Math.min(switches, WORK / switches / terminals);
    }

    /** Repairs the tree where it is broken: first with the fewest new arcs, then at the least added cost. */
    @Override
    public List<Supplier<Tree>> recycle(SteinerProblem problem, Tree broken) {
        DelayBound bound = new DelayBound(problem);
        return List.of(
                () -> {
                    Forest forest = Forest.of(problem, broken);
                    // BUNCHY's weights, with ties going to the cheaper arc.
                    forest.reconnect(arc -> broken.contains(arc) ? 0 : 1 + tieBreak(forest.addedCost(arc), broken));
                    return bound.enforce(forest.toTree());
                },
                () -> {
                    Forest forest = Forest.of(problem, broken);
                    return bound.enforce(forest.reconnect(forest::addedCost).toTree());
                });
    }

    private static double tieBreak(double cost, Tree tree) {
        return 1e-3 * cost / (cost + tree.cost());
    }

    private static final class Run {
        private final SteinerProblem problem;
        private final DelayBound bound;
        private final Random random = new Random(1);

        Run(SteinerProblem problem) {
            this.problem = problem;
            this.bound = new DelayBound(problem);
        }

        Tree search(int rounds) {
            Forest best = improve(first());
            Forest current = best;
            for (int round = 0; round < rounds; round++) {
                Forest next = improve(shake(current));
                // Equal trees are followed, to cross the plateaus that equal metrics make.
                current = isCheaper(current, next) ? current : next;
                best = isCheaper(next, best) ? next : best;
            }
            return best.toTree();
        }

        private Forest first() {
            ShortestPaths paths = ShortestPaths.from(problem.network(), problem.root(), problem.usable(Arc::metric));
            Forest forest = Forest.empty(problem);
            problem.terminals().stream()
                    .filter(paths::reaches)
                    .sorted(Comparator.comparingDouble(paths::distance))
                    .forEach(forest::want);
            return inTime(forest.reconnect(forest::addedCost));
        }

        private Forest shake(Forest from) {
            List<Switch> keys =
                    problem.network().switches().stream().filter(from::isKey).collect(toList());
            Collections.shuffle(keys, random);
            Forest forest = from.copy();
            keys.stream().limit(1L + random.nextInt(keys.size() + 1)).forEach(forest::cutAround);
            // Noise on switches rather than on arcs makes several paths favour the same new fork.
            double[] noise = random.doubles(problem.network().switches().size(), 1 - NOISE, 1 + NOISE)
                    .toArray();
            return inTime(forest.reconnect(arc -> forest.addedCost(arc)
                    * (noise[arc.src().index()] + noise[arc.dst().index()])));
        }

        private Forest inTime(Forest forest) {
            return Double.isInfinite(problem.maxDelayMs())
                    ? forest
                    : Forest.of(problem, bound.enforce(forest.toTree()));
        }

        private Forest improve(Forest start) {
            Forest best = start;
            for (int pass = 0; pass < MOST_PASSES; pass++) {
                Forest before = best;
                for (Switch at : problem.network().switches()) {
                    if (best.isKey(at)) {
                        best = better(best, trial -> trial.cutAbove(at));
                    }
                    if (best.isKey(at) && !problem.isTerminal(at)) {
                        best = better(best, trial -> trial.cutAround(at));
                    }
                }
                if (best == before) {
                    break;
                }
            }
            return best;
        }

        private Forest better(Forest current, Consumer<Forest> cut) {
            Forest trial = current.copy();
            cut.accept(trial);
            trial.reconnect(trial::addedCost);
            return isCheaper(trial, current) && bound.holds(trial.toTree()) ? trial : current;
        }

        private static boolean isCheaper(Forest a, Forest b) {
            return a.cost() < b.cost() * (1 - TOLERANCE);
        }
    }
}
