package org.backstop.workbench.command;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.backstop.core.program.Layout;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Rebalancing;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;

/**
 * Plans one scheme as ONOS would: beside the other schemes of the traffic, with which it shares the links' capacity.
 */
final class SharedLinks {
    private SharedLinks() {}

    /** The scheme's deployment, and then those of the others if their streams can fill a link. */
    static List<Deployment> deploy(
            Scheme<?> scheme, Problem problem, Settings core, Supplier<List<Stream>> allStreams) {
        List<Deployment> all = new ArrayList<>(List.of(deploy(scheme, problem, core)));
        if (problem.network().arcs().stream()
                .noneMatch(arc -> Double.isFinite(arc.traits().mbps()))) {
            return all;
        }
        Set<String> own = problem.streams().stream().map(Stream::name).collect(toSet());
        Multimaps.index(Iterables.filter(allStreams.get(), stream -> !own.contains(stream.name())), SharedLinks::owner)
                .asMap()
                .forEach((other, streams) -> {
                    if (streams.stream().anyMatch(stream -> stream.spec().mbps().isPresent())) {
                        all.add(deploy(
                                other,
                                new Problem(problem.network(), List.copyOf(streams), other.defaults(), problem.risks()),
                                core));
                    }
                });
        // In one order whichever scheme was asked for, so that the answers for each fit together.
        all.sort(Comparator.comparingInt(deployment -> deployment.scheme().slot()));
        List<Deployment> fitted = new ArrayList<>(Rebalancing.ofAll(all));
        fitted.sort(Comparator.comparing(deployment -> deployment.scheme().slot() != scheme.slot()));
        return fitted;
    }

    private static Scheme<?> owner(Stream stream) {
        return stream.spec().scheme().<Scheme<?>>map(Schemes::named).orElseGet(() -> Schemes.all().stream()
                .filter(scheme -> scheme.protects(stream.spec().kind()))
                .min(Comparator.comparingInt(Scheme::slot))
                .orElseThrow());
    }

    private static Deployment deploy(Scheme<?> scheme, Problem problem, Settings core) {
        Layout layout = Layout.of(Layout.offline(scheme.slot()).appId(), scheme.slot(), core);
        return Deployment.of(scheme, problem, layout, Instrument.NONE, null, id -> false);
    }
}
