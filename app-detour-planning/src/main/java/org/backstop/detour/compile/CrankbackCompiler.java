package org.backstop.detour.compile;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Options;
import org.backstop.detour.plan.Routing;

/**
 * Compiles the paper's Figure 2.
 *
 * <p>A demand's packets carry its tag. A failover group per hop sends them on or, with the
 * failed link's label, back or onto a detour; it holds nothing of the demand, so all demands share a few groups. The
 * reroute switch turns returning packets onto the detour, at whose end the label is removed.
 *
 * <p>With conntrack the reroute switch also marks the connection, and sends its later packets straight onto the detour
 * under a second tag. The mark may outlive the failure, so such packets are guarded: if the detour is broken they are
 * handed back along it, clear the mark, and take the primary path. Conntrack would reassemble fragments, so
 * only packets whose tag has its flag pass through it; the others bounce until the controller reacts.
 */
public final class CrankbackCompiler {
    private CrankbackCompiler() {}

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static void compile(DetourPlan plan, ProgramBuilder program) {
        compile(plan, Edge.ofRelease1(List.of(), program));
    }

    /** Writes O(distinct detour links + hops) rules per demand. */
    public static void compile(DetourPlan plan, Transport transport) {
        Groups groups = new Groups(transport);
        Options options = plan.options();
        for (Routing routing : Iterables.filter(plan.routings(), some -> transport.carries(some.stream()))) {
            transport.part(
                    routing.stream(),
                    List.of(routing, options.stateful(), options.firstZone(), options.generation()),
                    () -> new DemandRules(plan, routing, transport, groups).write());
        }
        // On every switch that has a link, because a change to a shared part has all demands verified again.
        Network network = plan.network();
        List<Switch> used = network.switches().stream()
                .filter(at -> !plan.routings().isEmpty()
                        && !(network.arcsFrom(at).isEmpty()
                                && network.arcsInto(at).isEmpty()))
                .collect(toList());
        transport.sharedPart(
                "dispatch", used, () -> used.forEach(at -> transport.dispatch(at, transport.match(), Stage.FORWARD)));
    }

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static void react(DetourPlan plan, Failure failure, ProgramBuilder patch) {
        react(plan, failure, Edge.ofRelease1(List.of(), patch));
    }

    /** Writes one rule per demand that the failure cuts, which sends it onto its detour at the reroute switch. */
    public static void react(DetourPlan plan, Failure failure, Transport patch) {
        Set<Routing> cut = new LinkedHashSet<>();
        failure.cables().forEach(cable -> cut.addAll(plan.crossing(cable)));
        cut.removeIf(routing -> !patch.carries(routing.stream()));
        cut.forEach(routing -> new DemandRules(plan, routing, patch, null).reroute(failure));
    }
}
