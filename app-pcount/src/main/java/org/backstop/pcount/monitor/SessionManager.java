package org.backstop.pcount.monitor;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;

/** Runs the sessions while this node is the writer. A new manager trusts nothing that an earlier one knew. */
final class SessionManager implements Survey.Facts {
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
    private final RuleInstaller rules;
    private final Map<Span, ActiveSession> running = new LinkedHashMap<>();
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

    SessionManager(Core core, Switches switches, Ledger ledger, Consumer<LossEvent> listener) {
        this.core = core;
        this.switches = switches;
        this.ledger = ledger;
        this.listener = listener;
        this.alarms = new Alarms(core, listener);
        this.rules = new RuleInstaller(core, switches);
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
            rules.resync();
        }
        Marking newMarking = new Marking(core.layout(), tuning);
        if (!newMarking.equals(marking)) {
            marking = newMarking;
            running.clear();
            foreign.clear();
        }
        alarms.adopt(tuning, now);
        survey = new Survey(network, watches, alarms.underTest(), tuning, this);
        alarms.keep(
                arc -> survey.answersFor(arc)
                        && network.findCable(arc.cable().key()).isPresent(),
                now);
        rules.want(marking, survey.sessions(), survey.shadowed());

        Map<Span, ActiveSession> before = new HashMap<>(running);
        running.clear();
        SetMultimap<Arc, MacAddress> labels = HashMultimap.create();
        for (Session session : survey.sessions()) {
            Span span = session.span();
            ActiveSession run = before.containsKey(span)
                    ? before.get(span)
                    : new ActiveSession(session, new PolledCounters(rules.posts(span), switches));
            SetMultimap<Arc, MacAddress> own = HashMultimap.create();
            span.arcs().forEach(arc -> own.putAll(arc, routes().labelsOn(arc)));
            // On a link, a label without rules is counted at neither end. On a path it may have been at the first.
            if (!span.isLink() && !(run.session.flows().equals(session.flows()) && run.labels.equals(own))) {
                run.meter.spoil(REROUTED);
            }
            run.session = session;
            run.labels = own;
            run.unmeasured = unmeasured(span);
            labels.putAll(own);
            running.put(span, run);
        }
        rules.setLabels(labels);
        if (edited) {
            ledger.keepHistoryOf(running.values().stream()
                    .flatMap(run -> run.rows.stream())
                    .map(row -> row.name)
                    .collect(toSet()));
        }
    }

    /** Says which flows enter the span without a colour, and why. */
    private Optional<String> unmeasured(Span span) {
        List<String> reasons = new ArrayList<>(routes().unmeasured(span).values());
        if (tuning.shadow && span.isLink()) {
            Arc link = span.root();
            marking.taggedObstacle(0, true)
                    .ifPresent(why -> reasons.addAll(
                            Collections.nCopies(foreignRules(link.src().id()).taggedFlowsTo(link.srcPort()), why)));
        }
        return reasons.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the VLAN-tagged packets of " + reasons.size() + (reasons.size() == 1 ? " flow" : " flows")
                                + " pass unmeasured: " + String.join("; ", new TreeSet<>(reasons)));
    }

    private void measure(Span span, ActiveSession run, Failure down, long now) {
        if (!rules.isProvisioned(span)) {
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

    private void record(ActiveSession run, Window window, long now) {
        run.time(window);
        if (!advised && run.pollAdvice().isPresent()) {
            advised = true;
            core.log(Event.of(Event.Type.NOTICE, "pcount", run.pollAdvice().get()));
        }
        for (LossRow row : run.rows) {
            if (row.add(window)) {
                ledger.addWindow(now, row);
                listener.accept(new LossEvent(
                        LossEvent.Type.MEASURED, Instant.ofEpochMilli(now), row.stretch.arcs(), row.last));
                alarms.judge(row, window, run.session.threshold(), tuning, now);
            }
        }
    }

    private void install(LongSupplier clock) {
        rules.setColours(Maps.filterValues(
                Maps.transformValues(running, run -> run.meter.colour()), colour -> colour != Meter.CLOSED));
        try {
            rules.sync(clock);
            refusal = null;
            long now = clock.getAsLong();
            running.forEach((span, run) -> {
                if (rules.isProvisioned(span)) {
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

    /** Stops all colouring, as before a change of layout moves the tables. */
    void closeGates(LongSupplier clock) {
        running.clear();
        install(clock);
    }

    boolean isSettled() {
        return rules.isSettled();
    }

    @Override
    public Routes routes() {
        if (routes == null) {
            routes = new Routes(core.routes(), marking);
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
                .anyMatch(span -> rules.isProvisioned(span) && span.arcs().contains(arc));
        return stands ? Optional.empty() : cutOff(arc);
    }

    private Optional<String> cutOff(Arc arc) {
        return List.of(arc.src(), arc.dst()).stream()
                .filter(end -> !switches.isConnected(end.id()))
                .findFirst()
                .map(end -> end + " has no control connection");
    }
}
