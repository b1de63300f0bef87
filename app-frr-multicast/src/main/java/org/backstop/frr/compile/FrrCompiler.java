package org.backstop.frr.compile;

import static java.util.stream.Collectors.toList;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.frr.plan.Detour;
import org.backstop.frr.plan.FrrPlan;
import org.backstop.frr.plan.MulticastTree;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.Tunnel;

/** Writes a plan's Program, and the controller's reaction to a failure. */
public final class FrrCompiler {
    private FrrCompiler() {}

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static void compile(FrrPlan plan, ProgramBuilder program) {
        compile(plan, Edge.ofRelease1(List.of(), program));
    }

    public static void compile(FrrPlan plan, Transport transport) {
        Forwarding forwarding = new Forwarding(transport);
        Protection protection = plan.protection();
        transport.sharedPart("tunnels", protection, () -> new TunnelRules(forwarding).write(protection));
        for (MulticastTree tree : trees(plan, transport)) {
            transport.part(tree.stream(), List.of(tree, protection), () -> new TreeRules(forwarding, protection, tree)
                    .write());
        }
    }

    private static List<MulticastTree> trees(FrrPlan plan, Transport transport) {
        return plan.trees().stream()
                .filter(tree -> transport.carries(tree.stream()))
                .collect(toList());
    }

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static void react(FrrPlan plan, Failure failure, ProgramBuilder patch) {
        react(plan, failure, Edge.ofRelease1(List.of(), patch));
    }

    /**
     * Section 3.4 of the paper: two dead links around a switch mark it as failed, and its neighbours no longer try the
     * detour first. A single dead link needs no rule.
     */
    public static void react(FrrPlan plan, Failure failure, Transport patch) {
        Protection protection = plan.protection();
        List<Switch> suspects = suspects(protection.network(), failure);
        Forwarding forwarding = new Forwarding(patch);
        for (MulticastTree tree : suspects.isEmpty() ? List.<MulticastTree>of() : trees(plan, patch)) {
            Map<Switch, Set<Arc>> given = new LinkedHashMap<>();
            for (Switch suspect : suspects) {
                tree.arcInto(suspect)
                        .filter(arc -> failure.contains(arc) && floodingHelps(tree, protection.detour(arc), failure))
                        .ifPresent(arc -> given.computeIfAbsent(arc.src(), same -> new HashSet<>())
                                .add(arc));
            }
            given.forEach((at, arcs) -> new TreeRules(forwarding, protection, tree).writeFlooding(at, arcs));
        }
    }

    private static List<Switch> suspects(Network network, Failure failure) {
        Map<Switch, Integer> dead = new LinkedHashMap<>();
        for (Cable cable : failure.cables()) {
            dead.merge(cable.a(), 1, Integer::sum);
            dead.merge(cable.b(), 1, Integer::sum);
        }
        return dead.keySet().stream()
                .filter(at -> dead.get(at) > 1)
                .flatMap(at -> network.findSwitch(at.id()).stream())
                .collect(toList());
    }

    /**
     * The paper floods in any case. But a suspect may be alive, and a flood serves neither its own receivers nor
     * children behind a dead link, so a detour that still works is given up only if nobody loses by it.
     */
    private static boolean floodingHelps(MulticastTree tree, Detour detour, Failure failure) {
        Switch from = detour.protects().src();
        Switch suspect = detour.protects().dst();
        if (failure.contains(from)) {
            return false;
        }
        Tunnel last = detour.tunnel().follow(failure, arc -> {});
        if (last.flood().filter(flood -> flood.cutOff().size() > 1).isPresent()) {
            // A risk's flood reaches further down the tree than the switch's own.
            return false;
        }
        // Even if no child waits for it, a flood alone loads the links less than a detour that ends in one.
        boolean helps = last.flood().isPresent() && detour.exists();
        for (Arc onward : tree.arcsFrom(suspect)) {
            boolean direct = detour.escalation()
                    .path(from, onward.dst())
                    .filter(path -> path.stream().noneMatch(failure::contains))
                    .isPresent();
            if (!direct
                    && (last.arrives() || last.floodTo(onward.dst(), failure).isPresent())) {
                return false;
            }
            helps |= direct;
        }
        return helps && !(last.arrives() && !tree.receiversAt(suspect).isEmpty());
    }
}
