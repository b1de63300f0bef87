package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;

/**
 * How a packet walks round the faces of a network's {@link Embedding}, over the links that may be used.
 *
 * <p>The embedding is that of the whole network, so a new plan after a failure changes the turns, and with them the
 * groups, only next to the failure.
 */
public final class Rims {
    /** Keeps the groups of a hub from growing with the cube of its degree. */
    private static final int MOST_TURNS = 16;

    /** How many counting switches a walk may pass: all of a small network's twice, but no more than this. */
    private static final int MOST_STEPS = 28;

    private final Network network;
    private final Embedding embedding;
    private final Map<Hand, Arc[]> next = new EnumMap<>(Hand.class);
    private final BitSet junctions = new BitSet();
    private final BitSet junctionsWhenWhole = new BitSet();
    private final BitSet counters = new BitSet();

    Rims(Network network, Embedding embedding) {
        this.network = network;
        this.embedding = embedding;
        chooseCounters(network.whole());
        EnumSet.allOf(Hand.class).forEach(hand -> next.put(hand, new Arc[network.arcSlots()]));
        for (Switch at : network.switches()) {
            List<Arc> usable = network.arcsFrom(at);
            List<Arc> ring =
                    embedding.ring(at).stream().filter(usable::contains).collect(toList());
            link(ring, next.get(Hand.RIGHT));
            link(Lists.reverse(ring), next.get(Hand.LEFT));
            junctions.set(at.index(), hasChoice(network, at));
            junctionsWhenWhole.set(at.index(), hasChoice(network.whole(), at));
        }
    }

    private boolean hasChoice(Network links, Switch at) {
        return links.arcsFrom(at).size() > 2
                || !Iterables.all(Iterables.concat(links.arcsFrom(at), links.arcsInto(at)), embedding::isPlanar);
    }

    Network network() {
        return network;
    }

    /** Whether it is a junction when no link is down. */
    boolean canBeJunction(Switch at) {
        return junctionsWhenWhole.get(at.index());
    }

    /** A vertex cover of the whole network, so that it stays as it is through failures. */
    private void chooseCounters(Network whole) {
        whole.switches().stream()
                .sorted(Comparator.comparingInt(at -> whole.neighbours(at).size()))
                .forEachOrdered(at -> {
                    if (!counters.get(at.index())) {
                        whole.neighbours(at).forEach(neighbour -> counters.set(neighbour.index()));
                    }
                });
    }

    /** Whether a switch counts the steps of a walk. At least one end of every link does, so no walk escapes them. */
    public boolean countsSteps(Switch at) {
        return counters.get(at.index());
    }

    /** How many such switches a walk may pass without gaining progress. */
    public int mostSteps() {
        return Math.min(MOST_STEPS, 2 * counters.cardinality());
    }

    private void link(List<Arc> ring, Arc[] following) {
        Arc planar = null;
        for (int i = 2 * ring.size() - 1; i >= 0; i--) {
            Arc arc = ring.get(i % ring.size());
            following[arc.index()] = planar;
            planar = embedding.isPlanar(arc) ? arc : planar;
        }
    }

    Embedding embedding() {
        return embedding;
    }

    /** Whether a packet has a choice there. Any other switch passes it straight on, whatever its destination. */
    public boolean isJunction(Switch at) {
        return junctions.get(at.index());
    }

    /** The next planar arc round the same switch, which may be that arc itself; null if the switch has none. */
    Arc after(Arc arc, Hand hand) {
        return next.get(hand)[arc.index()];
    }

    /** Where a walking packet that came by an arc goes on if nothing has failed there; empty at a dead end. */
    public Optional<Arc> onward(Arc in, Hand hand) {
        return in.reverse().map(back -> after(back, hand)).or(() -> network.arcsFrom(in.dst()).stream()
                .findFirst());
    }

    /**
     * The arcs to try in turn: the given one, the planar ones round from it, and as a last resort the crossing ones.
     */
    public List<Arc> turns(Arc first, Hand hand) {
        Set<Arc> turns = new LinkedHashSet<>(List.of(first));
        Arc arc = after(first, hand);
        while (arc != null && turns.add(arc)) {
            arc = after(arc, hand);
        }
        turns.addAll(network.arcsFrom(first.src()));
        return ImmutableList.copyOf(Iterables.limit(turns, MOST_TURNS));
    }
}
