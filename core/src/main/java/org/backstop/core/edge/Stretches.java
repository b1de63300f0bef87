package org.backstop.core.edge;

import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Switch;

/**
 * Cuts a tree into stretches, and names each for a {@linkplain Transport#tag tag} of its own. A stretch is as short as
 * it can be, one switch with the link that feeds it, since a longer one would be renamed whole when a branch is added.
 *
 * <p>Its name holds that link, the arcs out of the switch, and which receivers each of these leads to. So whichever
 * tree a stretch's rules were written for, each copy that they send serves the same receivers, and a packet may pass
 * from old rules to new ones at any stretch. When a tree changes, only the switches between the changes and their
 * common ancestor get new names, and one rule above them moves the traffic.
 */
public final class Stretches {
    private final Map<Switch, Long> names = new HashMap<>();

    /**
     * Takes time in proportion to the tree.
     *
     * @param tree tells it from all other trees of the scheme, and stays the same when its shape changes
     * @param branches the tree's arcs out of a switch
     * @param receivers the ports that it serves on a switch
     */
    public Stretches(
            String tree,
            Switch root,
            Function<Switch, List<Arc>> branches,
            Function<Switch, List<Endpoint>> receivers) {
        List<Arc> downwards = new ArrayList<>(branches.apply(root));
        for (int i = 0; i < downwards.size(); i++) {
            downwards.addAll(branches.apply(downwards.get(i).dst()));
        }
        // Sets are hashed as the sum of their members' hashes, which does not depend on their order.
        Map<Switch, Long> served = new HashMap<>();
        for (int i = downwards.size() - 1; i >= -1; i--) {
            Switch at = i < 0 ? root : downwards.get(i).dst();
            long below = receivers.apply(at).stream()
                    .mapToLong(host -> hash(host.location().toString()))
                    .sum();
            long outputs = below;
            for (Arc arc : branches.apply(at)) {
                below += served.get(arc.dst());
                outputs += hash(arc.key() + " " + served.get(arc.dst()));
            }
            served.put(at, below);
            String feed = i < 0 ? "" : downwards.get(i).key();
            names.put(at, hash(tree + " " + outputs + " " + feed));
        }
    }

    private static long hash(String text) {
        return Hashing.murmur3_128().hashUnencodedChars(text).asLong();
    }

    /** The name of the stretch that a switch of the tree is on. */
    public String at(Switch at) {
        return Long.toHexString(names.get(at));
    }
}
