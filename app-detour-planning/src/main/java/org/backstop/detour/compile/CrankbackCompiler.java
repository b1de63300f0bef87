package org.backstop.detour.compile;

import java.util.LinkedHashSet;
import java.util.Set;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Routing;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * Compiles the paper's Figure 2.
 *
 * <p>A demand's packets carry its tag in the Ethernet destination. A failover group per hop sends them on or, with the
 * failed link's label, back or onto a detour; it holds nothing of the demand, so all demands share a few groups. The
 * reroute switch turns returning packets onto the detour, at whose end the label is popped.
 *
 * <p>With conntrack the reroute switch also marks the connection, and sends its later packets straight onto the detour
 * under a second tag. The mark may outlive the failure, so such packets are guarded: if the detour is broken they are
 * handed back along it, clear the mark, and take the primary path.
 */
public final class CrankbackCompiler {
    private CrankbackCompiler() {}

    /** Writes O(distinct detour links + hops) rules per demand. */
    public static void compile(DetourPlan plan, ProgramBuilder program) {
        Groups groups = new Groups(program);
        Set<Switch> used = new LinkedHashSet<>();
        for (Routing routing : plan.routings()) {
            DemandRules rules = new DemandRules(plan, routing, program, groups);
            rules.write();
            used.addAll(rules.switches());
        }
        Layout layout = program.layout();
        TrafficSelector tagged = DefaultTrafficSelector.builder()
                .matchEthDstMasked(layout.tagPrefix(), Layout.TAG_MASK)
                .build();
        TrafficTreatment onward = DefaultTrafficTreatment.builder()
                .transition(layout.table(Stage.FORWARD))
                .build();
        used.forEach(at -> program.rule(at, 0, layout.priority(Stage.GENERAL), tagged, onward));
    }

    /** Writes one rule per demand that the failure cuts, which sends it onto its detour at the reroute switch. */
    public static void react(DetourPlan plan, Failure failure, ProgramBuilder patch) {
        Set<Routing> cut = new LinkedHashSet<>();
        failure.cables().forEach(cable -> cut.addAll(plan.crossing(cable)));
        cut.forEach(routing -> new DemandRules(plan, routing, patch, null).reroute(failure));
    }
}
