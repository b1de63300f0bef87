package org.backstop.pcount.monitor;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.service.Event;
import org.backstop.core.service.Installer;
import org.backstop.core.service.SchemeStatus;
import org.backstop.core.text.Table;
import org.backstop.pcount.LossEvent;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.measure.Meter;
import org.backstop.pcount.measure.Window;
import org.backstop.pcount.plan.ForeignRules;
import org.backstop.pcount.plan.Routes;
import org.backstop.pcount.plan.Session;
import org.backstop.pcount.plan.Span;
import org.backstop.pcount.plan.Survey;
import org.backstop.pcount.plan.Tuning;
import org.backstop.pcount.plan.Watch;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** The monitor's work while this node is the writer. A new term trusts nothing that an earlier one knew. */
final class Term implements Survey.Facts {
    private static final long SURVEY_EVERY_MS = 2000;
    private static final long RETRY_AFTER_MS = 2000;
    private static final long PRINT_EVERY_MS = 200;
    private static final Set<SchemeStatus.State> STEADY = Set.of(SchemeStatus.State.IDLE, SchemeStatus.State.ACTIVE);
    private static final String REROUTED = "routes have changed";
    private static final String DOWN = "the link is down";

    private final Core core;
    private final Switches switches;
    private final Ledger ledger;
    private final Consumer<LossEvent> listener;
    private final Alarms alarms;
    private final Rig rig;
    private final Map<Span, Running> running = new LinkedHashMap<>();
    private final Map<DeviceId, ForeignRules> foreign = new HashMap<>();
    private List<Watch> watches;
    private Tuning tuning;
    private Marking marking;
    private Network network;
    private Survey survey;
    private Routes routes;
    private Set<DeviceId> connected = Set.of();
    private long surveyAt;
    private long retryAt;
    private long printAt;
    private String refusal;
    private boolean advised;

    Term(Core core, Switches switches, Ledger ledger, Consumer<LossEvent> listener) {
        this.core = core;
        this.switches = switches;
        this.ledger = ledger;
        this.listener = listener;
        this.alarms = new Alarms(core, listener);
        this.rig = new Rig(core, switches);
        ledger.takeOver();
    }

    /** Takes in something that core has logged. */
    void hear(Event event) {
        if (event.type() == Event.Type.NOTICE) {
            return;
        }
        surveyAt = 0;
        running.forEach((span, run) -> {
            if (!span.isLink()) {
                // A packet that turned off the path is missing at its end, but not lost.
                run.meter.spoil(REROUTED);
            } else if (event.type() == Event.Type.LINK_DOWN
                    && event.subject().equals(span.root().cable().toString())) {
                run.meter.spoil(DOWN);
            }
        });
    }

    /** Says that another app has changed its rules in that switch. */
    void rulesChanged(DeviceId device) {
        if (foreign.remove(device) != null) {
            surveyAt = 0;
        }
    }

    void step(List<Watch> newWatches, Tuning newTuning, LongSupplier clock) {
        long now = clock.getAsLong();
        Failure down = core.down();
        running.forEach((span, run) -> measure(span, run, down, now));
        boolean verdicts = alarms.takeChanged();
        if (verdicts
                || now >= surveyAt
                || network != core.network()
                || tuning != newTuning
                || !newWatches.equals(watches)) {
            survey(newWatches, newTuning, now);
            ledger.setAlarms(alarms.all());
        }
        if (now >= retryAt) {
            install(clock);
        }
        if (verdicts || now >= printAt) {
            printAt = now + PRINT_EVERY_MS;
            print();
        }
    }

    private void survey(List<Watch> newWatches, Tuning newTuning, long now) {
        boolean routine = surveyAt != 0 && now >= surveyAt;
        if (routine) {
            foreign.clear();
        }
        surveyAt = now + SURVEY_EVERY_MS;
        boolean edited = !newWatches.equals(watches);
        watches = newWatches;
        tuning = newTuning;
        network = core.network();
        routes = null;
        Set<DeviceId> reachable = network.switches().stream()
                .map(Switch::id)
                .filter(switches::isConnected)
                .collect(toSet());
        boolean lacking = routine
                && running.values().stream().anyMatch(run -> run.meter.trouble().equals(Optional.of(Meter.NO_COUNTER)));
        if (lacking || !reachable.equals(connected)) {
            connected = reachable;
            rig.doubt();
        }
        Marking newMarking = new Marking(core.layout(), tuning);
        if (!newMarking.equals(marking)) {
            marking = newMarking;
            running.clear();
            foreign.clear();
        }
        alarms.adopt(tuning, now);
        survey = new Survey(network, watches, alarms.inDoubt(), tuning, this);
        alarms.keep(
                arc -> survey.answersFor(arc)
                        && network.findCable(arc.cable().key()).isPresent(),
                now);
        rig.want(marking, survey.sessions(), survey.shadowed());

        Map<Span, Running> before = new HashMap<>(running);
        running.clear();
        for (Session session : survey.sessions()) {
            Span span = session.span();
            Running run = before.containsKey(span)
                    ? before.get(span)
                    : new Running(session, new PolledPosts(rig.posts(span), switches));
            if (!span.isLink() && !run.session.flows().equals(session.flows())) {
                run.meter.spoil(REROUTED);
            }
            run.session = session;
            running.put(span, run);
        }
        if (edited) {
            ledger.keepHistoryOf(running.values().stream()
                    .flatMap(run -> run.lines.stream())
                    .map(line -> line.name)
                    .collect(toSet()));
        }
    }

    private void measure(Span span, Running run, Failure down, long now) {
        if (!rig.isArmed(span)) {
            return;
        }
        Optional<String> cutOff =
                span.arcs().stream().flatMap(arc -> cutOff(arc).stream()).findFirst();
        boolean isDown = span.arcs().stream().anyMatch(down::contains);
        if (cutOff.isPresent()) {
            run.meter.restart(cutOff.get());
            return;
        }
        if (isDown) {
            run.meter.spoil(DOWN);
        }
        Optional<Window> window = run.meter.step(now, run.session.windowMs(), tuning.counterLagMs);
        if (window.isPresent() && !span.isLink() && !STEADY.containsAll(core.schemeStates())) {
            run.meter.spoil(REROUTED);
        } else if (window.isPresent()) {
            record(run, window.get(), now);
        }
        if (span.isLink()
                && !isDown
                && run.meter.colour() != Meter.CLOSED
                && alarms.stateOf(span.root()).isPresent()) {
            for (int left = run.probes(now, tuning.probeRate); left > 0; left--) {
                switches.inject(span.root().src().id(), marking.probe(span.root()));
            }
        }
    }

    private void record(Running run, Window window, long now) {
        run.time(window);
        if (!advised && run.pollAdvice().isPresent()) {
            advised = true;
            core.log(Event.of(Event.Type.NOTICE, "pcount", run.pollAdvice().get()));
        }
        for (Line line : run.lines) {
            if (line.add(window)) {
                ledger.addWindow(now, line);
                listener.accept(new LossEvent(
                        LossEvent.Type.MEASURED, Instant.ofEpochMilli(now), line.stretch.arcs(), line.last));
                alarms.judge(line, window, run.session.threshold(), tuning, now);
            }
        }
    }

    private void install(LongSupplier clock) {
        rig.paint(Maps.filterValues(
                Maps.transformValues(running, run -> run.meter.colour()), colour -> colour != Meter.CLOSED));
        try {
            rig.sync();
            refusal = null;
            long now = clock.getAsLong();
            running.forEach((span, run) -> {
                if (rig.isArmed(span)) {
                    run.meter.confirm(now);
                }
            });
        } catch (Installer.InstallException e) {
            if (!e.getMessage().equals(refusal)) {
                core.log(Event.of(Event.Type.REFUSED, "pcount", e.getMessage()));
            }
            refusal = e.getMessage();
            retryAt = clock.getAsLong() + RETRY_AFTER_MS;
            running.values().forEach(run -> run.meter.restart(refusal));
        }
    }

    private void print() {
        Table table = Ledger.newLoss();
        running.values().forEach(run -> run.print(table, alarms));
        survey.problems()
                .forEach((name, why) ->
                        table.add(name, null, Monitor.NO_MEASUREMENT, null, null, null, null, null, null, 0, 0, why));
        ledger.setLoss(table);
    }

    /** Stops all colouring, as before a term whose tables are elsewhere. */
    void closeGates(LongSupplier clock) {
        running.clear();
        install(clock);
    }

    boolean isSettled() {
        return rig.isSettled();
    }

    @Override
    public Routes routes() {
        if (routes == null) {
            routes = new Routes(core.routes());
        }
        return routes;
    }

    @Override
    public ForeignRules foreignRules(DeviceId device) {
        return foreign.computeIfAbsent(device, id -> new ForeignRules(switches.rules(id), marking.layout()));
    }

    @Override
    public Optional<String> obstacle(Arc arc) {
        for (ConnectPoint end : List.of(arc.from(), arc.to())) {
            if (end.port().toLong() < 1 || end.port().toLong() > Marking.HIGHEST_PORT) {
                return Optional.of("only ports numbered up to " + Marking.HIGHEST_PORT + " can be watched");
            }
        }
        if (foreignRules(arc.dst().id()).interceptsFrom(arc.dstPort())) {
            return Optional.of("another app's rule in " + arc.dst() + " outranks Backstop's and would see the colour;"
                    + " raise core's setting priority above it");
        }
        // Rules that stand already are left alone while their switch is out of reach.
        boolean stands = running.keySet().stream()
                .anyMatch(span -> rig.isArmed(span) && span.arcs().contains(arc));
        return stands ? Optional.empty() : cutOff(arc);
    }

    private Optional<String> cutOff(Arc arc) {
        return List.of(arc.src(), arc.dst()).stream()
                .filter(end -> !switches.isConnected(end.id()))
                .findFirst()
                .map(end -> end + " has no control connection");
    }
}
