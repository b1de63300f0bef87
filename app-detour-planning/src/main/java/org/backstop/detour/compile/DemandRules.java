package org.backstop.detour.compile;

import com.google.common.collect.Iterables;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Endpoint;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.detour.plan.Detour;
import org.backstop.detour.plan.DetourPlan;
import org.backstop.detour.plan.Routing;
import org.onosproject.net.PortNumber;

/**
 * The rules of one demand. Places count the switches of its primary path from 0 at the source.
 *
 * <p>The tag names the primary path, and a label and a mark name one detour. So a new primary path gets new rules
 * beside the old ones, whereas a new detour leaves the rules of the primary path and of the other detours in use.
 */
final class DemandRules {

    private static final int ZONE_PAIRS = 128;
    /** Demands share the labels of their detours, because the app has few. A longer primary path takes more. */
    private static final int USUAL_LABELS = 256;

    private final DetourPlan plan;
    private final Routing routing;
    private final Stream stream;
    private final Transport transport;
    private final Groups groups;
    private final List<Arc> primary;
    private final List<Detour> detours;
    /** By hop, or null. */
    private final Detour[] detourAt;
    /** Numbers the distinct detours that start before their failure, which share their label and mark. */
    private final Map<List<Arc>, Integer> numbers = new HashMap<>();

    private final String key;
    private final Tag tag;
    /** With its flag or without, if some packets are tracked. */
    private final Tag tags;

    private final boolean tracked;

    /** The groups may be null if only {@link #reroute} is called. */
    DemandRules(DetourPlan plan, Routing routing, Transport transport, Groups groups) {
        this.plan = plan;
        this.routing = routing;
        this.stream = routing.stream();
        this.transport = transport;
        this.groups = groups;
        this.primary = plan.primary(routing);
        this.detours = plan.detours(routing);
        this.detourAt = new Detour[primary.size()];
        for (Detour detour : detours) {
            detourAt[detour.hop()] = detour;
            if (detour.reroute() < detour.hop() && !numbers.containsKey(detour.arcs())) {
                int number = Math.floorMod(hash(detour.arcs()).hash().asInt(), USUAL_LABELS);
                while (numbers.containsValue(number)) {
                    number++;
                }
                numbers.put(detour.arcs(), number);
            }
        }
        this.tracked = detours.stream().anyMatch(this::isRemembered);
        this.key = hash(primary)
                .putBoolean(tracked)
                .putUnencodedChars(
                        stream.name() + stream.source().location() + receiver().location() + stream.destinationMac())
                .hash()
                .toString();
        this.tag = transport.tag(key);
        this.tags = tracked ? tag.inAnyState() : tag;
    }

    private static Hasher hash(List<Arc> arcs) {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        arcs.forEach(arc -> hasher.putUnencodedChars(arc.key()));
        return hasher;
    }

    void write() {
        if (primary.isEmpty()) {
            transport.admitLocal(stream);
            return;
        }
        if (tracked) {
            transport.admitTracked(stream, tag, actions().goTo(Stage.FORWARD));
        } else {
            transport.admit(stream, tag, actions().goTo(Stage.FORWARD));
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
                if (isRemembered(detour)) {
                    remembered.add(detour);
                }
            }
        }
        labelled.write(transport, tags, UnaryOperator.identity());
        if (!remembered.isEmpty()) {
            Tag second = transport.tag(key + " remembered");
            LabelRules guarded = new LabelRules();
            remembered.forEach(detour -> remember(guarded, second, detour));
            guarded.write(transport, second, Selector::tracked);
        }
    }

    private boolean isRemembered(Detour detour) {
        return plan.isRemembered(routing, detour);
    }

    private void writePrimary(int place) {
        Treatment onward = onward(actions(), place, ingress(place));
        rule(place, Stage.FORWARD, Stage.GENERAL, unlabelled(), onward);
        if (detours.stream().anyMatch(detour -> detour.reroute() == place && isRemembered(detour))) {
            transport.rule(
                    Stage.AFTER_PATH,
                    at(place),
                    Stage.FORWARD,
                    Stage.TRACKED,
                    flagged(),
                    actions().lookUpMark(at(place), zone(place), Stage.STATE));
            rule(place, Stage.STATE, Stage.GENERAL, flagged(), onward);
        }
    }

    /** Ends the actions by sending an unlabelled packet on along the primary path. */
    private Treatment onward(Treatment actions, int place, PortNumber ingress) {
        if (place == primary.size()) {
            return actions.deliver(stream, stream.receivers());
        }
        Arc arc = primary.get(place);
        Detour detour = detourAt[place];
        if (detour == null) {
            return actions.output(arc.srcPort());
        }
        PortNumber other = detour.reroute() == place ? detour.arcs().get(0).srcPort() : ingress(place);
        return actions.group(groups.detecting(arc, other, ingress));
    }

    /** From the switch that detects the failure back to the reroute switch, and there onto the detour. */
    private void bounce(LabelRules rules, Detour detour) {
        Label failed = Groups.failureLabel(transport, primary.get(detour.hop()));
        for (int place = detour.hop() - 1; place >= detour.reroute(); place--) {
            Arc arrival = primary.get(place).reverse().orElseThrow();
            if (place > detour.reroute()) {
                rules.put(arrival, failed, actions().output(ingress(place)));
                continue;
            }
            // A new label, because the detour may itself run backwards over the links of the bounce.
            Arc first = detour.arcs().get(0);
            rules.put(arrival, failed, actions().swapLabel(label(detour)).send(first));
            if (isRemembered(detour)) {
                rules.putTracked(
                        arrival,
                        failed,
                        actions()
                                .removeLabel()
                                .commitMark(at(place), zone(place), mark(detour))
                                .addLabel(label(detour))
                                .send(first));
            }
        }
    }

    private void follow(LabelRules rules, Detour detour) {
        List<Arc> arcs = detour.arcs();
        Label label = label(detour);
        for (int i = 1; i < arcs.size(); i++) {
            rules.put(arcs.get(i - 1), label, actions().output(arcs.get(i).srcPort()));
        }
        Arc last = Iterables.getLast(arcs);
        rules.put(last, label, onward(actions().removeLabel(), merge(detour), last.dstPort()));
    }

    /** The way of marked packets: along the detour, and back along it if it is broken. */
    private void remember(LabelRules rules, Tag second, Detour detour) {
        List<Arc> arcs = detour.arcs();
        Label label = label(detour);
        int start = detour.reroute();
        Selector marked = flagged().marked(at(start), mark(detour));
        Treatment diverted = actions().tag(second).addLabel(label);
        // A bucket cannot clear the mark. So if the first link is down, the next primary switch takes the packet back
        // in.
        Arc next = primary.get(start);
        diverted.group(groups.guarding(arcs.get(0), next.srcPort(), ingress(start)));
        transport.rule(Stage.AFTER_PATH, at(start), Stage.STATE, Stage.SPECIFIC, marked, diverted);
        rules.put(next, label, onward(plain(start + 1), start + 1, next.dstPort()));
        for (int i = 1; i < arcs.size(); i++) {
            Arc arrival = arcs.get(i - 1);
            rules.put(
                    arrival,
                    label,
                    actions().group(groups.guarding(arcs.get(i), arrival.dstPort(), arrival.dstPort())));
            Treatment back = i > 1
                    ? actions().output(arcs.get(i - 2).dstPort())
                    : onward(plain(start).commitMark(at(start), zone(start), 0), start, arrival.srcPort());
            rules.put(arrival.reverse().orElseThrow(), label, back);
        }
        Arc last = Iterables.getLast(arcs);
        rules.put(last, label, onward(plain(merge(detour)), merge(detour), last.dstPort()));
    }

    /** Makes a packet under the second tag an ordinary one again. The last switch removes the tag anyway. */
    private Treatment plain(int place) {
        Treatment actions = actions().removeLabel();
        return place == primary.size() ? actions : actions.tag(tag.withFlag(true));
    }

    /** Sends all packets onto the detour for the first failed hop or, if that is broken too, onto any that is whole. */
    void reroute(Failure failure) {
        Detour planned = detourAt[Iterables.indexOf(primary, failure::contains)];
        if (planned == null) {
            return; // there was no room for one, and another detour would overload a link
        }
        for (Detour detour : Iterables.concat(List.of(planned), detours)) {
            if (detour.backup().stream().noneMatch(failure::contains)) {
                Treatment diverted = actions()
                        .addLabel(label(detour))
                        .output(detour.arcs().get(0).srcPort());
                rule(detour.reroute(), Stage.FORWARD, Stage.REACTION, unlabelled(), diverted);
                return;
            }
        }
    }

    private Label label(Detour detour) {
        return detour.reroute() == detour.hop()
                ? Groups.failureLabel(transport, primary.get(detour.hop()))
                : transport.label("detour " + numbers.get(detour.arcs()));
    }

    /** Never 0, which is no mark; and below 2^31, because ONOS reads marks back as signed. */
    private long mark(Detour detour) {
        Hasher content = hash(detour.arcs())
                .putUnencodedChars(key)
                .putInt(routing.epoch())
                .putInt(plan.options().generation());
        return 1L + Math.floorMod(content.hash().asInt(), Integer.MAX_VALUE);
    }

    /**
     * Conntrack sees both directions between two hosts as one connection, and the bridges of one Open vSwitch share
     * one table, so each direction and each place has a zone of its own.
     */
    private int zone(int place) {
        int direction = at(0).compareTo(at(primary.size())) < 0 ? 0 : 1;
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

    private Selector unlabelled() {
        return transport.match(tags).unlabelled();
    }

    private Selector flagged() {
        return transport.match(tag.withFlag(true)).unlabelled().tracked();
    }

    private Treatment actions() {
        return transport.actions();
    }

    private void rule(int place, int table, int priority, Selector match, Treatment actions) {
        transport.rule(Rule.PATH, at(place), table, priority, match, actions);
    }
}
