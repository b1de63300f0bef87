package org.backstop.core.scheme;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.Report;
import org.backstop.core.verify.Verifier;
import org.onosproject.core.GroupId;

/** A problem planned and compiled by a scheme: all that is needed to verify, install and react. Immutable. */
public final class Deployment {
    private final Scheme<?> scheme;
    private final Problem problem;
    private final Layout layout;
    private final Instrument instrument;
    private final Plan plan;
    private final BiConsumer<Failure, ProgramBuilder> reaction;
    private final Program plain;
    private final Program program;
    private final Supplier<Verifier> verifier = Suppliers.memoize(this::newVerifier);

    @SuppressWarnings("unchecked") // the previous plan is cast only if this very scheme made it
    private <P extends Plan> Deployment(
            Scheme<P> scheme,
            Problem problem,
            Layout layout,
            Instrument instrument,
            Deployment previous,
            Program inherited,
            Predicate<GroupId> blockedGroups) {
        this.scheme = scheme;
        this.problem = problem;
        this.layout = layout;
        this.instrument = instrument;
        Optional<Deployment> before = Optional.ofNullable(previous).filter(old -> old.scheme == scheme);
        P planned = before.isPresent() && previous.problem == problem
                ? (P) previous.plan
                : scheme.plan(problem, before.map(old -> (P) old.plan));
        this.plan = planned;
        this.reaction = (failure, patch) -> scheme.react(planned, failure, patch);

        ProgramBuilder builder = new ProgramBuilder(layout, List.of(inherited), blockedGroups);
        scheme.compile(planned, builder);
        this.plain = builder.build();
        this.program = watched(plain, inherited, blockedGroups);
    }

    /** Plans and compiles outside ONOS. */
    public static Deployment of(Scheme<?> scheme, Problem problem) {
        return of(scheme, problem, Layout.offline(scheme.slot()), Instrument.NONE, null, id -> false);
    }

    /**
     * Plans and compiles. Given the very problem of the previous deployment, it only compiles.
     *
     * @param previous the deployment that this one replaces, or null
     * @param blockedGroups ids not to give to new groups
     */
    public static Deployment of(
            Scheme<?> scheme,
            Problem problem,
            Layout layout,
            Instrument instrument,
            Deployment previous,
            Predicate<GroupId> blockedGroups) {
        return of(
                scheme,
                problem,
                layout,
                instrument,
                previous,
                previous == null ? Program.EMPTY : previous.program,
                blockedGroups);
    }

    /** The same, keeping the labels, tags and group ids of another Program than the previous deployment's. */
    public static Deployment of(
            Scheme<?> scheme,
            Problem problem,
            Layout layout,
            Instrument instrument,
            Deployment previous,
            Program inherited,
            Predicate<GroupId> blockedGroups) {
        return new Deployment(scheme, problem, layout, instrument, previous, inherited, blockedGroups);
    }

    /** The successor of this deployment for a changed network, traffic or settings. */
    public Deployment next(Problem changed) {
        return of(scheme, changed, layout, instrument, this, id -> false);
    }

    private Program watched(Program rules, Program inherited, Predicate<GroupId> blockedGroups) {
        if (instrument == Instrument.NONE || rules.isEmpty()) {
            return rules;
        }
        ProgramBuilder overlay = new ProgramBuilder(layout, List.of(rules, inherited), blockedGroups);
        instrument.watch(problem.network(), plain, rules, overlay);
        return rules.with(overlay.build());
    }

    public Scheme<?> scheme() {
        return scheme;
    }

    public Problem problem() {
        return problem;
    }

    public Plan plan() {
        return plan;
    }

    public Program program() {
        return program;
    }

    /** The patch that the controller lays over the Program when it learns of that failure. */
    public Program react(Failure failure) {
        if (failure.isEmpty()) {
            return Program.EMPTY;
        }
        ProgramBuilder patch = new ProgramBuilder(layout, List.of(program), id -> false);
        reaction.accept(failure, patch);
        return watched(patch.build(), program, id -> false);
    }

    /** A verifier for the Program and its reactions. */
    public Verifier verifier() {
        return verifier.get();
    }

    private Verifier newVerifier() {
        Network network = problem.network();
        Program support = instrument.support().on(id -> network.findSwitch(id).isPresent());
        return new Verifier(network, problem.streams(), program.with(support), this::react);
    }

    /**
     * The findings that break the plan's word: anything but loss, and loss that the plan does not admit as a gap. If
     * there is one in a report on single failures, the Program is not installed.
     */
    public List<Finding> broken(Report report) {
        Map<String, List<Gap>> gaps = plan.gaps().stream().collect(groupingBy(Gap::stream));
        return report.findings(plan.recoversInSwitches()).stream()
                .filter(finding -> !finding.kind().isLoss()
                        || gaps.getOrDefault(finding.stream(), List.of()).stream()
                                .noneMatch(gap -> gap.excuses(finding.failure())))
                .collect(toList());
    }
}
