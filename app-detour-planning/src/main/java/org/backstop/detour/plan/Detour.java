package org.backstop.detour.plan;

import java.util.List;
import org.backstop.core.net.Arc;

/** What happens to a demand when one hop of its primary path fails. Places count switches from 0 at the source. */
public final class Detour {
    private final int hop;
    private final int reroute;
    private final int shared;
    private final List<Arc> backup;

    Detour(Graph graph, Demand demand, int hop, int[] backup) {
        this.hop = hop;
        this.reroute = demand.reroute(backup);
        this.backup = graph.arcs(backup);
        int common = 0;
        while (backup[backup.length - 1 - common] == demand.primary[demand.primary.length - 1 - common]) {
            common++;
        }
        this.shared = common;
    }

    /** The place of the switch that detects the failure. */
    public int hop() {
        return hop;
    }

    /** The place of the switch at which the detour starts; not after {@link #hop()}. */
    public int reroute() {
        return reroute;
    }

    /** The whole backup path, from source to destination. */
    public List<Arc> backup() {
        return backup;
    }

    /** The part of the backup path from the reroute switch to where it joins the primary path for good. */
    public List<Arc> arcs() {
        return backup.subList(reroute, backup.size() - shared);
    }

    /** How many links of the primary path follow the detour. */
    public int linksAfter() {
        return shared;
    }
}
