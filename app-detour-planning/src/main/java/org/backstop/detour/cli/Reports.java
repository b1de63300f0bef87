package org.backstop.detour.cli;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Switch;
import org.backstop.core.text.Table;
import org.backstop.detour.plan.Detour;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.LinkLoad;
import org.backstop.detour.plan.Routing;

/** The tables that the commands print. */
final class Reports {
    private Reports() {}

    /** A row per hop of the demand's primary path. */
    static Table detours(DetourPlan plan, String name) {
        Table table = new Table("failure", "avoids", "rerouteAt", "hopsBack", "bounceEndedBy", "backupPath");
        Routing routing = plan.routing(name);
        if (routing == null) {
            return table;
        }
        Map<Integer, Detour> byHop = Maps.uniqueIndex(plan.detours(routing), Detour::hop);
        List<Arc> primary = plan.primary(routing);
        for (int hop = 0; hop < primary.size(); hop++) {
            Arc arc = primary.get(hop);
            Detour detour = byHop.get(hop);
            if (detour == null) {
                table.add(arc.toString(), "nothing", null, null, null, null);
                continue;
            }
            List<Switch> switches = Lists.newArrayList(primary.get(0).src());
            detour.backup().forEach(step -> switches.add(step.dst()));
            String ender = plan.isRemembered(routing, detour) ? "switch" : "controller";
            table.add(
                    arc.toString(),
                    switches.contains(arc.dst()) ? "link" : "switch",
                    switches.get(detour.reroute()).name(),
                    hop - detour.reroute(),
                    hop == detour.reroute() ? null : ender,
                    Joiner.on(" > ").join(switches));
        }
        return table;
    }

    /** A row per direction of each link, the fullest first. */
    static Table loads(DetourPlan plan) {
        Table table = new Table("link", "capacityMbps", "primaryMbps", "worstMbps", "worstPercent", "worstFailure");
        for (LinkLoad load : plan.linkLoads()) {
            boolean known = Double.isFinite(load.capacityMbps());
            table.add(
                    load.arc().toString(),
                    known ? load.capacityMbps() : null,
                    load.primaryMbps(),
                    load.worstMbps(),
                    known ? Math.rint(1000 * load.occupation()) / 10 : null,
                    load.worstFailure().toString());
        }
        return table;
    }
}
