package org.backstop.core.scheme;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Rehoming;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Reachability;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Finding;
import org.backstop.core.verify.LinkLoads;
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
    private final Reaction reaction;
    /** Null for a scheme that writes its own. */
    private final Edge edge;

    private final Gaps gaps;
    private final Program plain;
    private final Program program;
    private final Supplier<Verifier> verifier = Suppliers.memoize(this::newVerifier);
    private final Supplier<Fabric> fabric = Suppliers.memoize(this::newFabric);
    private final Object verifying = new Object();
    /** The predecessor's, until this deployment has reached its own. */
    private Verdict earlierVerdict;

    private volatile Verdict verdict;

    /** Writes the patch for a failure, for the streams of that edge at least. */
    private interface Reaction {
        void write(Failure failure, Edge wanted, ProgramBuilder patch);
    }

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
        ProgramBuilder builder = new ProgramBuilder(layout, List.of(inherited), blockedGroups);
        if (before.isPresent()
                && previous.program == inherited
                && previous.problem.risks().equals(problem.risks())
                && previous.hasSurroundings(problem.network(), layout)) {
            builder.reusing(previous.plain);
            this.earlierVerdict = previous.instrument.equals(instrument) ? previous.verdict : null;
        }
        if (scheme instanceof TransportScheme) {
            TransportScheme<P> transporter = (TransportScheme<P>) scheme;
            this.edge = new Edge(problem.streams(), layout, problem::sharedTags);
            this.reaction =
                    (failure, wanted, patch) -> wanted.write(patch, out -> transporter.react(planned, failure, out));
            edge.write(builder, out -> transporter.compile(planned, out));
            edge.listen(problem.network(), builder);
        } else {
            this.edge = null;
            this.reaction = (failure, wanted, patch) -> scheme.react(planned, failure, patch);
            scheme.compile(planned, builder);
        }
        this.gaps = new Gaps(scheme, problem, layout, plan, edge);
        this.plain = builder.build();
        this.program = watched(plain, inherited, blockedGroups);
    }

    private boolean hasSurroundings(Network network, Layout otherLayout) {
        Network own = problem.network();
        return layout.equals(otherLayout)
                && own.sameTopology(network)
                && own.whole().sameTopology(network.whole())
                && own.switches().stream()
                        .allMatch(at -> at.hasConntrack()
                                == network.switches().get(at.index()).hasConntrack());
    }

    /** Throws {@link BadInputException} if the scheme writes its own edge, and the stream is not IPv4. */
    public static void checkCarries(Scheme<?> scheme, Stream stream) {
        if (!(scheme instanceof TransportScheme) && !stream.classifier().isIpv4()) {
            throw stream.spec()
                    .mistake(scheme.name() + " writes its own edge, and so carries IPv4 only; choose another scheme");
        }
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

    public Layout layout() {
        return layout;
    }

    Instrument instrument() {
        return instrument;
    }

    /** The plan's advice, and core's. */
    public List<String> notes() {
        return ImmutableList.copyOf(
                Iterables.concat(plan.notes(), problem.reservations().notes()));
    }

    /** What its streams put on the links under each single failure and risk. */
    public LinkLoads loads() {
        return problem.streams().stream()
                        .anyMatch(stream -> stream.spec().mbps().isPresent())
                ? verifySingles().loads()
                : LinkLoads.NONE;
    }

    /** Where the plan or the edge knows that it falls short. */
    public List<Gap> gaps() {
        return gaps.known;
    }

    /**
     * Those, and the packets that a verification found to be lost although ordinary ones arrive: too large for the
     * links, fragments, or with a low TTL. They expose a stream, but do not keep the Program out of the switches.
     */
    public List<Gap> gaps(Report report) {
        return gaps.with(report);
    }

    /** The patch that the controller lays over the Program when it learns of that failure. */
    public Program react(Failure failure) {
        return react(failure, edge);
    }

    /** The patches for some of the streams. */
    Function<Failure, Program> reactionFor(List<Stream> some) {
        Edge wanted = edge == null ? null : edge.only(some);
        return failure -> react(failure, wanted);
    }

    private Program react(Failure failure, Edge wanted) {
        if (failure.isEmpty()) {
            return Program.EMPTY;
        }
        ProgramBuilder patch = new ProgramBuilder(layout, List.of(program), id -> false);
        reaction.write(failure, wanted, patch);
        return watched(patch.build(), program, id -> false);
    }

    /**
     * A patch that serves the streams at the ports that their receivers now have, laid over the reaction to the
     * failure. It is empty unless every receiver within reach then gets exactly one copy.
     */
    public Program rehome(List<Stream> moved, Failure failure, Program reacted) {
        if (edge == null || moved.isEmpty()) {
            return Program.EMPTY;
        }
        ProgramBuilder builder = new ProgramBuilder(layout, List.of(program, reacted), id -> false);
        moved.forEach(new Rehoming(problem.network().without(failure), builder)::write);
        Program written = builder.build();
        Program patch = written.minus(Program.of(
                Iterables.filter(
                        written.rules(),
                        rule -> rule.stage() == Rule.ENTRY
                                && program.ruleInPlaceOf(rule).isEmpty()),
                List.of()));
        Fabric patched = fabric().with(reacted.with(patch)).under(failure);
        Reachability left = new Reachability(problem.network(), failure);
        for (Stream stream : moved) {
            Trace trace = patched.send(stream);
            if (!trace.isSafe()
                    || IntStream.range(0, stream.receivers().size())
                            .anyMatch(r -> trace.copies(r) == 0
                                    && left.connects(
                                            stream.source().attachment(),
                                            stream.receivers().get(r).attachment()))) {
                return Program.EMPTY;
            }
        }
        return patched.defects().isEmpty() ? patch : Program.EMPTY;
    }

    /** The modelled switches with the Program in them, and nothing failed. */
    public Fabric fabric() {
        return fabric.get();
    }

    /** A verifier for the Program and its reactions. */
    public Verifier verifier() {
        return verifier.get();
    }

    /**
     * The report on every single failure and risk. If the previous deployment has one, and only a few streams'
     * {@linkplain Part parts} differ, only those streams are verified.
     */
    public Report verifySingles() {
        synchronized (verifying) {
            if (verdict == null) {
                verdict = new Verdict(this, earlierVerdict);
                earlierVerdict = null;
            }
            return verdict.report;
        }
    }

    private Fabric newFabric() {
        return Fabric.of(problem.network(), program.with(support()));
    }

    private Verifier newVerifier() {
        List<Stream> streams = Lists.transform(problem.streams(), plan::asCarried);
        return new Verifier(problem.network(), streams, fabric(), this::react, plan.sendsTwice());
    }

    /** The rules of the instrument that stand beside the Program. */
    Program support() {
        return instrument.support().on(id -> problem.network().findSwitch(id).isPresent());
    }

    /**
     * The findings that break the plan's word: anything but loss, and loss that the plan does not admit as a gap. If
     * there is one in a report on single failures, the Program is not installed. Those under a risk are {@linkplain
     * #gaps(Report) gaps} instead.
     */
    public List<Finding> broken(Report report) {
        return gaps.broken(report);
    }
}
