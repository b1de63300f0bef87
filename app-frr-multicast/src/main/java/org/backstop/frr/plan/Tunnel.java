package org.backstop.frr.plan;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;

/**
 * One attempt to get a packet past a dead link: a path, what happens at its end, and a fallback for each link of it
 * that may be dead too. Each has a label, which therefore says what the packet has met so far.
 */
public final class Tunnel {
    /** Drops the packet: nothing that the plan is made for leads here, or nobody is left to serve. */
    public static final Tunnel NONE = new Tunnel(List.of(), List.of(), null, null, null);

    private final List<Arc> arcs;
    private final List<Tunnel> fallbacks;
    private final Switch end;
    private final ProtectionTree flood;
    private final Tunnel next;
    private final String key;

    private Tunnel(List<Arc> arcs, List<Tunnel> fallbacks, Switch end, ProtectionTree flood, Tunnel next) {
        this.arcs = List.copyOf(arcs);
        this.fallbacks = List.copyOf(fallbacks);
        this.end = end;
        this.flood = flood;
        this.next = next;
        this.key = Digest.of(Iterables.concat(
                Lists.transform(arcs, Arc::key),
                Lists.transform(fallbacks, Tunnel::key),
                List.of(flood == null ? "" : flood.key() + end.id(), next == null ? "" : next.key)));
    }

    /** To the far end of the dead link, where the packet goes on along its tree. */
    static Tunnel arriving(List<Arc> arcs, List<Tunnel> fallbacks) {
        return new Tunnel(arcs, fallbacks, Iterables.getLast(arcs).dst(), null, null);
    }

    /** To a switch that floods. Without arcs, the flood starts in the failover group that finds the dead link. */
    static Tunnel flooding(List<Arc> arcs, Switch end, ProtectionTree flood) {
        return new Tunnel(arcs, Collections.nCopies(arcs.size(), NONE), end, flood, null);
    }

    /** Over a link whose state tells two failures apart. */
    static Tunnel probing(List<Arc> arcs, List<Tunnel> fallbacks, Tunnel next) {
        return new Tunnel(arcs, fallbacks, Iterables.getLast(arcs).dst(), null, next);
    }

    public List<Arc> arcs() {
        return arcs;
    }

    Switch end() {
        return end;
    }

    /** What takes over at the start of the n-th arc if that is dead. */
    public Tunnel fallback(int hop) {
        return fallbacks.get(hop);
    }

    /** This and its fallbacks at the switch where it starts, in the order in which they are tried. */
    public List<Tunnel> choices() {
        List<Tunnel> choices = new ArrayList<>(2);
        Tunnel choice = this;
        while (!choice.arcs.isEmpty()) {
            choices.add(choice);
            choice = choice.fallback(0);
        }
        if (choice.flood != null) {
            choices.add(choice);
        }
        return choices;
    }

    /** Whether it ends at the far end of the dead link. */
    public boolean arrives() {
        return end != null && flood == null && next == null;
    }

    /** The tree that is flooded at its end. */
    public Optional<ProtectionTree> flood() {
        return Optional.ofNullable(flood);
    }

    /** What takes over at the end of a probe. */
    public Tunnel next() {
        return next == null ? NONE : next;
    }

    /** The way of its flood to a switch; empty if there is none, or if the failure cuts it. */
    public Optional<List<Arc>> floodTo(Switch to, Failure failure) {
        return flood().flatMap(tree -> tree.path(end, to))
                .filter(path -> path.stream().noneMatch(failure::contains));
    }

    /**
     * Whether its last switch but one floods straight from a failover group. A packet cannot return from there to the
     * tables, so if that switch is a child of the last, it takes its copy in passing and its parent leaves it out.
     */
    public boolean servesEarly() {
        if (arcs.size() < 2 || !arrives()) {
            return false;
        }
        Tunnel last = Iterables.getLast(fallbacks);
        return last.flood != null && last.arcs.isEmpty();
    }

    /** Follows a packet under a failure, and gives the tunnel at whose end it arrives or is flooded, or else none. */
    public Tunnel follow(Failure failure, Consumer<Arc> crossed) {
        for (int hop = 0; hop < arcs.size(); hop++) {
            if (failure.contains(arcs.get(hop))) {
                return fallback(hop).follow(failure, crossed);
            }
            crossed.accept(arcs.get(hop));
        }
        return next == null ? this : next.follow(failure, crossed);
    }

    /** Gives this and all that can follow from it. */
    void forEach(Consumer<Tunnel> action) {
        if (end != null) {
            action.accept(this);
            fallbacks.forEach(fallback -> fallback.forEach(action));
            next().forEach(action);
        }
    }

    /** Differs whenever it does, or anything that can follow from it. */
    public String key() {
        return key;
    }

    /**
     * The name of the label that a packet has on the n-th arc. Trees name the last one of a tunnel that serves early,
     * so that one does not change with the rest.
     */
    public String label(int hop) {
        return hop == arcs.size() - 1 && servesEarly()
                ? "served early over " + arcs.get(hop).key()
                : key;
    }
}
