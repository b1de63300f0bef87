package org.backstop.disaster.plan;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** The next hop of every switch towards one root, and the detours round a single failure of it. Immutable. */
final class SinkTree {
    private final Network network;
    private final Switch root;
    private final ShortestPaths shortest;
    private final Arc[] next;
    private final int[] depth;
    /** The switches behind switch i are those whose {@code entered} lies from {@code entered[i]} to {@code left[i]}. */
    private final int[] entered;

    private final int[] left;

    /**
     * A tree that follows the given routes, except along a chosen path.
     *
     * @param shortest the paths to the root by metric
     * @param chosen a simple path to the root, or an empty one
     */
    SinkTree(Network network, Switch root, ShortestPaths shortest, ShortestPaths routes, List<Arc> chosen) {
        int size = network.switches().size();
        this.network = network;
        this.root = root;
        this.shortest = shortest;
        this.next = new Arc[size];
        this.depth = new int[size];
        this.entered = new int[size];
        this.left = new int[size];
        network.switches().forEach(at -> next[at.index()] = routes.via(at).orElse(null));
        chosen.forEach(arc -> next[arc.src().index()] = arc);
        number();
    }

    private void number() {
        List<Switch> order = new ArrayList<>();
        Deque<Switch> stack = new ArrayDeque<>(List.of(root));
        while (!stack.isEmpty()) {
            Switch at = stack.pop();
            order.add(at);
            entered[at.index()] = order.size();
            left[at.index()] = order.size();
            for (Arc arc : network.arcsInto(at)) {
                if (arc.equals(next(arc.src()))) {
                    depth[arc.src().index()] = depth[at.index()] + 1;
                    stack.push(arc.src());
                }
            }
        }
        for (Switch at : Lists.reverse(order.subList(1, order.size()))) {
            int parent = next(at).dst().index();
            left[parent] = Math.max(left[parent], left[at.index()]);
        }
    }

    Switch root() {
        return root;
    }

    boolean reaches(Switch at) {
        return shortest.reaches(at);
    }

    /** Null at the root, and where no path leads to it. */
    Arc next(Switch at) {
        return next[at.index()];
    }

    int depth(Switch at) {
        return depth[at.index()];
    }

    /** Empty at the root, and where no path leads to it. */
    List<Arc> path(Switch from) {
        List<Arc> path = new ArrayList<>(depth(from));
        for (Arc arc = next(from); arc != null; arc = next(arc.dst())) {
            path.add(arc);
        }
        return path;
    }

    private boolean passes(Switch from, Switch through) {
        return entered[from.index()] >= entered[through.index()] && entered[from.index()] <= left[through.index()];
    }

    /**
     * A way round the next switch or, if there is none, round the link to it; empty at a bridge. It ends at the first
     * switch whose own path avoids the failure, so it and the tree together survive either single failure.
     */
    Optional<Tunnel> detour(Switch from) {
        Arc failed = next(from);
        Optional<Tunnel> roundSwitch = failed.dst().equals(root)
                ? Optional.empty()
                : escape(from, failed.dst(), arc -> arc.dst().equals(failed.dst()));
        return roundSwitch.or(() -> escape(from, from, failed::equals));
    }

    /** A* with the undamaged distances as its estimate, so it looks only at switches near the way out. */
    private Optional<Tunnel> escape(Switch from, Switch behind, Predicate<Arc> barred) {
        Set<Switch> settled = new HashSet<>();
        PriorityQueue<Visit> queue = new PriorityQueue<>(Comparator.<Visit>comparingDouble(visit -> visit.estimate)
                .thenComparingInt(visit -> visit.hops)
                .thenComparingInt(visit -> visit.arc.index()));
        for (Visit visit = new Visit(from); visit != null; visit = queue.poll()) {
            if (!passes(visit.at, behind)) {
                Tunnel tunnel = null;
                for (Visit back = visit; back.arc != null; back = back.before) {
                    tunnel = new Tunnel(back.arc, tunnel);
                }
                return Optional.ofNullable(tunnel);
            }
            if (settled.add(visit.at)) {
                for (Arc arc : network.arcsFrom(visit.at)) {
                    if (!barred.test(arc) && reaches(arc.dst()) && !settled.contains(arc.dst())) {
                        queue.add(new Visit(visit, arc, shortest.distance(arc.dst())));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private static final class Visit {
        final Switch at;
        final Visit before;
        final Arc arc;
        final int hops;
        final double cost;
        final double estimate;

        Visit(Switch start) {
            at = start;
            before = null;
            arc = null;
            hops = 0;
            cost = 0;
            estimate = 0;
        }

        Visit(Visit before, Arc arc, double remaining) {
            this.at = arc.dst();
            this.before = before;
            this.arc = arc;
            this.hops = before.hops + 1;
            this.cost = before.cost + arc.metric();
            this.estimate = cost + remaining;
        }
    }
}
