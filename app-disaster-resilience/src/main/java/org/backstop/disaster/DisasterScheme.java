package org.backstop.disaster;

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
import org.backstop.disaster.compile.PaperCompiler;
import org.backstop.disaster.compile.RimCompiler;
import org.backstop.disaster.plan.DisasterPlan;
import org.backstop.disaster.plan.Options;
import org.backstop.disaster.plan.PaperPlan;
import org.backstop.disaster.plan.RimPlan;

/** Protection against regional failures, by a walk round the damage or as in the paper. */
public class DisasterScheme implements TransportScheme<DisasterPlan> {
    /** The scheme's name. */
    public static final String NAME = "disaster-resilience";

    static final int SLOT = 2;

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
        return SLOT;
    }

    @Override
    public Settings defaults() {
        return Settings.declaredBy(DisasterComponent.class);
    }

    @Override
    public DisasterPlan plan(Problem problem, Optional<DisasterPlan> previous) {
        Options options = new Options(problem.settings());
        return options.strategy() == Options.Strategy.PAPER
                ? new PaperPlan(problem, options, ofKind(PaperPlan.class, previous))
                : new RimPlan(problem, options, ofKind(RimPlan.class, previous));
    }

    private static <P> P ofKind(Class<P> kind, Optional<DisasterPlan> plan) {
        return plan.filter(kind::isInstance).map(kind::cast).orElse(null);
    }

    @Override
    public List<Stream> streams(DisasterPlan plan) {
        return plan instanceof PaperPlan ? ((PaperPlan) plan).streams() : ((RimPlan) plan).streams();
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void compile(DisasterPlan plan, ProgramBuilder program) {
        TransportScheme.super.compile(plan, program);
    }

    @Override
    public void compile(DisasterPlan plan, Transport transport) {
        if (plan instanceof PaperPlan) {
            new PaperCompiler((PaperPlan) plan, transport).compile();
        } else {
            new RimCompiler((RimPlan) plan, transport).compile();
        }
    }

    /** Programs built against release 1.0.0 link to this very signature. */
    @Override
    public void react(DisasterPlan plan, Failure failure, ProgramBuilder patch) {
        TransportScheme.super.react(plan, failure, patch);
    }

    @Override
    public void react(DisasterPlan plan, Failure failure, Transport patch) {
        if (plan instanceof PaperPlan) {
            new PaperCompiler((PaperPlan) plan, patch).react(failure);
        } else {
            new RimCompiler((RimPlan) plan, patch).react(failure);
        }
    }
}
