package org.backstop.experiments.benchmark;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.traffic.Stream;

/** What one more stream costs, and whether it disturbs the others. */
final class Addition {
    /** Planning it, given the plan for the others. */
    final double planMs;
    /** Planning and compiling it. */
    final double deployMs;
    /** Planning, compiling and verifying it. */
    final double verifiedMs;
    /** The rules and groups to write. */
    final int changes;
    /** The other streams whose route differs afterwards. */
    final long moved;

    Addition(Deployment before, Problem larger, double sliceMs) {
        planMs = planAgain(before.scheme(), before.plan(), larger, sliceMs);
        Timed<Deployment> after = Timed.mean(sliceMs, () -> before.next(larger));
        deployMs = after.ms;
        before.verifySingles();
        verifiedMs = Timed.mean(sliceMs, () -> before.next(larger).verifySingles()).ms;
        Program written = after.result.program().changesFrom(before.program());
        changes = written.ruleCount() + written.groupCount();
        List<Set<Arc>> routes = routes(before, before.problem().streams());
        List<Set<Arc>> later = routes(after.result, before.problem().streams());
        moved = IntStream.range(0, routes.size())
                .filter(i -> !routes.get(i).equals(later.get(i)))
                .count();
    }

    @SuppressWarnings("unchecked") // the plan is this scheme's own
    private static <P extends Plan> double planAgain(Scheme<P> scheme, Plan previous, Problem larger, double sliceMs) {
        return Timed.mean(sliceMs, () -> scheme.plan(larger, Optional.of((P) previous))).ms;
    }

    private static List<Set<Arc>> routes(Deployment deployment, List<Stream> streams) {
        Fabric fabric = Fabric.of(deployment.problem().network(), deployment.program());
        return streams.stream()
                .<Set<Arc>>map(stream -> ImmutableSet.copyOf(fabric.send(stream).arcs()))
                .collect(toList());
    }
}
