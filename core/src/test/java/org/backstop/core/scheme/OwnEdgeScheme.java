package org.backstop.core.scheme;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.onlab.packet.MacAddress;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** A scheme as it was written against release 1.0.0, with an edge of its own. It must keep to that API. */
final class OwnEdgeScheme implements Scheme<OwnEdgeScheme.Paths> {
    /** It is the problem itself: paths are found while compiling. */
    public static final class Paths implements Plan {
        private final Problem problem;

        Paths(Problem problem) {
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
            return Set.of();
        }
    }

    @Override
    public String name() {
        return "path";
    }

    @Override
    public StreamKind kind() {
        return StreamKind.DEMAND;
    }

    @Override
    public int slot() {
        return Layout.SLOTS - 1;
    }

    @Override
    public Settings defaults() {
        return Settings.core();
    }

    @Override
    public Paths plan(Problem problem, Optional<Paths> previous) {
        problem.settings().integer("drainMs", 0, 1000);
        return new Paths(problem);
    }

    @Override
    public void compile(Paths plan, ProgramBuilder program) {
        plan.problem.streams().forEach(stream -> route(plan.problem.network(), stream, program));
    }

    @Override
    public void react(Paths plan, Failure failure, ProgramBuilder patch) {
        Network network = plan.problem.network();
        for (Stream stream : plan.problem.streams()) {
            if (path(network, stream).orElse(List.of()).stream().anyMatch(failure::contains)) {
                route(network.without(failure), stream, patch);
            }
        }
    }

    private static Optional<List<Arc>> path(Network network, Stream stream) {
        ShortestPaths paths = ShortestPaths.from(network, stream.source().attachment(), Arc::metric);
        return Optional.of(stream.receivers().get(0).attachment())
                .filter(paths::reaches)
                .map(paths::path);
    }

    private static void route(Network network, Stream stream, ProgramBuilder program) {
        path(network, stream).ifPresent(path -> {
            Layout layout = program.layout();
            MacAddress tag = program.tag(stream.name() + Lists.transform(path, Arc::key));
            TrafficSelector tagged =
                    DefaultTrafficSelector.builder().matchEthDst(tag).build();
            Endpoint receiver = stream.receivers().get(0);
            for (int i = 0; i < path.size(); i++) {
                Arc arc = path.get(i);
                GroupId out = program.indirect(
                        arc.src(),
                        DefaultTrafficTreatment.builder()
                                .setOutput(arc.srcPort())
                                .build());
                TrafficTreatment actions = DefaultTrafficTreatment.builder()
                        .setEthDst(tag)
                        .group(out)
                        .build();
                if (i == 0) {
                    program.entry(
                            arc.src(),
                            0,
                            layout.priority(0),
                            stream.match().matchInPort(stream.source().port()).build(),
                            actions);
                } else {
                    program.rule(arc.src(), 0, layout.priority(1), tagged, actions);
                }
            }
            program.rule(
                    receiver.attachment(),
                    0,
                    layout.priority(1),
                    tagged,
                    DefaultTrafficTreatment.builder()
                            .setEthDst(stream.destinationMac())
                            .setOutput(receiver.port())
                            .build());
        });
    }
}
