package org.backstop.disaster.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import org.backstop.core.edge.Tag;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Risks;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * All that the switches know about one receiver: the primary paths of its sources, a detour from each switch on them,
 * and the signposts at which a packet that walks round damage finds its way again. Immutable.
 *
 * <p>Signposts stand at the junctions of the primary paths and detours, and at all junctions from there to the
 * receiver. That is enough: whichever of these paths a packet was on, the path comes out of the damage again at the rim
 * that the packet walks, and nearer to the receiver.
 */
public final class Destination {
    /** The highest {@link Signpost#progress}. */
    public static final int MOST_PROGRESS = Tag.MOST_COUNT;

    private static final int LONGEST_TRIAL_WALK = 64;

    /** What a junction tells a packet that has left its primary path. */
    public static final class Signpost {
        private final Arc next;
        private final int progress;
        private final Hand hand;

        Signpost(Arc next, int progress, Hand hand) {
            this.next = next;
            this.progress = progress;
            this.hand = hand;
        }

        public Arc next() {
            return next;
        }

        /**
         * Above every {@linkplain Destination#version version}, and higher at the next junction. A walk ends where it
         * is higher than at the walk's start.
         */
        public int progress() {
            return progress;
        }

        /** The way to turn if the next link is down. */
        public Hand hand() {
            return hand;
        }
    }

    private final Endpoint receiver;
    private final SinkTree tree;
    private final Set<Switch> sources;
    private final Set<Arc> primary = new LinkedHashSet<>();
    private final Map<Switch, Tunnel> detours = new HashMap<>();
    private final List<Signpost> signposts = new ArrayList<>();
    private final String key;

    /** The tree must reach all sources. */
    Destination(Stream any, SinkTree tree, SortedSet<Switch> sources, Rims rims, Risks risks) {
        this.receiver = Routes.receiver(any);
        this.tree = tree;
        this.sources = ImmutableSet.copyOf(sources);
        sources.forEach(source -> primary.addAll(tree.path(source)));
        this.key = receiver.location() + " " + receiver.mac().orElseThrow() + " "
                + Lists.transform(any.path(), Switch::id) + " " + tree.numbering().name;
        Set<Switch> passed = new LinkedHashSet<>();
        for (Arc arc : primary) {
            addWayFrom(arc.src(), passed);
            tree.detour(arc.src(), risks).ifPresent(detour -> {
                detours.put(arc.src(), detour);
                detour.arcs().forEach(part -> addWayFrom(part.dst(), passed));
            });
        }
        for (Switch at : Iterables.filter(passed, rims::isJunction)) {
            Hand hand = trialWalk(at, Hand.LEFT, rims) < trialWalk(at, Hand.RIGHT, rims) ? Hand.LEFT : Hand.RIGHT;
            signposts.add(new Signpost(tree.next(at), tree.numbering().progress(at), hand));
        }
    }

    private void addWayFrom(Switch from, Set<Switch> passed) {
        Switch at = from;
        while (!at.equals(tree.root()) && passed.add(at)) {
            at = tree.next(at).dst();
        }
    }

    /** The hops to the receiver by walking round the next switch, which stands in for the damage that is to come. */
    private int trialWalk(Switch from, Hand hand, Rims rims) {
        Arc failed = tree.next(from);
        boolean last = failed.dst().equals(tree.root());
        Arc arc = rims.after(failed, hand);
        int hops = 0;
        for (int step = 0; arc != null && step < LONGEST_TRIAL_WALK; step++) {
            if (last ? arc.equals(failed) : arc.dst().equals(failed.dst())) {
                arc = rims.after(arc, hand);
            } else if (tree.depth(arc.dst()) < tree.depth(from)) {
                return hops + tree.depth(arc.dst());
            } else {
                hops++;
                arc = rims.after(arc.reverse().orElseThrow(), hand);
            }
        }
        return Integer.MAX_VALUE;
    }

    public Endpoint receiver() {
        return receiver;
    }

    /** The version of the primary route from a switch. It changes when that route does. */
    public int version(Switch at) {
        return tree.numbering().version(at);
    }

    /** Whether the switch has had another next hop under this tag, whose detour may still be in use. */
    public boolean isRedirected(Switch at) {
        return tree.numbering().isRedirected(at);
    }

    /** The name of its tag. It stays when sources come and go, and mostly through failures. */
    public String key() {
        return key;
    }

    SinkTree tree() {
        return tree;
    }

    public Set<Switch> sources() {
        return sources;
    }

    /** The arcs of all primary paths; at most one leaves a switch. */
    public Set<Arc> primary() {
        return Collections.unmodifiableSet(primary);
    }

    /** The way round the next link and switch from a switch on a primary path; empty if there is none. */
    public Optional<Tunnel> detour(Switch from) {
        return Optional.ofNullable(detours.get(from));
    }

    /** The detour from a switch and the way on from its end; empty if there is none. */
    List<Arc> backup(Switch from) {
        return detour(from)
                .map(Tunnel::arcs)
                .<List<Arc>>map(arcs -> ImmutableList.copyOf(
                        Iterables.concat(arcs, tree.path(Iterables.getLast(arcs).dst()))))
                .orElse(List.of());
    }

    public List<Signpost> signposts() {
        return Collections.unmodifiableList(signposts);
    }
}
