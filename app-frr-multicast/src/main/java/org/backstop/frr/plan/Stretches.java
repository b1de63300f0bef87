package org.backstop.frr.plan;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/**
 * Cuts a tree into stretches, each of which gets a tag of its own. A stretch is as short as it can be, one switch with
 * the link that feeds it, since a longer one would be renamed whole when a branch is added to it.
 *
 * <p>Its name holds that link, the arcs out of the switch, and which receivers each of these leads to. So whichever
 * tree a stretch's rules were written for, each copy that they send serves the same receivers, and a packet may pass
 * from old rules to new ones at any stretch. When a tree changes, only the switches between the changes and their
 * common ancestor get new names, and one rule above them moves the traffic.
 */
final class Stretches {
    private Stretches() {}

    /** The name of each switch's stretch. */
    static Map<Switch, Long> of(MulticastTree tree) {
        Map<Switch, Long> served = new HashMap<>();
        ImmutableMap.Builder<Switch, Long> names = ImmutableMap.builder();
        String group = tree.stream().name() + " " + tree.stream().source().location() + " ";
        for (Switch at : Lists.reverse(tree.downwards())) {
            long below = tree.receiversAt(at).stream()
                    .mapToLong(host -> Digest.number(host.location().toString()))
                    .sum();
            long outputs = below;
            for (Arc arc : tree.arcsFrom(at)) {
                below += served.get(arc.dst());
                outputs += Digest.number(arc.key() + " " + served.get(arc.dst()));
            }
            served.put(at, below);
            names.put(
                    at,
                    Digest.number(group + outputs + " "
                            + tree.arcInto(at).map(Arc::key).orElse("")));
        }
        return names.build();
    }
}
