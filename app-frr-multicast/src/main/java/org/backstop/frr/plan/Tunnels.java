package org.backstop.frr.plan;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.backstop.core.net.Arc;

/** Goes through what the switches must hold for some detours, once for whatever several of them share. */
public final class Tunnels {
    /** Hears of each rule that the tunnels need. */
    public interface Visitor {
        /** At the end of the tunnel's n-th arc, for packets with the label of that name. */
        void hop(Tunnel tunnel, int hop, String label);

        /** At the start of the arc, for the tree's flood that comes the other way. */
        void flood(ProtectionTree tree, Arc back);
    }

    private final Visitor visitor;
    private final Set<String> entered = new HashSet<>();
    private final Set<String> seen = new HashSet<>();

    Tunnels(Visitor visitor) {
        this.visitor = visitor;
    }

    void add(Detour detour) {
        detour.tunnel().choices().forEach(choice -> add(choice, detour::entryLabel));
    }

    void add(ProtectionTree tree) {
        if (seen.add(tree.key())) {
            tree.switches().forEach(at -> tree.arcsFrom(at).forEach(back -> visitor.flood(tree, back)));
        }
    }

    /** About as many as they need labels. */
    int count() {
        return entered.size();
    }

    private void add(Tunnel tunnel, Function<Tunnel, String> entryLabel) {
        tunnel.flood().ifPresent(this::add);
        if (tunnel.arcs().isEmpty()) {
            return;
        }
        String entry = entryLabel.apply(tunnel);
        if (entered.add(entry)) {
            visitor.hop(tunnel, 0, entry);
        }
        if (seen.add(tunnel.key())) {
            for (int hop = 1; hop < tunnel.arcs().size(); hop++) {
                String label = tunnel.label(hop);
                if (label.equals(tunnel.key()) || seen.add(label)) {
                    visitor.hop(tunnel, hop, label);
                }
                tunnel.fallback(hop).choices().forEach(choice -> add(choice, Tunnel::key));
            }
            tunnel.next().choices().forEach(choice -> add(choice, Tunnel::key));
        }
    }
}
