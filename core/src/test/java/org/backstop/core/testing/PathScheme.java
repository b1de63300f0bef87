package org.backstop.core.testing;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.TransportScheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;

/** The simplest scheme, for testing what is not a scheme: shortest paths, and a controller that reroutes. */
public final class PathScheme implements TransportScheme<PathScheme.Paths> {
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
    public List<Stream> streams(Paths plan) {
        return plan.problem.streams();
    }

    @Override
    public void compile(Paths plan, Transport transport) {
        streams(plan).forEach(stream -> route(plan.problem.network(), stream, transport));
    }

    @Override
    public void react(Paths plan, Failure failure, Transport patch) {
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

    private static void route(Network network, Stream stream, Transport transport) {
        path(network, stream).filter(path -> transport.carries(stream)).ifPresent(path -> {
            if (path.isEmpty()) {
                transport.admitLocal(stream);
                return;
            }
            Tag tag = transport.tag(stream.name() + Lists.transform(path, Arc::key));
            transport.admit(stream, tag, over(path.get(0), transport));
            for (int i = 0; i < path.size(); i++) {
                Switch at = path.get(i).dst();
                Treatment actions = i + 1 < path.size()
                        ? over(path.get(i + 1), transport)
                        : transport.actions().deliver(stream, stream.receivers());
                transport.dispatch(at, transport.match(), 0);
                transport.rule(Rule.PATH, at, 0, 0, transport.match(tag), actions);
            }
        });
    }

    /** By way of a group, so that tests of the installer have some. */
    private static Treatment over(Arc arc, Transport transport) {
        return transport
                .actions()
                .group(transport.indirect(arc.src(), transport.actions().send(arc)));
    }
}
