package org.backstop.detour.compile;

import org.backstop.core.program.Rule;

/** The scheme's tables and priorities, as numbers within its layout, and its order of installing. */
final class Stage {
    /** The table for all tagged packets. */
    static final int FORWARD = 0;
    /** The table in which a reroute switch looks at the mark. */
    static final int STATE = 1;

    static final int GENERAL = 10;
    static final int SPECIFIC = 20;
    static final int TRACKED = 25;
    static final int REACTION = 30;

    /** When to install a rule that may take packets at once, and hands them to rules that may be new too. */
    static final int AFTER_PATH = Rule.PATH + 1;

    private Stage() {}
}
