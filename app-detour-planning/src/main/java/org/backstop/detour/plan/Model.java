package org.backstop.detour.plan;

/** The paper's formulations. */
public enum Model {
    /** Equations 1 to 13: few backward hops, short backup paths, and few links per demand. */
    WEIGHTED,
    /** Equations 14 to 22: the least convex cost of each link's worst load. */
    CONGESTION,
    /** One backup path per demand that shares no link and no inner switch with the primary path. */
    END_TO_END
}
