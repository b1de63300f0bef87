package org.backstop.frr;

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
import org.backstop.frr.compile.FrrCompiler;
import org.backstop.frr.plan.FrrPlan;
import org.backstop.frr.plan.FrrPlanner;
import org.backstop.frr.plan.MulticastTree;

/**
 * Protects any multicast tree with tunnels that depend on the topology alone: round each link, and round each switch.
 */
public class FrrScheme implements TransportScheme<FrrPlan> {
    /** The name in the traffic document and on the command line. */
    public static final String NAME = "frr-multicast";

    private static final Settings DEFAULTS = Settings.declaredBy(FrrComponent.class);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public StreamKind kind() {
        return StreamKind.GROUP;
    }

    @Override
    public int slot() {
        return 0;
    }

    @Override
    public Settings defaults() {
        return DEFAULTS;
    }

    @Override
    public FrrPlan plan(Problem problem, Optional<FrrPlan> previous) {
        return FrrPlanner.plan(problem, previous);
    }

    @Override
    public List<Stream> streams(FrrPlan plan) {
        return plan.trees().stream().map(MulticastTree::stream).collect(toList());
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void compile(FrrPlan plan, ProgramBuilder program) {
        TransportScheme.super.compile(plan, program);
    }

    @Override
    public void compile(FrrPlan plan, Transport transport) {
        FrrCompiler.compile(plan, transport);
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void react(FrrPlan plan, Failure failure, ProgramBuilder patch) {
        TransportScheme.super.react(plan, failure, patch);
    }

    @Override
    public void react(FrrPlan plan, Failure failure, Transport patch) {
        FrrCompiler.react(plan, failure, patch);
    }
}
