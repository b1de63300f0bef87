package org.backstop.recovery.plan;

import static java.util.stream.Collectors.toList;

import java.util.List;
import org.backstop.core.net.Arc;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/**
 * Holds trees to a group's delay budget. A terminal that even the fastest path reaches too late is held to the delay of
 * that path. The paper only assumes that a small tree is fast enough (its footnote 7). For use by one thread.
 */
final class DelayBound {
    /** Sums of the same latencies in another order may differ by this much. */
    private static final double SLACK_MS = 1e-9;

    private final SteinerProblem problem;
    private ShortestPaths fastest;

    DelayBound(SteinerProblem problem) {
        this.problem = problem;
    }

    /** The terminals that the tree reaches later than the budget allows. */
    List<Switch> late(Tree tree) {
        if (Double.isInfinite(problem.maxDelayMs())) {
            return List.of();
        }
        return problem.terminals().stream()
                .filter(terminal -> tree.delayMs(terminal) > problem.maxDelayMs() + SLACK_MS)
                .collect(toList());
    }

    /** Whether no terminal is late that could be earlier. */
    boolean holds(Tree tree) {
        return late(tree).stream().allMatch(terminal -> tree.delayMs(terminal) <= limit(terminal));
    }

    /**
     * Gives each late terminal the shortest end of its fastest path that brings it in on time. Every switch that gets a
     * new parent is reached earlier than before, so no cycle forms and no other terminal becomes late.
     */
    Tree enforce(Tree tree) {
        Tree result = tree;
        for (Switch terminal : late(tree)) {
            double limit = limit(terminal);
            List<Arc> path = fastest.path(terminal);
            int start = path.size();
            double rest = 0;
            Switch at = terminal;
            while (start > 0 && !(result.contains(at) && result.delayMs(at) + rest <= limit)) {
                Arc arc = path.get(--start);
                rest += arc.traits().latencyMs();
                at = arc.src();
            }
            if (start < path.size()) {
                Forest forest = Forest.of(problem, result);
                forest.graft(path.subList(start, path.size()));
                result = forest.toTree();
            }
        }
        return result;
    }

    private double limit(Switch terminal) {
        if (fastest == null) {
            fastest = ShortestPaths.from(problem.network(), problem.root(), problem.usable(arc -> arc.traits()
                    .latencyMs()));
        }
        return Math.max(problem.maxDelayMs(), fastest.distance(terminal)) + SLACK_MS;
    }
}
