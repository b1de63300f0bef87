package org.backstop.live;

import java.util.List;
import java.util.Optional;
import org.backstop.core.edge.Transport;
import org.backstop.core.net.Failure;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.TransportScheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.live.compile.LiveCompiler;
import org.backstop.live.plan.LivePlan;
import org.backstop.live.plan.LivePlanner;

/** Sends every packet twice, on ways that share no link and no switch. Nothing has to notice a failure. */
public class LiveScheme implements TransportScheme<LivePlan> {
    /** The name in the traffic document and on the command line. */
    public static final String NAME = "live-live";

    private static final int SLOT = 5;
    private static final Settings DEFAULTS = Settings.declaredBy(LiveComponent.class);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public StreamKind kind() {
        return StreamKind.GROUP;
    }

    @Override
    public boolean protects(StreamKind candidate) {
        return true;
    }

    @Override
    public boolean servesBothPorts() {
        return true;
    }

    @Override
    public int slot() {
        return SLOT;
    }

    @Override
    public Settings defaults() {
        return DEFAULTS;
    }

    @Override
    public LivePlan plan(Problem problem, Optional<LivePlan> previous) {
        return LivePlanner.plan(problem, previous);
    }

    @Override
    public List<Stream> streams(LivePlan plan) {
        return plan.problem().streams();
    }

    @Override
    public void compile(LivePlan plan, Transport transport) {
        LiveCompiler.compile(plan.streams(), transport);
    }

    @Override
    public void react(LivePlan plan, Failure failure, Transport patch) {
        // The other copy is flowing already, and the next plan replaces the broken one.
    }
}
