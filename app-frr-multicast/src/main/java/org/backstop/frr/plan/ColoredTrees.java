package org.backstop.frr.plan;

import static com.google.common.base.Preconditions.checkArgument;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * The red and the blue tree towards one root (section 3.2 of the paper). The two paths from any switch share only the
 * bridges and cut vertices that every path must cross. One-way links are not used.
 *
 * <p>The paper leaves the construction to its references. This one adds paths, as Médard, Finn, Barry and Gallager do,
 * taking them from Schmidt's chain decomposition of a depth-first search. The switches of each 2-connected block are kept
 * in an order that red paths descend and blue paths climb. It takes O(m + n²) at worst.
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

    /** The way round an arc into the root: the colour that avoids it, or the shorter if both do. Empty if neither does. */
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
        private final List<Switch> preorder = new ArrayList<>();
        private final int[] number = new int[red.length];
        private final Arc[] up = new Arc[red.length];

        /** For each switch on the trees, the order of its block. The block's own root is not in it, and counts as lowest. */
        private final Map<Switch, List<Switch>> blocks = new HashMap<>();

        Construction(Network network) {
            this.network = network;
        }

        void run() {
            search();
            for (Switch at : preorder) {
                if (blocks.putIfAbsent(at, List.of()) == null) {
                    // No chain has come by, so this is the root, or the way up is a bridge.
                    red[at.index()] = up[at.index()];
                    blue[at.index()] = up[at.index()];
                }
                for (Arc arc : network.arcsFrom(at)) {
                    Arc back = arc.reverse().orElse(null);
                    int far = arc.dst().index();
                    if (back != null && number[far] > number[at.index()] && !back.equals(up[far])) {
                        addChain(arc);
                    }
                }
            }
        }

        /** Depth first, without recursion, since a long chain of switches would overflow the stack. */
        private void search() {
            Deque<Arc> pending = new ArrayDeque<>();
            visit(root, pending);
            while (!pending.isEmpty()) {
                Arc arc = pending.pop();
                if (number[arc.dst().index()] == 0 && arc.reverse().isPresent()) {
                    up[arc.dst().index()] = arc.reverse().get();
                    visit(arc.dst(), pending);
                }
            }
        }

        private void visit(Switch at, Deque<Arc> pending) {
            preorder.add(at);
            number[at.index()] = preorder.size();
            Lists.reverse(network.arcsFrom(at)).forEach(pending::push);
        }

        /** The chain goes down an arc outside the search tree, and up that tree until it meets the coloured trees. */
        private void addChain(Arc first) {
            List<Arc> chain = new ArrayList<>(List.of(first));
            List<Switch> added = new ArrayList<>();
            Switch end = first.dst();
            for (; !blocks.containsKey(end); end = up[end.index()].dst()) {
                added.add(end);
                chain.add(up[end.index()]);
            }
            if (added.isEmpty()) {
                return;
            }
            List<Switch> order = end.equals(first.src()) ? new ArrayList<>() : blocks.get(end);
            int from = order.indexOf(first.src());
            int to = order.indexOf(end);
            boolean climbs = from <= to;
            for (int i = 0; i < added.size(); i++) {
                Arc back = chain.get(i).reverse().orElseThrow();
                red[added.get(i).index()] = climbs ? back : chain.get(i + 1);
                blue[added.get(i).index()] = climbs ? chain.get(i + 1) : back;
                blocks.put(added.get(i), order);
            }
            order.addAll(Math.min(from, to) + 1, climbs ? added : Lists.reverse(added));
        }
    }
}
