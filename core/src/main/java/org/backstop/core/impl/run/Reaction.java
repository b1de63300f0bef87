package org.backstop.core.impl.run;

import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;

/** The controller's answer to what has failed since a plan was made. */
final class Reaction {
    static final Reaction NONE = new Reaction(Failure.NONE, Program.EMPTY, true);

    final Failure failure;
    final Program patch;
    /** Whether every receiver that can be reached is served, so that the next plan can wait. */
    final boolean complete;

    Reaction(Failure failure, Program patch, boolean complete) {
        this.failure = failure;
        this.patch = patch;
        this.complete = complete;
    }
}
