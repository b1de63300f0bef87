package org.backstop.recovery.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * A tree under repair: pieces are cut off, and joined again by shortest paths. A path may run backwards through a loose
 * piece, which turns that part round. Every step costs only what it touches. For use by one thread.
 */
final class Forest {
    private final SteinerProblem problem;
    private final Arc[] parents;
    private final int[] fanout;
    /** The tops of the pieces that do not hang on the root. */
    private final Deque<Switch> loose = new ArrayDeque<>();

    private final BackwardSearch search;
    private double cost;

    private Forest(SteinerProblem problem, Arc[] parents, int[] fanout, BackwardSearch search, double cost) {
        this.problem = problem;
        this.parents = parents;
        this.fanout = fanout;
        this.search = search;
        this.cost = cost;
    }

    /** The root alone. */
    static Forest empty(SteinerProblem problem) {
        int size = problem.network().switches().size();
        return new Forest(problem, new Arc[size], new int[size], new BackwardSearch(problem), 0);
    }

    /** The tree, cut wherever it uses an arc that the problem does not allow, and without needless leaves. */
    static Forest of(SteinerProblem problem, Tree tree) {
        Forest forest = empty(problem);
        List<Switch> ends = new ArrayList<>();
        for (Switch at : problem.network().switches()) {
            Arc arc = tree.parent(at);
            if (arc != null && problem.isUsable(arc)) {
                forest.attach(arc);
            } else if (arc != null) {
                forest.loose.add(at);
            }
            if (arc != null && !problem.isTerminal(at)) {
                ends.add(at);
            }
        }
        ends.forEach(forest::prune);
        return forest;
    }

    /** A copy to try a change on. No piece may be loose. */
    Forest copy() {
        return new Forest(problem, parents.clone(), fanout.clone(), search, cost);
    }

    Tree toTree() {
        return new Tree(problem.network(), problem.root(), parents.clone());
    }

    double cost() {
        return cost;
    }

    /** Whether a switch other than the root is in the tree as a terminal or a fork. */
    boolean isKey(Switch at) {
        return parents[at.index()] != null && (problem.isTerminal(at) || fanout[at.index()] > 1);
    }

    /** Makes a terminal that is not yet in the tree a loose piece. */
    void want(Switch terminal) {
        loose.add(terminal);
    }

    /** Removes the path that leads to a switch from the key switch above it. */
    void cutAbove(Switch at) {
        Arc arc = parents[at.index()];
        if (arc != null) {
            detach(arc);
            loose.add(at);
            prune(arc.src());
        }
    }

    /** Removes all paths that meet at a switch. */
    void cutAround(Switch at) {
        releaseChildren(at);
        cutAbove(at);
    }

    /** What an arc would add to the cost: nothing if the forest has it, and little if it only turns a link round. */
    double addedCost(Arc arc) {
        if (Tree.same(arc, parents[arc.dst().index()])) {
            return 0;
        }
        Arc back = parents[arc.src().index()];
        boolean turned = back != null && back.cable().index() == arc.cable().index();
        // The trace of a cost makes the search turn round no more links than it must.
        return turned ? Math.max(1e-6 * arc.metric(), arc.metric() - back.metric()) : arc.metric();
    }

    /** Joins the loose pieces in turn, each by a lightest path. Terminals that no path reaches are left out. */
    Forest reconnect(ToDoubleFunction<Arc> weight) {
        while (!loose.isEmpty()) {
            Switch top = loose.remove();
            if (parents[top.index()] != null || isRoot(top)) {
                continue;
            }
            boolean needed = problem.isTerminal(top) || fanout[top.index()] > 1;
            List<Arc> path = needed ? search.pathTo(top, this::hangsOnRoot, weight) : List.of();
            if (path.isEmpty()) {
                releaseChildren(top);
            } else {
                graft(path);
            }
        }
        return this;
    }

    /** Makes the path the way to every switch on it. It must start at a switch that stays joined to the root. */
    void graft(List<Arc> path) {
        List<Switch> bereft = new ArrayList<>();
        for (Arc arc : path) {
            Arc old = parents[arc.dst().index()];
            if (old != null) {
                detach(old);
                bereft.add(old.src());
            }
            attach(arc);
        }
        bereft.forEach(this::prune);
    }

    private boolean hangsOnRoot(Switch at) {
        Switch top = at;
        while (parents[top.index()] != null) {
            top = parents[top.index()].src();
        }
        return isRoot(top);
    }

    private boolean isRoot(Switch at) {
        return at.index() == problem.root().index();
    }

    private void releaseChildren(Switch at) {
        for (Arc arc : problem.network().arcsFrom(at)) {
            if (Tree.same(arc, parents[arc.dst().index()])) {
                detach(arc);
                loose.addFirst(arc.dst());
            }
        }
    }

    private void prune(Switch from) {
        Switch at = from;
        while (fanout[at.index()] == 0 && !problem.isTerminal(at) && parents[at.index()] != null) {
            Arc arc = parents[at.index()];
            detach(arc);
            at = arc.src();
        }
    }

    private void attach(Arc arc) {
        parents[arc.dst().index()] = arc;
        fanout[arc.src().index()]++;
        cost += arc.metric();
    }

    private void detach(Arc arc) {
        parents[arc.dst().index()] = null;
        fanout[arc.src().index()]--;
        cost -= arc.metric();
    }
}
