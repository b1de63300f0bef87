package org.backstop.frr.plan;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;

/** The tunnel round one arc, and what becomes of a packet in it that meets further dead links. */
public final class Detour {
    private final Arc protects;
    private final Tunnel tunnel;
    private final ProtectionTree escalation;
    private final List<Failure> causes;
    private final Set<Arc> lastArcs = new LinkedHashSet<>();
    private final Map<String, Offer> offers = new LinkedHashMap<>();

    Detour(Arc protects, Tunnel tunnel, ProtectionTree escalation, List<Failure> causes) {
        this.protects = protects;
        this.tunnel = tunnel;
        this.escalation = escalation;
        this.causes = causes;
        // The controller's reaction floods from the start.
        offer(escalation).addFlood(escalation, protects.src());
        if (tunnel.servesEarly()) {
            offer(escalation).addArrival(arcs().get(arcs().size() - 2));
        }
        Set<String> seen = new HashSet<>();
        tunnel.forEach(each -> {
            if (seen.add(each.key())) {
                add(each);
            }
        });
    }

    private void add(Tunnel each) {
        each.flood().ifPresent(tree -> {
            offer(tree).addFlood(tree, each.end());
            if (!each.arcs().isEmpty()) {
                offer(tree).addArrival(Iterables.getLast(each.arcs()));
            }
        });
        if (each.arrives() && !(each.equals(tunnel) && each.servesEarly())) {
            lastArcs.add(Iterables.getLast(each.arcs()));
        }
    }

    private Offer offer(ProtectionTree tree) {
        return offers.computeIfAbsent(tree.cutOffKey(), same -> new Offer(tree));
    }

    public Arc protects() {
        return protects;
    }

    /** The first attempt, from which all others follow. */
    public Tunnel tunnel() {
        return tunnel;
    }

    /** From the start of the protected arc to its end; empty if there is no other way. */
    public List<Arc> arcs() {
        return exists() ? tunnel.arcs() : List.of();
    }

    public boolean exists() {
        return tunnel.arrives();
    }

    /** The protection tree of the switch at the end. */
    public ProtectionTree escalation() {
        return escalation;
    }

    /**
     * The switch that finds a second link to the end dead, and floods if one link is tolerated. With a parallel link or
     * no detour, the first.
     */
    public Switch floodsFrom() {
        return exists() ? Iterables.getLast(arcs()).src() : protects.src();
    }

    /** The arcs by which its tunnels come to the end, but for one that {@linkplain Tunnel#servesEarly serves early}. */
    public Set<Arc> lastArcs() {
        return Collections.unmodifiableSet(lastArcs);
    }

    /** One for each set of switches that it may give up; the first is for the switch at its end alone. */
    public Collection<Offer> offers() {
        return Collections.unmodifiableCollection(offers.values());
    }

    /** The single failures that put it to use: the arc's cable, the switch at its end, and its risks. */
    List<Failure> causes() {
        return Lists.asList(Failure.of(protects.cable()), causes.toArray(new Failure[0]));
    }

    /**
     * The name of the label on the first arc of one of its {@linkplain Tunnel#choices choices}. The rules of every tree
     * lead to it, so it does not change with the rest of the tunnel.
     */
    public String entryLabel(Tunnel choice) {
        return "round " + protects.key() + " by " + choice.arcs().get(0).key();
    }

    /** Differs whenever the tunnel does. */
    public String key() {
        return tunnel.key();
    }
}
