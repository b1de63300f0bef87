package org.backstop.recovery.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * Dijkstra's algorithm against the arcs, which stops at the first switch that will do as a start. Unlike {@link
 * ShortestPaths} it costs only the neighbourhood that it explores, since it keeps its arrays from one search to the
 * next. With that class in its place, planning a group on Cogentco takes five times as long.
 */
final class BackwardSearch {
    private final SteinerProblem problem;
    /** The best label of each switch; those of earlier searches count as absent. */
    private final Label[] labels;
    /** Switches to which no path leads from the root. Without this, a part that is cut off is searched many times. */
    private final BitSet unreachable = new BitSet();

    private int searches;

    BackwardSearch(SteinerProblem problem) {
        this.problem = problem;
        this.labels = new Label[problem.network().switches().size()];
    }

    /**
     * The lightest path to a switch from any start, or an empty list if there is none.
     *
     * @param isStart true for the root, and false for the target and for all switches that the root cannot reach
     */
    List<Arc> pathTo(Switch target, Predicate<Switch> isStart, ToDoubleFunction<Arc> weight) {
        if (unreachable.get(target.index())) {
            return List.of();
        }
        searches++;
        PriorityQueue<Label> queue = new PriorityQueue<>();
        offer(new Label(target, 0, null, searches), queue);
        while (!queue.isEmpty()) {
            Label near = queue.remove();
            if (labels[near.at.index()] != near) {
                continue;
            }
            if (isStart.test(near.at)) {
                return pathFrom(near);
            }
            for (Arc arc : problem.network().arcsInto(near.at)) {
                if (problem.isUsable(arc)) {
                    offer(new Label(arc.src(), near.distance + weight.applyAsDouble(arc), arc, searches), queue);
                }
            }
        }
        for (Label label : labels) {
            if (label != null && label.search == searches) {
                unreachable.set(label.at.index());
            }
        }
        return List.of();
    }

    private void offer(Label label, PriorityQueue<Label> queue) {
        Label known = labels[label.at.index()];
        if (known == null || known.search != searches || label.distance < known.distance) {
            labels[label.at.index()] = label;
            queue.add(label);
        }
    }

    private List<Arc> pathFrom(Label start) {
        List<Arc> path = new ArrayList<>();
        for (Arc arc = start.onward; arc != null; arc = labels[arc.dst().index()].onward) {
            path.add(arc);
        }
        return path;
    }

    private static final class Label implements Comparable<Label> {
        private final Switch at;
        private final double distance;
        private final Arc onward;
        private final int search;

        Label(Switch at, double distance, Arc onward, int search) {
            this.at = at;
            this.distance = distance;
            this.onward = onward;
            this.search = search;
        }

        @Override
        public int compareTo(Label other) {
            return distance != other.distance
                    ? Double.compare(distance, other.distance)
                    : at.index() - other.at.index();
        }
    }
}
