package org.backstop.core.impl.run;

import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;
import org.backstop.core.traffic.Stream;

/** The controller's answer to what has failed since a plan was made. */
final class Reaction {

    final Failure failure;
    final Program patch;
    /** Whether every receiver that can be reached is served, so that the next plan can wait. */
    final boolean complete;

    /** The streams of which a receiver has lost the port that the plan serves it at. */
    final List<Stream> rehomed;

    Reaction(Failure failure, Program patch, boolean complete) {
        this(failure, patch, complete, List.of());
    }

    Reaction(Failure failure, Program patch, boolean complete, List<Stream> rehomed) {
        this.rehomed = rehomed;
        this.failure = failure;
        this.patch = patch;
        this.complete = complete;
    }

    /** What it answers, for people. */
    String cause() {
        return failure.isEmpty() ? "a receiver's port" : failure.toString();
    }
}
