package org.backstop.pcount.compile;

import static java.util.stream.Collectors.toSet;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Layout;
import org.backstop.core.program.Program;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.scheme.Instrument;
import org.backstop.pcount.plan.Span;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.MetadataCriterion;

/**
 * Leads the packets of other rules through {@link Gauges}: those of the schemes by overwriting their rules, and those
 * of other apps by shadows. It takes time in proportion to the rules of the switches that spans leave.
 */
public final class Tap implements Instrument {
    private final Marking marking;
    private final Set<Span> spans;
    private final Map<DeviceId, Set<PortNumber>> watched = new HashMap<>();
    /** By switch and ingress port, the ports by which a path goes on. */
    private final Map<DeviceId, Map<PortNumber, Set<PortNumber>>> transits = new HashMap<>();

    private final Supplier<Program> support = Suppliers.memoize(this::colouringEverything);

    public Tap(Marking marking, Collection<Span> spans) {
        this.marking = marking;
        this.spans = ImmutableSet.copyOf(spans);
        for (Span span : spans) {
            watched.computeIfAbsent(span.root().src().id(), id -> new LinkedHashSet<>())
                    .add(span.root().srcPort());
            for (Arc arc : span.arcs()) {
                Set<PortNumber> onward =
                        span.after(arc).stream().map(Arc::srcPort).collect(toSet());
                if (!onward.isEmpty()) {
                    transits.computeIfAbsent(arc.dst().id(), id -> new LinkedHashMap<>())
                            .put(arc.dstPort(), onward);
                }
            }
        }
    }

    public Set<Span> spans() {
        return spans;
    }

    @Override
    public void watch(Network network, Program program, Program rules, ProgramBuilder overlay) {
        boolean whole = rules == program;
        // A reaction may bring rules to a switch that had none, and must find its groups there.
        for (DeviceId at : whole ? Lists.transform(network.switches(), Switch::id) : rules.devices()) {
            if (!watched.containsKey(at) && !transits.containsKey(at)) {
                continue;
            }
            Diversion diversion = new Diversion(
                    at,
                    watched.getOrDefault(at, Set.of()),
                    id -> rules.group(at, id).or(() -> program.group(at, id)),
                    overlay);
            if (whole) {
                diversion.prepare(program.groups(at));
            }
            for (Rule rule : rules.rules(at)) {
                FlowRule flow = rule.flow();
                TrafficTreatment diverted = diversion.rule(flow.treatment());
                if (!diverted.equals(flow.treatment())) {
                    overlay.rule(rule.stage(), at, tableOf(flow), flow.priority(), flow.selector(), diverted);
                }
            }
            transits.getOrDefault(at, Map.of()).forEach((ingress, onward) -> {
                for (int colour = 0; colour < Marking.COLOURS; colour++) {
                    Diversion transit = diversion.inTransit(onward, colour);
                    if (whole) {
                        transit.prepare(program.groups(at));
                    }
                    for (Rule rule : rules.rules(at)) {
                        addTransitRule(rule, ingress, colour, transit, overlay);
                    }
                }
            });
        }
    }

    /** Copies a rule for packets that came with a path's colour. Copies outrank all originals, in their order. */
    private static void addTransitRule(
            Rule rule, PortNumber ingress, int colour, Diversion transit, ProgramBuilder overlay) {
        FlowRule flow = rule.flow();
        Criterion port = flow.selector().getCriterion(Criterion.Type.IN_PORT);
        if (port != null && !port.equals(Criteria.matchInPort(ingress))) {
            return;
        }
        int rank = (flow.priority() - overlay.layout().priority(0)) / Layout.SLOTS;
        int priority = overlay.layout().priority(Math.min(Gauges.FIRST_TRANSIT + rank, Gauges.LAST_TRANSIT));
        TrafficSelector.Builder match = DefaultTrafficSelector.builder(flow.selector())
                .matchInPort(ingress)
                .matchTunnelId(Marking.inTransit(colour));
        MetadataCriterion own = (MetadataCriterion) flow.selector().getCriterion(Criterion.Type.METADATA);
        if (own != null) {
            match.matchMetadata(Marking.metadataInTransit(own.metadata(), colour));
        }
        overlay.rule(
                rule.stage(), flow.deviceId(), tableOf(flow), priority, match.build(), transit.rule(flow.treatment()));
    }

    /** Writes a copy of another app's rule, diverted, one priority above it. */
    public void shadow(FlowRule flow, ProgramBuilder program) {
        DeviceId at = flow.deviceId();
        Diversion diversion = new Diversion(at, watched.getOrDefault(at, Set.of()), id -> Optional.empty(), program);
        program.rule(
                Rule.ENTRY, at, tableOf(flow), flow.priority() + 1, flow.selector(), diversion.rule(flow.treatment()));
    }

    private static int tableOf(FlowRule flow) {
        return ((IndexTableId) flow.table()).id();
    }

    /** The verifier sees every flow coloured, which is the case with most to go wrong. The rules for single labels are
     * left out: they follow the routes, and no scheme should be compiled again for them. */
    @Override
    public Program support() {
        return support.get();
    }

    private Program colouringEverything() {
        Gauges gauges = new Gauges(marking, spans, new ProgramBuilder(marking.layout));
        ProgramBuilder open = new ProgramBuilder(marking.layout);
        for (Span span : spans) {
            gauges.sample(span, List.of(DefaultTrafficSelector.emptySelector()), open);
            gauges.gate(span, 0, open);
        }
        return gauges.standing().with(open.build());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Tap && marking.equals(((Tap) other).marking) && spans.equals(((Tap) other).spans);
    }

    @Override
    public int hashCode() {
        return spans.hashCode();
    }
}
