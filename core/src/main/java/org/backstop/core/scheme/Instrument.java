package org.backstop.core.scheme;

import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;

/** Adds measurement to the Programs of all schemes, before they are verified. An immutable value. */
public interface Instrument {
    /** Measures nothing. */
    Instrument NONE = (network, program, rules, overlay) -> {};

    /**
     * Writes rules that overwrite, or add to, some rules of a scheme, without changing where packets go. It is on the
     * failure path, and must cost no more than the rules that it is shown.
     *
     * @param program the scheme's whole Program, without measurement, in which to look up groups
     * @param rules that Program itself, or a reaction's patch for it
     * @param overlay installed together with those rules, in the scheme's own share of labels and group ids
     */
    void watch(Network network, Program program, Program rules, ProgramBuilder overlay);

    /**
     * Rules that the overlays count on, and that the instrument's owner keeps installed. The verifier includes them.
     */
    default Program support() {
        return Program.EMPTY;
    }
}
