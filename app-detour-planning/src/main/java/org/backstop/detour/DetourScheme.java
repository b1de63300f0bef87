package org.backstop.detour;

import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Optional;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Failure;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.TransportScheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.detour.compile.CrankbackCompiler;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.ExactSolver;
import org.backstop.detour.plan.Planning;
import org.backstop.detour.plan.Routing;

/**
 * Gives each demand a detour for every failure on its primary path, to which the switches send it back by themselves.
 */
public class DetourScheme implements TransportScheme<DetourPlan> {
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
    public List<Stream> streams(DetourPlan plan) {
        return plan.routings().stream().map(Routing::stream).collect(toList());
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void compile(DetourPlan plan, ProgramBuilder program) {
        TransportScheme.super.compile(plan, program);
    }

    @Override
    public void compile(DetourPlan plan, Transport transport) {
        CrankbackCompiler.compile(plan, transport);
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void react(DetourPlan plan, Failure failure, ProgramBuilder patch) {
        TransportScheme.super.react(plan, failure, patch);
    }

    @Override
    public void react(DetourPlan plan, Failure failure, Transport patch) {
        CrankbackCompiler.react(plan, failure, patch);
    }
}
