package org.backstop.disaster.plan;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;

/** The next hop of every switch towards one root, and the detours round a single failure or a risk. Immutable. */
final class SinkTree {
    private final Network network;
    private final Switch root;
    private final ShortestPaths shortest;
    private final Arc[] next;
    private final int[] depth;
    /** The switches behind switch i are those whose {@code entered} lies from {@code entered[i]} to {@code left[i]}. */
    private final int[] entered;

    private final int[] left;

    private final Numbering numbering;

    /**
     * A tree that follows the given routes, except along a chosen path.
     *
     * @param shortest the paths to the root by metric
     * @param chosen a simple path to the root, or an empty one
     * @param old the tree that it replaces, or null
     * @param version for the routes that differ from that one
     */
    SinkTree(
            Rims rims,
            Switch root,
            ShortestPaths shortest,
            ShortestPaths routes,
            List<Arc> chosen,
            SinkTree old,
            int version) {
        this.network = rims.network();
        int size = network.switches().size();
        this.root = root;
        this.shortest = shortest;
        this.next = new Arc[size];
        this.depth = new int[size];
        this.entered = new int[size];
        this.left = new int[size];
        network.switches().forEach(at -> next[at.index()] = routes.via(at).orElse(null));
        chosen.forEach(arc -> next[arc.src().index()] = arc);
        this.numbering = new Numbering(this, traverse(), rims, old, version);
    }

    /** Returns the switches that reach the root, each after its next. */
    private List<Switch> traverse() {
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
        return order;
    }

    Numbering numbering() {
        return numbering;
    }

    /** The indexes of the switches whose whole route is still there in what is left of the network. */
    BitSet standingIn(Network rest) {
        BitSet standing = new BitSet();
        Deque<Switch> reached = new ArrayDeque<>(List.of(root));
        while (!reached.isEmpty()) {
            Switch at = reached.pop();
            standing.set(at.index());
            rest.arcsInto(at).stream()
                    .filter(arc -> arc.equals(next(arc.src())))
                    .forEach(arc -> reached.push(arc.src()));
        }
        return standing;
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
     * A way round the next switch or, if there is none, round the link to it; empty at a bridge. It also keeps clear of
     * each risk of that link that leaves a way, in the order of their declaration. It ends at the first switch whose
     * own path avoids all that, so it and the tree together survive any of these failures.
     */
    Optional<Tunnel> detour(Switch from, Risks risks) {
        Arc failed = next(from);
        Set<Cable> barred = network.cablesAt(failed.dst());
        Optional<Tunnel> detour = failed.dst().equals(root) ? Optional.empty() : escape(from, barred);
        if (detour.isEmpty()) {
            barred = Set.of(failed.cable());
            detour = escape(from, barred);
        }
        for (Failure risk : detour.isEmpty() ? List.<Failure>of() : risks.with(failed.cable())) {
            Set<Cable> wider = Sets.union(barred, risk.cables()).immutableCopy();
            Optional<Tunnel> clear = escape(from, wider);
            if (clear.isPresent()) {
                barred = wider;
                detour = clear;
            }
        }
        return detour;
    }

    /**
     * A* with the undamaged distances as its estimate, so it looks only at switches near the way out. With {@link
     * ShortestPaths} in its place, planning on Cogentco takes half as long again.
     */
    private Optional<Tunnel> escape(Switch from, Set<Cable> barred) {
        List<Switch> cutOff = new ArrayList<>();
        barred.forEach(cable ->
                cable.arcs().stream().filter(arc -> arc.equals(next(arc.src()))).forEach(arc -> cutOff.add(arc.src())));

        Set<Switch> settled = new HashSet<>();
        PriorityQueue<Visit> queue = new PriorityQueue<>(Comparator.<Visit>comparingDouble(visit -> visit.estimate)
                .thenComparingInt(visit -> visit.hops)
                .thenComparingInt(visit -> visit.arc.index()));
        for (Visit visit = new Visit(from); visit != null; visit = queue.poll()) {
            Switch at = visit.at;
            if (!Iterables.any(cutOff, behind -> passes(at, behind))) {
                Tunnel tunnel = null;
                for (Visit back = visit; back.arc != null; back = back.before) {
                    tunnel = new Tunnel(back.arc, tunnel);
                }
                return Optional.ofNullable(tunnel);
            }
            if (settled.add(visit.at)) {
                for (Arc arc : network.arcsFrom(visit.at)) {
                    if (!barred.contains(arc.cable()) && reaches(arc.dst()) && !settled.contains(arc.dst())) {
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
