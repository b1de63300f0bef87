package org.backstop.live.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;

/**
 * Two spanning trees whose paths to any switch share only the bridges and cut switches that every path must cross, as
 * in RFC 7811. One depth-first search over the two-way links orders each block as in Tarjan's st-numbering; red climbs
 * that order and blue descends it. They ignore cost, and serve as the start of a search that must not fail. O(m).
 *
 * <p>Two sources are treated as one that lies outside the network and has a link to each.
 */
final class MaximallyRedundantTrees {
    private static final int OUTSIDE = 0;

    private final Task task;
    /** In the order of their discovery, which numbers them from 1. */
    private final List<Switch> found = new ArrayList<>();

    private final int[] number;
    private final Arc[] fromParent;
    /** The lowest number that a link from the switch's subtree reaches, and the arc by which that way comes back. */
    private final int[] low;

    private final Arc[] fromLow;
    /** Whether red comes from the low point, and blue from the parent; or else the reverse. */
    private final boolean[] redFromLow;

    private MaximallyRedundantTrees(Task task) {
        int size = task.network.switches().size();
        this.task = task;
        this.number = new int[size];
        this.fromParent = new Arc[size];
        this.low = new int[size];
        this.fromLow = new Arc[size];
        this.redFromLow = new boolean[size];
        search();
        order();
    }

    static TreePair of(Task task) {
        return TreePair.of(task, new MaximallyRedundantTrees(task)::to);
    }

    private void search() {
        Deque<Map.Entry<Switch, Iterator<Arc>>> stack = new ArrayDeque<>();
        stack.push(discover(task.root(1), null));
        while (!stack.isEmpty()) {
            int at = stack.element().getKey().index();
            Iterator<Arc> left = stack.element().getValue();
            if (!left.hasNext()) {
                stack.pop();
                if (fromParent[at] != null) {
                    lower(fromParent[at].src().index(), low[at], fromParent[at]);
                }
                continue;
            }
            Arc arc = left.next();
            if (arc.reverse().isEmpty()
                    || (fromParent[at] != null && arc.cable().equals(fromParent[at].cable()))) {
                continue;
            }
            if (number[arc.dst().index()] == 0) {
                stack.push(discover(arc.dst(), arc));
            } else {
                lower(at, number[arc.dst().index()], arc);
            }
        }
    }

    private Map.Entry<Switch, Iterator<Arc>> discover(Switch at, Arc by) {
        found.add(at);
        number[at.index()] = found.size();
        fromParent[at.index()] = by;
        low[at.index()] = at.equals(task.root(0)) ? OUTSIDE : found.size();
        return Map.entry(at, task.network.arcsFrom(at).iterator());
    }

    private void lower(int at, int reached, Arc towards) {
        if (reached < low[at]) {
            low[at] = reached;
            fromLow[at] = towards.reverse().orElseThrow();
        }
    }

    private void order() {
        // By number: whether the switch lies before the subtree of it that is being placed.
        boolean[] before = new boolean[found.size() + 1];
        for (Switch each : found) {
            int at = each.index();
            int parent = fromParent[at] == null
                    ? OUTSIDE
                    : number[fromParent[at].src().index()];
            if (low[at] == number[at]) {
                fromLow[at] = fromParent[at];
            } else if (low[at] == parent) {
                redFromLow[at] = true;
                before[parent] = true;
            } else {
                redFromLow[at] = before[low[at]];
                before[parent] = !redFromLow[at];
            }
        }
    }

    /** Of two ports, red must take the one that comes first in the order. Trying both tells which. */
    private Reception to(Sink sink) {
        Reception best = new Reception(task, sink, null, null);
        for (Endpoint first : sink.allPorts()) {
            for (Endpoint second : sink.allPorts()) {
                Reception tried = new Reception(task, sink, way(0, sink, first), way(1, sink, second));
                best = tried.score.compareTo(best.score) < 0 ? tried : best;
            }
        }
        return best;
    }

    private Way way(int copy, Sink sink, Endpoint port) {
        Deque<Arc> path = new ArrayDeque<>();
        Switch at = port.attachment();
        for (Arc arc = entry(copy, at); arc != null; arc = entry(copy, at)) {
            path.addFirst(arc);
            at = arc.src();
        }
        return task.way(copy, sink, at, List.copyOf(path), port::equals);
    }

    private Arc entry(int copy, Switch at) {
        return (redFromLow[at.index()] == (copy == 0) ? fromLow : fromParent)[at.index()];
    }
}
