package org.backstop.detour.compile;

import com.google.common.collect.Iterables;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;
import org.backstop.detour.plan.Detour;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Routing;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/** The rules of one demand. Places count the switches of its primary path from 0 at the source. */
final class DemandRules {
    private static final EthType IPV4 = EthType.EtherType.IPV4.ethType();
    private static final int ZONE_PAIRS = 128;

    private final DetourPlan plan;
    private final Routing routing;
    private final Stream stream;
    private final ProgramBuilder program;
    private final Layout layout;
    private final Groups groups;
    private final List<Arc> primary;
    private final List<Detour> detours;
    /** By hop, or null. */
    private final Detour[] detourAt;
    /** Numbers the distinct detours that start before their failure, which share their label and mark. */
    private final Map<List<Arc>, Integer> numbers = new HashMap<>();

    private final String key;
    private final MacAddress tag;

    /** The groups may be null if only {@link #reroute} is called. */
    DemandRules(DetourPlan plan, Routing routing, ProgramBuilder program, Groups groups) {
        this.plan = plan;
        this.routing = routing;
        this.stream = routing.stream();
        this.program = program;
        this.layout = program.layout();
        this.groups = groups;
        this.primary = plan.primary(routing);
        this.detours = plan.detours(routing);
        this.detourAt = new Detour[primary.size()];
        Hasher content = Hashing.murmur3_128().newHasher();
        content.putUnencodedChars(
                stream.name() + stream.source().location() + receiver().location() + stream.destinationMac());
        primary.forEach(arc -> content.putUnencodedChars(arc.key()));
        for (Detour detour : detours) {
            detourAt[detour.hop()] = detour;
            if (detour.reroute() < detour.hop()) {
                numbers.putIfAbsent(detour.arcs(), numbers.size());
            }
            content.putInt(detour.hop()).putBoolean(plan.isRemembered(detour));
            detour.arcs().forEach(arc -> content.putInt(arc.src().hashCode())
                    .putLong(arc.srcPort().toLong()));
        }
        this.key = content.hash().toString();
        this.tag = program.tag(key);
    }

    /** The switches that its tagged packets can enter. */
    Set<Switch> switches() {
        Set<Switch> switches = new LinkedHashSet<>();
        primary.forEach(arc -> Collections.addAll(switches, arc.src(), arc.dst()));
        detours.forEach(detour -> detour.arcs().forEach(arc -> switches.add(arc.dst())));
        return switches;
    }

    void write() {
        TrafficSelector entering =
                stream.match().matchInPort(stream.source().port()).build();
        TrafficTreatment.Builder first = primary.isEmpty()
                ? actions().setOutput(receiver().port())
                : actions().setEthDst(tag).transition(layout.table(Stage.FORWARD));
        program.entry(stream.source().attachment(), 0, layout.priority(Stage.SPECIFIC), entering, first.build());
        if (primary.isEmpty()) {
            return;
        }
        for (int place = 0; place <= primary.size(); place++) {
            writePrimary(place);
        }
        LabelRules labelled = new LabelRules();
        Set<List<Arc>> written = new HashSet<>();
        List<Detour> remembered = new ArrayList<>();
        for (Detour detour : detours) {
            bounce(labelled, detour);
            if (detour.reroute() == detour.hop()) {
                follow(labelled, detour);
            } else if (written.add(detour.arcs())) {
                follow(labelled, detour);
                if (plan.isRemembered(detour)) {
                    remembered.add(detour);
                }
            }
        }
        labelled.write(program, tag);
        if (!remembered.isEmpty()) {
            MacAddress second = program.tag(key + " remembered");
            LabelRules guarded = new LabelRules();
            remembered.forEach(detour -> remember(guarded, second, detour));
            guarded.write(program, second);
        }
    }

    private void writePrimary(int place) {
        PortNumber ingress = ingress(place);
        TrafficTreatment onward = onward(actions(), place, ingress);
        if (detours.stream().anyMatch(detour -> detour.reroute() == place && plan.isRemembered(detour))) {
            Conntrack.Action lookup = Conntrack.lookup(zone(place), layout.table(Stage.STATE));
            rule(
                    place,
                    Stage.FORWARD,
                    Stage.GENERAL,
                    unlabelled(),
                    actions().extension(lookup, at(place).id()).build());
            rule(place, Stage.STATE, Stage.GENERAL, unlabelled(), onward);
        } else {
            rule(place, Stage.FORWARD, Stage.GENERAL, unlabelled(), onward);
        }
    }

    /** Ends the actions by sending an unlabelled packet on along the primary path. */
    private TrafficTreatment onward(TrafficTreatment.Builder actions, int place, PortNumber ingress) {
        if (place == primary.size()) {
            return actions.setEthDst(stream.destinationMac())
                    .setOutput(receiver().port())
                    .build();
        }
        Arc arc = primary.get(place);
        Detour detour = detourAt[place];
        if (detour == null) {
            return actions.setOutput(arc.srcPort()).build();
        }
        PortNumber other = detour.reroute() == place ? detour.arcs().get(0).srcPort() : ingress(place);
        return actions.group(groups.detecting(arc, other, ingress)).build();
    }

    /** From the switch that detects the failure back to the reroute switch, and there onto the detour. */
    private void bounce(LabelRules rules, Detour detour) {
        MplsLabel failed = Groups.failureLabel(program, primary.get(detour.hop()));
        for (int place = detour.hop() - 1; place >= detour.reroute(); place--) {
            TrafficTreatment.Builder actions = actions();
            if (place > detour.reroute()) {
                actions.setOutput(ingress(place));
            } else {
                if (plan.isRemembered(detour)) {
                    actions.popMpls(IPV4)
                            .extension(
                                    Conntrack.commit(zone(place), mark(detour)),
                                    at(place).id())
                            .pushMpls();
                }
                // A new label, because the detour may itself run backwards over the links of the bounce.
                actions.setMpls(label(detour)).setOutput(detour.arcs().get(0).srcPort());
            }
            rules.put(primary.get(place).reverse().orElseThrow(), failed, actions.build());
        }
    }

    private void follow(LabelRules rules, Detour detour) {
        List<Arc> arcs = detour.arcs();
        MplsLabel label = label(detour);
        for (int i = 1; i < arcs.size(); i++) {
            rules.put(
                    arcs.get(i - 1),
                    label,
                    actions().setOutput(arcs.get(i).srcPort()).build());
        }
        Arc last = Iterables.getLast(arcs);
        rules.put(last, label, onward(actions().popMpls(IPV4), merge(detour), last.dstPort()));
    }

    /** The way of marked packets: along the detour, and back along it if it is broken. */
    private void remember(LabelRules rules, MacAddress second, Detour detour) {
        List<Arc> arcs = detour.arcs();
        MplsLabel label = label(detour);
        int start = detour.reroute();
        TrafficSelector.Builder marked =
                unlabelled().extension(Conntrack.mark(mark(detour)), at(start).id());
        TrafficTreatment.Builder diverted =
                actions().setEthDst(second).pushMpls().setMpls(label);
        // A bucket cannot clear the mark. So if the first link is down, the next primary switch takes the packet back
        // in.
        Arc next = primary.get(start);
        diverted.group(groups.guarding(arcs.get(0), next.srcPort(), ingress(start)));
        rule(start, Stage.STATE, Stage.SPECIFIC, marked, diverted.build());
        rules.put(next, label, onward(plain(start + 1), start + 1, next.dstPort()));
        for (int i = 1; i < arcs.size(); i++) {
            Arc arrival = arcs.get(i - 1);
            rules.put(
                    arrival,
                    label,
                    actions()
                            .group(groups.guarding(arcs.get(i), arrival.dstPort(), arrival.dstPort()))
                            .build());
            TrafficTreatment back = i > 1
                    ? actions().setOutput(arcs.get(i - 2).dstPort()).build()
                    : onward(
                            plain(start)
                                    .extension(
                                            Conntrack.commit(zone(start), 0),
                                            at(start).id()),
                            start,
                            arrival.srcPort());
            rules.put(arrival.reverse().orElseThrow(), label, back);
        }
        Arc last = Iterables.getLast(arcs);
        rules.put(last, label, onward(plain(merge(detour)), merge(detour), last.dstPort()));
    }

    /** Makes a packet under the second tag an ordinary one again. The last switch removes the tag anyway. */
    private TrafficTreatment.Builder plain(int place) {
        TrafficTreatment.Builder actions = actions().popMpls(IPV4);
        return place == primary.size() ? actions : actions.setEthDst(tag);
    }

    /** Sends all packets onto the detour for the first failed hop or, if that is broken too, onto any that is whole. */
    void reroute(Failure failure) {
        Detour planned = detourAt[Iterables.indexOf(primary, failure::contains)];
        if (planned == null) {
            return; // there was no room for one, and another detour would overload a link
        }
        for (Detour detour : Iterables.concat(List.of(planned), detours)) {
            if (detour.backup().stream().noneMatch(failure::contains)) {
                TrafficTreatment.Builder diverted = actions()
                        .pushMpls()
                        .setMpls(label(detour))
                        .setOutput(detour.arcs().get(0).srcPort());
                rule(detour.reroute(), Stage.FORWARD, Stage.REACTION, unlabelled(), diverted.build());
                return;
            }
        }
    }

    private MplsLabel label(Detour detour) {
        return detour.reroute() == detour.hop()
                ? Groups.failureLabel(program, primary.get(detour.hop()))
                : program.label("detour " + numbers.get(detour.arcs()));
    }

    /** Never 0, which is no mark; and below 2^31, because ONOS reads marks back as signed. */
    private long mark(Detour detour) {
        String content = key + " " + numbers.get(detour.arcs()) + " " + routing.epoch() + " "
                + plan.options().generation();
        return 1L
                + Math.floorMod(
                        Hashing.murmur3_128().hashUnencodedChars(content).asInt(), Integer.MAX_VALUE);
    }

    /**
     * Conntrack sees both directions between two hosts as one connection, and the bridges of one Open vSwitch share
     * one table, so each direction and each place has a zone of its own.
     */
    private int zone(int place) {
        int direction = stream.source().ip().orElseThrow().compareTo(stream.destination()) < 0 ? 0 : 1;
        return plan.options().firstZone() + 2 * (place % ZONE_PAIRS) + direction;
    }

    private int merge(Detour detour) {
        return primary.size() - detour.linksAfter();
    }

    private Switch at(int place) {
        return place == 0 ? primary.get(0).src() : primary.get(place - 1).dst();
    }

    private PortNumber ingress(int place) {
        return place == 0 ? stream.source().port() : primary.get(place - 1).dstPort();
    }

    private Endpoint receiver() {
        return stream.receivers().get(0);
    }

    private TrafficSelector.Builder unlabelled() {
        return DefaultTrafficSelector.builder().matchEthDst(tag).matchEthType(Ethernet.TYPE_IPV4);
    }

    private static TrafficTreatment.Builder actions() {
        return DefaultTrafficTreatment.builder();
    }

    private void rule(int place, int table, int priority, TrafficSelector.Builder match, TrafficTreatment actions) {
        program.rule(at(place), layout.table(table), layout.priority(priority), match.build(), actions);
    }
}
