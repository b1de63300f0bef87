package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.backstop.core.edge.Edge;
import org.backstop.core.edge.Label;
import org.backstop.core.edge.Selector;
import org.backstop.core.edge.Tag;
import org.backstop.core.edge.Transport;
import org.backstop.core.edge.Treatment;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.traffic.Stream;
import org.backstop.disaster.plan.Destination;
import org.backstop.disaster.plan.Hand;
import org.backstop.disaster.plan.RimPlan;
import org.backstop.disaster.plan.Tunnel;
import org.onosproject.core.GroupId;

/**
 * The rules of the default strategy. A packet's tag names its destination, and its label says what it is doing:
 *
 * <ul>
 *   <li>no label: it is on its primary path;
 *   <li>a tunnel's label: it is on a detour, or on a path from the controller;
 *   <li>following: it has passed a failure and follows the signposts, each of which writes its progress into the tag;
 *   <li>walking: it walks the rim, with the hand that its tag's flag names, until a signpost shows more progress.
 * </ul>
 *
 * <p>No packet loses its label again, tunnels end, and following gains progress. Only walking could go on for ever, so
 * only walking counts its steps, and detours of any length work. The count is in the label, not in a TTL.
 */
public final class RimCompiler {
    private static final int COMPARE = 2;
    private static final int WALK = 3;
    private static final int FOLLOW = 4;
    /** Up to this degree, a switch has groups ready for every turn that a path from the controller might take. */
    private static final int MOST_READY_PORTS = 8;

    private final RimPlan plan;
    private final Network network;
    private final Transport transport;
    private final Exits exits;

    private final Set<Long> tunnels = new HashSet<>();

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    public RimCompiler(RimPlan plan, ProgramBuilder program) {
        this(plan, Edge.ofRelease1(plan.streams(), program));
    }

    /** For one Program or one patch. */
    public RimCompiler(RimPlan plan, Transport transport) {
        this.plan = plan;
        this.network = plan.network();
        this.transport = transport;

        this.exits = new Exits(transport, plan.rims());
    }

    /** Writes the plan. */
    public void compile() {
        Set<Switch> sources = plan.destinations().stream()
                .flatMap(to -> to.sources().stream())
                .collect(toSet());
        for (Switch at : network.switches()) {
            if (plan.serves(at)) {
                Rules.dispatch(transport, at);
                walk(at);
                readyForReactions(at, sources.contains(at));
            }
        }
        Map<Tag, Destination> destinations = new LinkedHashMap<>();
        for (Stream stream : Iterables.filter(plan.streams(), transport::carries)) {
            Optional<Tag> tag = tag(stream);
            Rules.ends(transport, stream, tag);
            tag.ifPresent(own -> destinations.put(own, plan.destination(stream).orElseThrow()));
        }
        destinations.forEach((tag, destination) -> {
            destination.primary().forEach(arc -> primary(destination, tag, arc));
            destination.signposts().forEach(signpost -> signpost(tag, signpost));
        });
    }

    /** Writes the reaction to a failure. It needs no new group. */
    public void react(Failure failure) {
        boolean single = failure.cables().size() == 1 || isOneSwitch(failure);
        if (!single || !plan.gaps().isEmpty()) {
            Maps.filterKeys(plan.reroute(failure), transport::carries).forEach(this::reroute);
        } else if (failure.switches().isEmpty()) {
            // The detours are in use already, unless the link is only lossy. The next plan straightens them.
            Iterables.getOnlyElement(failure.cables()).arcs().forEach(this::forceDetours);
        }
    }

    private boolean isOneSwitch(Failure failure) {
        return failure.switches().stream()
                .anyMatch(failed -> network.cablesAt(failed).equals(failure.cables()));
    }

    private void forceDetours(Arc failed) {
        for (Destination destination : plan.destinations()) {
            if (destination.primary().contains(failed)) {
                destination.detour(failed.src()).ifPresent(detour -> arrivals(destination, failed.src())
                        .forEach(in -> exits.forceDetour(failed, detour.first(), in)));
            }
        }
    }

    /** The arcs by which unlabelled packets for a destination come to a switch, and null if some come from a host. */
    private List<Arc> arrivals(Destination destination, Switch at) {
        List<Arc> arrivals = network.arcsInto(at).stream()
                .filter(destination.primary()::contains)
                .collect(toCollection(ArrayList::new));
        if (destination.sources().contains(at)) {
            arrivals.add(null);
        }
        return arrivals;
    }

    /** The new path keeps the stream's tag, so if it runs into a failure that is not known yet, its packets walk on. */
    private void reroute(Stream stream, Tunnel path) {
        transport.admit(
                stream,
                tag(stream).orElseThrow(),
                leave(path, transport.actions().addLabel(labelAfter(path)), true));
        path.rest().ifPresent(rest -> tunnel(rest, path.first(), true));
    }

    private Optional<Tag> tag(Stream stream) {
        return plan.destination(stream).map(to -> Rules.tag(transport, to.key(), stream));
    }

    private Label following() {
        return transport.label("follow");
    }

    private Label label(Tunnel tunnel) {
        return transport.label("tunnel " + tunnel.key());
    }

    private Treatment goTo(int table) {
        return transport.actions().goTo(table);
    }

    /** What a switch does for all destinations alike. */
    private void walk(Switch at) {
        for (Label label : List.of(following(), exits.turning())) {
            transport.rule(
                    Rules.EXITS, at, Rules.DIRTY, Rules.USUAL, transport.match().label(label), goTo(FOLLOW));
        }
        if (plan.rims().countsSteps(at)) {
            for (int steps = 0; steps < plan.rims().mostSteps(); steps++) {
                transport.rule(
                        Rules.EXITS,
                        at,
                        Rules.DIRTY,
                        Rules.USUAL,
                        transport.match().label(exits.walking(steps)),
                        goTo(COMPARE).swapLabel(exits.walking(steps + 1)));
            }
        } else {
            transport.rule(
                    Rules.EXITS,
                    at,
                    Rules.DIRTY,
                    Rules.OTHERWISE,
                    transport.match().labelled(),
                    goTo(COMPARE));
        }
        transport.rule(Rules.EXITS, at, COMPARE, Rules.OTHERWISE, transport.match(), goTo(WALK));
        network.arcsInto(at).forEach(this::turn);
    }

    /** Where packets go on that came by an arc and found no signpost for them. */
    private void turn(Arc in) {
        Switch at = in.dst();
        Map<Hand, GroupId> groups = new EnumMap<>(Hand.class);
        for (Hand hand : Hand.values()) {
            plan.rims().onward(in, hand).ifPresent(out -> groups.put(hand, exits.walkGroup(out, hand, in)));
        }
        boolean alike = groups.size() > Set.copyOf(groups.values()).size();
        groups.forEach((hand, group) -> {
            Tag tags = alike ? transport.anyTag() : transport.anyTag().withFlag(hand == Hand.LEFT);
            transport.rule(
                    Rules.EXITS,
                    at,
                    WALK,
                    alike ? Rules.USUAL : Rules.SPECIAL,
                    transport.match(tags).from(in.dstPort()),
                    transport.actions().group(group));
        });
        plan.rims()
                .onward(in, Hand.RIGHT)
                .filter(out -> !plan.rims().isJunction(at) && !out.cable().equals(in.cable()))
                .ifPresent(out -> transport.rule(
                        Rules.EXITS,
                        at,
                        FOLLOW,
                        Rules.OTHERWISE,
                        transport.match().labelled().from(in.dstPort()),
                        transport.actions().swapLabel(following()).group(exits.stepGroup(out, Hand.RIGHT, in))));
    }

    private boolean isReady(Switch at) {
        return network.arcsFrom(at).size() <= MOST_READY_PORTS;
    }

    private void readyForReactions(Switch at, boolean source) {
        for (Arc out : isReady(at) ? network.arcsFrom(at) : List.<Arc>of()) {
            network.arcsInto(at).stream()
                    .filter(in -> !in.cable().equals(out.cable()))
                    .forEach(in -> exits.offerStep(out, Hand.RIGHT, in));
            if (source) {
                exits.offerStep(out, Hand.RIGHT, null);
            }
        }
    }

    private void primary(Destination destination, Tag tag, Arc out) {
        Switch at = out.src();
        Selector match = transport.match(tag);
        Tunnel detour = destination.detour(at).orElse(null);
        if (detour == null) {
            transport.rule(
                    Rules.PRIMARIES,
                    at,
                    Rules.CLEAN,
                    Rules.USUAL,
                    match,
                    transport.actions().send(out));
            return;
        }
        Arc first = detour.first();
        transport.rule(Rules.PRIMARIES, at, Rules.CLEAN, Rules.USUAL, match, exits.primary(out, first));
        arrivals(destination, at).forEach(in -> exits.offerPrimary(out, first, in));
        detour.rest().ifPresent(rest -> {
            Selector turned = transport.match(tag).label(exits.turning()).from(first.dstPort());
            exits.offerStep(rest.first(), Hand.RIGHT, first);
            transport.rule(Rules.BACKUPS, first.dst(), Rules.DIRTY, Rules.SPECIAL, turned, enter(rest, false));
            rest.rest().ifPresent(later -> tunnel(later, rest.first(), false));
        });
    }

    /** Writes a tunnel for packets that come by an arc, as far as no other has done so. */
    private void tunnel(Tunnel tunnel, Arc first, boolean patch) {
        Arc in = first;
        for (Tunnel part = tunnel; part != null; part = part.rest().orElse(null)) {
            if (!patch) {
                exits.offerStep(part.first(), Hand.RIGHT, in);
            }
            if (!tunnels.add(part.key())) {
                return;
            }
            transport.rule(
                    Rules.EXITS,
                    in.dst(),
                    Rules.DIRTY,
                    Rules.USUAL,
                    transport.match().label(label(part)),
                    enter(part, patch));
            in = part.first();
        }
    }

    /** Takes a labelled packet over the first arc of a tunnel. */
    private Treatment enter(Tunnel tunnel, boolean patch) {
        return leave(tunnel, transport.actions().swapLabel(labelAfter(tunnel)), patch);
    }

    private Label labelAfter(Tunnel tunnel) {
        return tunnel.rest().map(this::label).orElseGet(this::following);
    }

    private Treatment leave(Tunnel tunnel, Treatment actions, boolean patch) {
        Arc out = tunnel.first();
        return patch && !isReady(out.src()) ? actions.send(out) : exits.step(out, Hand.RIGHT, actions);
    }

    private void signpost(Tag tag, Destination.Signpost signpost) {
        Arc out = signpost.next();
        for (Tag behind : tag.below(signpost.progress())) {
            transport.rule(Rules.BACKUPS, out.src(), COMPARE, Rules.USUAL, transport.match(behind), goTo(FOLLOW));
        }
        network.arcsInto(out.src()).forEach(in -> exits.offerStep(out, signpost.hand(), in));
        Treatment mark = transport
                .actions()
                .tag(tag.withCount(signpost.progress()).withFlag(signpost.hand() == Hand.LEFT))
                .swapLabel(following());
        transport.rule(
                Rules.BACKUPS,
                out.src(),
                FOLLOW,
                Rules.USUAL,
                transport.match(tag.inAnyState()).labelled(),
                exits.step(out, signpost.hand(), mark));
    }
}
