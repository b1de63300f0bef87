package org.backstop.frr.plan;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * The red and the blue tree towards one root (section 3.2 of the paper). The two paths from any switch share only the
 * bridges and cut vertices that every path must cross. One-way links are not used.
 *
 * <p>The paper leaves the construction to its references. This one adds paths, as Médard, Finn, Barry and Gallager do:
 * outwards from the root, each the shortest that leaves the trees and comes back to them. The switches of each
 * 2-connected block are kept in an order that red paths descend and blue paths climb. It takes O(n m) at worst.
 */
public final class ColoredTrees {
    /** One of the two trees. */
    public enum Color {
        RED,
        BLUE
    }

    private final Switch root;
    private final Arc[] red;
    private final Arc[] blue;

    private ColoredTrees(Network network, Switch root) {
        this.root = root;
        this.red = new Arc[network.switches().size()];
        this.blue = new Arc[red.length];
    }

    public static ColoredTrees rootedAt(Network network, Switch root) {
        ColoredTrees trees = new ColoredTrees(network, root);
        trees.new Construction(network).run();
        return trees;
    }

    /** The path from a switch to the root; empty for the root, and for a switch that no two-way links join to it. */
    public List<Arc> path(Switch from, Color color) {
        Arc[] next = color == Color.RED ? red : blue;
        List<Arc> path = new ArrayList<>();
        for (Arc arc = next[from.index()]; arc != null; arc = next[arc.dst().index()]) {
            path.add(arc);
        }
        return path;
    }

    /**
     * The way round an arc into the root: the colour that avoids it, or the shorter if both do. Empty if neither does.
     */
    public List<Arc> around(Arc failed) {
        checkArgument(failed.dst().equals(root), "%s does not lead to %s", failed, root);
        return Arrays.stream(Color.values())
                .map(color -> path(failed.src(), color))
                .filter(path -> !path.contains(failed))
                .min(Comparator.comparingInt(List::size))
                .orElse(List.of());
    }

    private final class Construction {
        private final Network network;

        /**
         * For each switch on the trees, the order of its block. The block's own root is not in it, and counts as
         * lowest.
         */
        private final Map<Switch, List<Switch>> blocks = new HashMap<>();

        private final Deque<Switch> pending = new ArrayDeque<>();

        Construction(Network network) {
            this.network = network;
        }

        void run() {
            join(root, null, null, List.of());
            while (!pending.isEmpty()) {
                for (Arc arc : network.arcsFrom(pending.remove())) {
                    if (arc.reverse().isPresent() && !blocks.containsKey(arc.dst())) {
                        Arc back = arc.reverse().get();
                        earThrough(arc).ifPresentOrElse(this::add, () -> join(arc.dst(), back, back, List.of()));
                    }
                }
            }
        }

        private void join(Switch at, Arc onRed, Arc onBlue, List<Switch> block) {
            red[at.index()] = onRed;
            blue[at.index()] = onBlue;
            blocks.put(at, block);
            pending.add(at);
        }

        /**
         * The shortest path that starts with the arc and passes only new switches until it is back on the trees. It
         * ends where it began only if it must, at a cut vertex; and there is none if the arc is a bridge.
         */
        private Optional<List<Arc>> earThrough(Arc first) {
            Map<Switch, Arc> via = new HashMap<>(Map.of(first.dst(), first));
            Deque<Switch> frontier = new ArrayDeque<>(List.of(first.dst()));
            Arc closing = null;
            while (!frontier.isEmpty()) {
                for (Arc arc : network.arcsFrom(frontier.remove())) {
                    if (arc.reverse().isEmpty() || arc.cable().equals(first.cable())) {
                        continue;
                    }
                    if (arc.dst().equals(first.src())) {
                        closing = closing == null ? arc : closing;
                    } else if (blocks.containsKey(arc.dst())) {
                        return Optional.of(endingWith(arc, via));
                    } else if (via.putIfAbsent(arc.dst(), arc) == null) {
                        frontier.add(arc.dst());
                    }
                }
            }
            return Optional.ofNullable(closing).map(last -> endingWith(last, via));
        }

        private List<Arc> endingWith(Arc last, Map<Switch, Arc> via) {
            List<Arc> backwards = new ArrayList<>();
            for (Arc arc = last; arc != null; arc = via.get(arc.src())) {
                backwards.add(arc);
            }
            return Lists.reverse(backwards);
        }

        private void add(List<Arc> ear) {
            Switch start = ear.get(0).src();
            Switch end = Iterables.getLast(ear).dst();
            List<Switch> added = Lists.transform(ear.subList(1, ear.size()), Arc::src);
            // The end is no block's root: all neighbours of that were joined before any switch of its block had a turn.
            List<Switch> order = end.equals(start) ? new ArrayList<>() : blocks.get(end);
            int from = order.indexOf(start);
            int to = order.indexOf(end);
            boolean climbs = from <= to;
            for (int i = 0; i < added.size(); i++) {
                Arc back = ear.get(i).reverse().orElseThrow();
                Arc onward = ear.get(i + 1);
                join(added.get(i), climbs ? back : onward, climbs ? onward : back, order);
            }
            order.addAll(Math.min(from, to) + 1, climbs ? added : Lists.reverse(added));
        }
    }
}
