package org.backstop.detour;

import java.util.Optional;
import org.backstop.core.net.Failure;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.StreamKind;
import org.backstop.detour.compile.CrankbackCompiler;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.ExactSolver;
import org.backstop.detour.plan.Planning;

/**
 * Gives each demand a detour for every failure on its primary path, to which the switches send it back by themselves.
 */
public class DetourScheme implements Scheme<DetourPlan> {
    /** The scheme's name. */
    public static final String NAME = "detour-planning";

    private static final Settings DEFAULTS = Settings.declaredBy(DetourComponent.class);

    private final Optional<ExactSolver> exact;

    /** With the fast planner. */
    public DetourScheme() {
        this.exact = Optional.empty();
    }

    /** With another solver in the fast planner's place. */
    public DetourScheme(ExactSolver exact) {
        this.exact = Optional.of(exact);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public StreamKind kind() {
        return StreamKind.DEMAND;
    }

    @Override
    public int slot() {
        return 3;
    }

    @Override
    public Settings defaults() {
        return DEFAULTS;
    }

    @Override
    public DetourPlan plan(Problem problem, Optional<DetourPlan> previous) {
        return Planning.plan(problem, previous, exact);
    }

    @Override
    public void compile(DetourPlan plan, ProgramBuilder program) {
        CrankbackCompiler.compile(plan, program);
    }

    @Override
    public void react(DetourPlan plan, Failure failure, ProgramBuilder patch) {
        CrankbackCompiler.react(plan, failure, patch);
    }
}
