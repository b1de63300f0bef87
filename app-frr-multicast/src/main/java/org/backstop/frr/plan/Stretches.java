package org.backstop.frr.plan;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * Cuts a tree into stretches, each of which gets a tag of its own. A stretch is a chain of switches that ends at a
 * branch or a receiver.
 *
 * <p>Its name holds its arcs, the arcs out of its end, and which receivers each of these leads to. So whichever tree a
 * stretch's rules were written for, each copy that they send serves the same receivers, and a packet may pass from old
 * rules to new ones at any stretch. When a tree changes, only the stretches between the changes and their common
 * ancestor get new names, and one rule above them moves the traffic.
 */
final class Stretches {
    private Stretches() {}

    /** The name of each switch's stretch. */
    static Map<Switch, String> of(MulticastTree tree) {
        Map<Switch, Long> served = new HashMap<>();
        Map<Switch, String> names = new HashMap<>();
        for (Switch at : Lists.reverse(tree.downwards())) {
            long here = tree.receiversAt(at).stream()
                    .mapToLong(host -> Digest.number(host.location().toString()))
                    .sum();
            served.put(
                    at,
                    here
                            + tree.arcsFrom(at).stream()
                                    .mapToLong(arc -> served.get(arc.dst()))
                                    .sum());
            if (isEnd(tree, at)) {
                long onward = tree.arcsFrom(at).stream()
                        .mapToLong(arc -> Digest.number(arc.key() + " " + served.get(arc.dst())))
                        .sum();
                name(tree, at, here + onward, names);
            }
        }
        return names;
    }

    private static boolean isEnd(MulticastTree tree, Switch at) {
        return tree.arcsFrom(at).size() != 1 || !tree.receiversAt(at).isEmpty();
    }

    private static void name(MulticastTree tree, Switch end, long outputs, Map<Switch, String> names) {
        List<Object> content =
                Lists.newArrayList(tree.stream().name(), tree.stream().source().location(), outputs);
        List<Switch> chain = Lists.newArrayList(end);
        for (Arc feed = tree.arcInto(end).orElse(null);
                feed != null;
                feed = tree.arcInto(feed.src()).orElse(null)) {
            content.add(feed.key());
            if (isEnd(tree, feed.src())) {
                break;
            }
            chain.add(feed.src());
        }
        String name = Digest.of(content);
        chain.forEach(at -> names.put(at, name));
    }
}
