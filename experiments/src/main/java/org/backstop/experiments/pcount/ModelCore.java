package org.backstop.experiments.pcount;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.backstop.core.fabric.Trace;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.scheme.Problem;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.settings.Settings;
import org.backstop.pcount.monitor.Core;
import org.onosproject.core.GroupId;

/** A core that plans and installs in no time, for one scheme. */
final class ModelCore implements Core, Installer {
    private static final int SLOT = 4;
    static final Layout LAYOUT = Layout.offline(SLOT);

    final List<Event> events = new ArrayList<>();
    boolean writer = true;
    /** Hears the events. */
    Consumer<Event> listener = event -> {};
    /** Runs in every state that the switches pass through. */
    Runnable onChange = () -> {};

    private final Scheme<?> scheme;
    private final Problem problem;
    private final ModelSwitches switches;
    private final Map<Cable, String> lossy = new LinkedHashMap<>();
    private Settings settings = Settings.core();
    private Failure down = Failure.NONE;
    private Instrument instrument = Instrument.NONE;
    private Deployment deployment;
    private Program own = Program.EMPTY;
    private Program foreign = Program.EMPTY;

    ModelCore(Scheme<?> scheme, Problem problem, ModelSwitches switches) {
        this.scheme = scheme;
        this.problem = problem;
        this.switches = switches;
        replan();
    }

    /**
     * Takes links down, or with {@link Failure#NONE} repairs them. The switches fail over, but nothing is replanned.
     */
    void fail(Failure failure) {
        down = failure;
        load();
        failure.cables().forEach(cable -> log(Event.of(Event.Type.LINK_DOWN, cable, "simulated")));
    }

    /** Changes core's settings. */
    void configure(Settings changed) {
        settings = changed;
        replan();
    }

    /** Sets the rules of other apps. */
    void setForeign(Program rules) {
        foreign = rules;
        load();
    }

    private void replan() {
        Problem left = problem.without(Failure.of(problem.network(), lossy.keySet(), List.of()));
        Layout layout = Layout.of(Layout.offline(scheme.slot()).appId(), scheme.slot(), settings);
        deployment = Deployment.of(scheme, left, layout, instrument, deployment, id -> false);
        load();
        log(Event.of(Event.Type.INSTALLED, scheme.name(), "simulated"));
    }

    private void load() {
        switches.load(deployment.program().with(own).with(foreign), down);
        onChange.run();
    }

    @Override
    public boolean isWriter() {
        return writer;
    }

    @Override
    public Network network() {
        return problem.network();
    }

    @Override
    public Failure down() {
        return down;
    }

    @Override
    public List<Trace> routes() {
        return problem.streams().stream().map(switches.fabric()::send).collect(toList());
    }

    @Override
    public Set<SchemeStatus.State> schemeStates() {
        return Set.of(SchemeStatus.State.ACTIVE);
    }

    @Override
    public Layout layout() {
        return Layout.of(LAYOUT.appId(), SLOT, settings);
    }

    @Override
    public Installer installer() {
        return this;
    }

    @Override
    public CompletableFuture<Void> instrument(Instrument changed) {
        instrument = changed;
        replan();
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public Map<Cable, String> lossyLinks() {
        return ImmutableMap.copyOf(lossy);
    }

    @Override
    public void markLossy(Cable cable, String reason) {
        lossy.put(cable, reason);
        replan();
    }

    @Override
    public void clearLossy(Cable cable) {
        lossy.remove(cable);
        replan();
    }

    @Override
    public void log(Event event) {
        events.add(event);
        listener.accept(event);
    }

    @Override
    public Program installed() {
        return own;
    }

    @Override
    public boolean make(Program target, CompletableFuture<?> overtaken) {
        own = own.with(target.changesFrom(own));
        load();
        return true;
    }

    @Override
    public boolean sweep(Program target, CompletableFuture<?> overtaken) {
        own = own.minus(own.minus(target));
        load();
        return true;
    }

    @Override
    public Predicate<GroupId> blockedGroups() {
        return id -> false;
    }
}
