package org.backstop.experiments.benchmark;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.experiments.timing.Timing;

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
        Timing<Deployment> after = Timing.mean(sliceMs, () -> before.next(larger));
        deployMs = after.ms();
        verifiedMs =
                Timing.mean(sliceMs, () -> before.next(larger).verifySingles()).ms();
        Program written = after.result().program().changesFrom(before.program());
        changes = written.ruleCount() + written.groupCount();
        List<Set<Arc>> routes = Routes.of(before, before.problem().streams());
        List<Set<Arc>> later = Routes.of(after.result(), before.problem().streams());
        moved = IntStream.range(0, routes.size())
                .filter(i -> !routes.get(i).equals(later.get(i)))
                .count();
    }

    @SuppressWarnings("unchecked") // the plan is this scheme's own
    private static <P extends Plan> double planAgain(Scheme<P> scheme, Plan previous, Problem larger, double sliceMs) {
        return Timing.mean(sliceMs, () -> scheme.plan(larger, Optional.of((P) previous)))
                .ms();
    }
}
