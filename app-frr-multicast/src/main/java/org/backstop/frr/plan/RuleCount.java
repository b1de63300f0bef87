package org.backstop.frr.plan;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.Comparator;
import java.util.Optional;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;

/** Counts the tunnels' rules on each switch while they are planned, to hold them against the budget. */
final class RuleCount implements Tunnels.Visitor {
    /** An app has about this many labels, so planning stops here whatever the budget. */
    private static final int MOST_TUNNELS = 100_000;

    private final Multiset<Switch> rules = LinkedHashMultiset.create();
    private final Tunnels tunnels = new Tunnels(this);

    @Override
    public void hop(Tunnel tunnel, int hop, String label) {
        rules.add(tunnel.arcs().get(hop).dst());
    }

    @Override
    public void flood(ProtectionTree tree, Arc back) {
        rules.add(back.src());
    }

    void add(Detour detour) {
        tunnels.add(detour);
        tunnels.add(detour.escalation());
    }

    boolean isHopeless() {
        return tunnels.count() > MOST_TUNNELS;
    }

    /** What the tunnels need, if that is more than they may have. A budget of 0 is none. */
    Optional<String> excess(int budget) {
        return rules.entrySet().stream()
                .max(Comparator.comparingInt(Multiset.Entry::getCount))
                .filter(most -> isHopeless() || (budget > 0 && most.getCount() > budget))
                .map(most -> isHopeless()
                        ? "more than " + MOST_TUNNELS + " labels, and more than " + most.getCount()
                                + " tunnel rules on switch " + most.getElement()
                        : most.getCount() + " tunnel rules on switch " + most.getElement() + ", and ruleBudget is "
                                + budget);
    }
}
