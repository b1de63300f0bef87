package org.backstop.live.compile;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.live.plan.Tree;

/** The tags of one tree's stretches. */
final class Stretches {
    private final Tree tree;
    private final Map<Switch, Tag> tags = new HashMap<>();

    Stretches(Tree tree, Transport transport) {
        this.tree = tree;
        Map<Switch, String> keys = new HashMap<>();
        for (Arc last : Lists.reverse(List.copyOf(tree.arcs()))) {
            Switch end = last.dst();
            if (endsStretch(end)) {
                List<Arc> stretch = stretchTo(last);
                Set<String> beyond = new TreeSet<>();
                for (Arc arc : stretch) {
                    tree.portsAt(arc.dst())
                            .forEach(port -> beyond.add(port.location().toString()));
                    tree.arcsFrom(arc.dst())
                            .forEach(next -> beyond.add(next.key() + keys.getOrDefault(next.dst(), "")));
                }
                String key = Hashing.murmur3_128()
                        .hashUnencodedChars(tree.name() + beyond)
                        .toString();
                Tag tag = transport.tag(key);
                for (Arc arc : stretch) {
                    keys.put(arc.dst(), key);
                    tags.put(arc.dst(), tag);
                }
            }
        }
    }

    private boolean endsStretch(Switch at) {
        return tree.arcsFrom(at).size() != 1 || tree.arcInto(at).isEmpty();
    }

    /** The arcs of the stretch that ends with that one, from the last to the first. */
    private List<Arc> stretchTo(Arc last) {
        List<Arc> stretch = Lists.newArrayList(last);
        for (Switch at = last.src();
                !endsStretch(at);
                at = Iterables.getLast(stretch).src()) {
            stretch.add(tree.arcInto(at).orElseThrow());
        }
        return stretch;
    }

    /** The tag with which packets come to a switch of the tree other than its source's. */
    Tag tagAt(Switch at) {
        return tags.get(at);
    }

    /** Adds the actions that send a copy over each arc of the tree that leaves the switch. */
    Treatment sendOn(Switch at, Treatment actions) {
        for (Arc arc : tree.arcsFrom(at)) {
            if (endsStretch(at)) {
                actions.tag(tagAt(arc.dst()));
            }
            actions.send(arc);
        }
        return actions;
    }
}
