package org.backstop.experiments.benchmark;

import java.util.Optional;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Plan;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.verify.Verifier;
import org.backstop.experiments.timing.Timing;

/** What one scheme takes for one problem, from nothing to a verified Program. */
final class Cost {
    private static final double MEGABYTE = 1 << 20;

    final int streams;
    final int rules;
    final double planMs;
    final double compileMs;
    final double verifyMs;
    /** What the plan, the Program and the verifier's model hold on to. */
    final double megabytes;

    Cost(Scheme<?> scheme, Problem problem, double sliceMs) {
        streams = problem.streams().size();
        double before = liveMegabytes();
        double[] times = planAndCompile(scheme, problem, sliceMs);
        planMs = times[0];
        compileMs = times[1];
        Deployment deployment = Deployment.of(scheme, problem);
        rules = deployment.program().ruleCount();
        Timing<Verifier> verified = Timing.mean(sliceMs, () -> {
            Verifier verifier = freshVerifier(deployment);
            verifier.verifySingles();
            return verifier;
        });
        verifyMs = verified.ms();
        try {
            megabytes = Math.max(0, liveMegabytes() - before);
        } finally {
            java.lang.ref.Reference.reachabilityFence(verified);
        }
    }

    private static <P extends Plan> double[] planAndCompile(Scheme<P> scheme, Problem problem, double sliceMs) {
        Timing<P> plan = Timing.mean(sliceMs, () -> scheme.plan(problem, Optional.empty()));
        Timing<Program> program = Timing.mean(sliceMs, () -> {
            ProgramBuilder builder = new ProgramBuilder(Layout.offline(scheme.slot()));
            scheme.compile(plan.result(), builder);
            return builder.build();
        });
        return new double[] {plan.ms(), program.ms()};
    }

    /** A deployment keeps its verifier, which would hide the cost of making one. */
    static Verifier freshVerifier(Deployment deployment) {
        Problem problem = deployment.problem();
        return new Verifier(
                problem.network(),
                problem.streams(),
                deployment.program(),
                deployment::react,
                deployment.plan().sendsTwice());
    }

    private static double liveMegabytes() {
        System.gc();
        return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / MEGABYTE;
    }

    double totalMs() {
        return planMs + compileMs + verifyMs;
    }
}
