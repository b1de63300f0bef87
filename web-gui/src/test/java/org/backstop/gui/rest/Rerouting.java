package org.backstop.gui.rest;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;

/** The least scheme that has something to show: shortest paths, which the controller replaces after a failure. */
final class Rerouting implements Scheme<Rerouting.Routes> {
    static final class Routes implements Plan {
        private final Problem problem;

        Routes(Problem problem) {
            this.problem = problem;
        }

        @Override
        public boolean recoversInSwitches() {
            return false;
        }

        @Override
        public Map<String, Object> summary() {
            return Map.of();
        }

        @Override
        public Set<Arc> backups(Stream stream) {
            Failure first = Failure.of(path(problem.network(), stream).get(0).cable());
            return ImmutableSet.copyOf(path(problem.network().without(first), stream));
        }
    }

    private static List<Arc> path(Network network, Stream stream) {
        ShortestPaths paths = ShortestPaths.from(network, stream.source().attachment(), Arc::metric);
        Switch end = stream.receivers().get(0).attachment();
        return paths.reaches(end) ? paths.path(end) : List.of();
    }

    @Override
    public String name() {
        return "rerouting";
    }

    @Override
    public StreamKind kind() {
        return StreamKind.DEMAND;
    }

    @Override
    public int slot() {
        return 0;
    }

    @Override
    public Settings defaults() {
        return Settings.core();
    }

    @Override
    public Routes plan(Problem problem, Optional<Routes> previous) {
        return new Routes(problem);
    }

    @Override
    public void compile(Routes plan, ProgramBuilder program) {
        react(plan, Failure.NONE, program);
    }

    @Override
    public void react(Routes plan, Failure failure, ProgramBuilder patch) {
        for (Stream stream : plan.problem.streams()) {
            BiConsumer<Switch, PortNumber> send = (at, port) -> patch.rule(
                    at,
                    0,
                    patch.layout().priority(0),
                    stream.match().build(),
                    DefaultTrafficTreatment.builder().setOutput(port).build());
            path(plan.problem.network().without(failure), stream).forEach(arc -> send.accept(arc.src(), arc.srcPort()));
            send.accept(
                    stream.receivers().get(0).attachment(),
                    stream.receivers().get(0).port());
        }
    }
}
