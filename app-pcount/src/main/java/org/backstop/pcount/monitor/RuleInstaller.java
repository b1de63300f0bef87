package org.backstop.pcount.monitor;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.backstop.core.net.Arc;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.scheme.Instrument;
import org.backstop.core.service.Installer;
import org.backstop.core.service.SchemeStatus;
import org.backstop.pcount.compile.Gauges;
import org.backstop.pcount.compile.Marking;
import org.backstop.pcount.compile.Post;
import org.backstop.pcount.compile.SourceColours;
import org.backstop.pcount.compile.Tap;
import org.backstop.pcount.plan.Session;
import org.backstop.pcount.plan.Span;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;

/**
 * Keeps PCOUNT's rules and the schemes' overlays in step, so that no packet is diverted into tables that are not there
 * and no colour meets a switch that cannot strip it. New standing rules come first, then the overlays, then the
 * colours. Old ones go in the opposite order.
 */
final class RuleInstaller {
    /** How long a label's colour is still taken off after it was last put on, for packets under way and in caches. */
    private static final long DRAIN_MS = 1000;

    private final Core core;
    private final Switches switches;
    private Installer installer;
    private final Map<Span, Integer> colours = new HashMap<>();
    private Marking marking;
    private Gauges gauges;
    private Tap tap;
    private Program choices = Program.EMPTY;
    /** By arc, the addresses of the labels that get a colour there. */
    private SetMultimap<Arc, MacAddress> labels = ImmutableSetMultimap.of();
    /** The labels that are no longer wanted somewhere, each with the time until which packets may have its colour. */
    private final Map<MacAddress, Long> draining = new HashMap<>();
    /** The tap that core has been given. */
    private Tap offered;

    private CompletableFuture<Void> accepted = new CompletableFuture<>();
    /** The spans whose overlays are in the switches. */
    private final Set<Span> provisioned = new HashSet<>();
    /** Whether some overlay may still count on standing rules that are no longer wanted. */
    private boolean retiring = true;

    private boolean dirty;

    RuleInstaller(Core core, Switches switches) {
        this.core = core;
        this.switches = switches;
        this.installer = core.installer();
    }

    /** Says what should be measured from now on. */
    void want(Marking newMarking, List<Session> sessions, Set<FlowRule> shadowed) {
        Tap newTap = new Tap(newMarking, Lists.transform(sessions, Session::span));
        if (!newTap.equals(tap)) {
            provisioned.retainAll(newMarking.equals(marking) ? newTap.spans() : Set.of());
            marking = newMarking;
            tap = newTap;
            gauges = new Gauges(
                    marking, tap.spans(), builder(gauges == null ? Program.EMPTY : gauges.standing(), choices));
            retiring = true;
            dirty = true;
        }
        ProgramBuilder builder = builder(choices, gauges.standing());
        sessions.forEach(session -> gauges.sample(session.span(), session.flows(), builder));
        shadowed.forEach(rule -> tap.shadow(rule, builder));
        Program newChoices = builder.build();
        dirty |= !newChoices.changesFrom(choices).isEmpty()
                || !choices.minus(newChoices).isEmpty();
        choices = newChoices;
    }

    private ProgramBuilder builder(Program before, Program beside) {
        return new ProgramBuilder(marking.layout(), List.of(before, beside), installer.blockedGroups());
    }

    /** Says which labels should get a colour on which arcs. */
    void setLabels(SetMultimap<Arc, MacAddress> newLabels) {
        dirty |= !labels.equals(newLabels);
        labels = newLabels;
    }

    /** Says which spans colour their packets, and how. */
    void setColours(Map<Span, Integer> newColours) {
        dirty |= !colours.equals(newColours);
        colours.clear();
        colours.putAll(newColours);
    }

    /** Has the next {@link #sync} start from what ONOS really has, as after a switch has come back. */
    void resync() {
        installer = core.installer();
        dirty = true;
    }

    /** Takes the next step that is safe. When it returns, the colours asked for are in all connected switches. */
    void sync(LongSupplier clock) throws Installer.InstallException {
        dirty |= draining.values().removeIf(until -> until <= clock.getAsLong());
        if (retiring && tap.equals(offered) && accepted.isDone()) {
            provisioned.addAll(tap.spans());
            // A scheme whose new Program was refused keeps its old one, with the old overlay.
            retiring = core.schemeStates().contains(SchemeStatus.State.BLOCKED) || hasStrandedGate();
            dirty |= !retiring;
        }
        if (dirty) {
            write(clock);
            dirty = false;
        }
        if (!tap.equals(offered)) {
            offered = tap;
            accepted = core.instrument(tap.spans().isEmpty() ? Instrument.NONE : tap);
        }
    }

    /** Whether a switch that is out of reach, but may be forwarding, colours packets for a span that has ended. */
    private boolean hasStrandedGate() {
        Program unreachable = installer
                .installed()
                .on(device -> !switches.isConnected(device)
                        && core.network()
                                .findSwitch(device)
                                .filter(at -> !core.down().contains(at))
                                .isPresent());
        ProgramBuilder current = new ProgramBuilder(marking.layout());
        tap.spans().forEach(span -> gauges.gate(span, 0, current));
        return unreachable.minus(current.build()).rules().stream()
                .anyMatch(rule -> Gauges.isGate(rule, marking.layout()));
    }

    private void write(LongSupplier clock) throws Installer.InstallException {
        // A switch that comes or goes meanwhile must not get one end's rules without the other's.
        Map<DeviceId, Boolean> asked = new HashMap<>();
        Predicate<DeviceId> connected = device -> asked.computeIfAbsent(device, switches::isConnected);
        ProgramBuilder changing = new ProgramBuilder(marking.layout());
        colours.forEach((span, colour) -> gauges.gate(span, colour, changing));
        labels.forEach((arc, label) -> {
            SourceColours.restore(arc, label, changing);
            if (connected.test(arc.dst().id())) {
                SourceColours.mark(arc, label, changing);
            }
        });
        Program installed = installer.installed();
        Program wanted = gauges.standing().with(choices).with(changing.build());
        Program unwanted = installed.minus(wanted);
        Set<MacAddress> leaving = unwanted.rules().stream()
                .flatMap(rule -> SourceColours.labelMarkedBy(rule, marking.layout()).stream())
                .collect(toSet());
        if (retiring) {
            wanted = wanted.with(Program.of(
                    Iterables.filter(unwanted.rules(), rule -> !Gauges.isChoice(rule, marking.layout())),
                    unwanted.groups()));
        } else if (!tap.spans().isEmpty()) {
            wanted = wanted.with(Program.of(
                    Iterables.filter(unwanted.rules(), rule -> SourceColours.labelRestoredBy(rule, marking.layout())
                            .filter(label -> leaving.contains(label) || draining.containsKey(label))
                            .isPresent()),
                    List.of()));
        }
        Program target = wanted.on(connected).with(installed.on(connected.negate()));
        installer.make(target.on(connected), new CompletableFuture<>());
        if (!installed.minus(target).isEmpty()) {
            installer.sweep(target, new CompletableFuture<>());
        }
        leaving.forEach(label -> draining.put(label, clock.getAsLong() + DRAIN_MS));
    }

    /** Whether the span's rules and overlays are in the switches, so that it may be coloured. */
    boolean isProvisioned(Span span) {
        return provisioned.contains(span);
    }

    /** Whether nothing is left of spans that have ended. */
    boolean isSettled() {
        return !retiring && !dirty;
    }

    List<Post> posts(Span span) {
        return gauges.posts(span);
    }
}
