package org.backstop.detour.compile;

/** The scheme's tables and priorities, as numbers within its layout. */
final class Stage {
    /** The table for all tagged packets. */
    static final int FORWARD = 0;
    /** The table in which a reroute switch looks at the mark. */
    static final int STATE = 1;

    static final int GENERAL = 10;
    static final int SPECIFIC = 20;
    static final int TRACKED = 25;
    static final int REACTION = 30;

    private Stage() {}
}
