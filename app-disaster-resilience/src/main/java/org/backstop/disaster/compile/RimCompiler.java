package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.backstop.core.net.Cable;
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
 *   <li>no label: it is on its primary path, and its tag's counter holds that route's version;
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
    private static final int FOLLOW = 4;
    private static final int WALK = 7;
    /** The metadata of a walking packet that looks for a signpost. */
    private static final long LOOKING = 1;
    /** Up to this degree, a switch has groups ready for every turn that a path from the controller might take. */
    private static final int MOST_READY_PORTS = 8;

    private final RimPlan plan;
    private final Network network;
    private final Transport transport;
    private final Exits exits;

    /** Those that the part or patch in hand has. */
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

    /** Writes the plan: a part that serves all destinations alike, and one for each of them. */
    public void compile() {
        List<Switch> served = network.switches().stream().filter(plan::serves).collect(toList());
        transport.sharedPart(
                "walk",
                List.of(plan.rims(), served),
                () -> served.forEach(at -> {
                    Rules.dispatch(transport, at);
                    walk(at);
                    offerUsualSteps(at);
                }));
        Map<Destination, List<Stream>> merged = new LinkedHashMap<>();
        for (Stream stream : transport.streams()) {
            plan.destination(stream)
                    .ifPresentOrElse(
                            to -> merged.computeIfAbsent(to, same -> new ArrayList<>())
                                    .add(stream),
                            () -> transport.part(
                                    stream, "no route", () -> Rules.ends(transport, stream, Optional.empty())));
        }
        merged.forEach((to, streams) ->
                transport.part(streams, List.of(to, plan.gaps().isEmpty()), () -> destination(to, streams)));
    }

    private void destination(Destination destination, List<Stream> streams) {
        tunnels.clear();
        Tag tag = Rules.tag(transport, destination.key(), streams.get(0));
        streams.forEach(stream -> Rules.ends(transport, stream, Optional.of(entryTag(stream))));
        destination.primary().forEach(arc -> primary(destination, tag, arc));
        destination.signposts().forEach(signpost -> signpost(tag, signpost));
        // A path from the controller may start by any arc, and must not have to wait for a group.
        destination.sources().stream().filter(this::isReady).forEach(at -> network.arcsFrom(at)
                .forEach(out -> prepareStep(out, null)));
    }

    private void prepareStep(Arc out, Arc in) {
        transport.piece(Arrays.asList(out, in), () -> exits.stepGroup(out, Hand.RIGHT, in));
    }

    /** Writes the reaction to a failure. It needs no new group. */
    public void react(Failure failure) {
        boolean single = plan.isSingle(failure);
        if (single && plan.gaps().isEmpty()) {
            // The detours are in use already, unless a link is only lossy. The next plan straightens them.
            if (failure.switches().isEmpty()) {
                forceDetours(Iterables.getOnlyElement(failure.cables()));
            }
        } else if (single || plan.isRisk(failure)) {
            // These reactions are verified with the plan, and stay so when other streams come and go.
            plan.rerouteDirectly(failure, transport.streams()).forEach(this::reroute);
        } else {
            Maps.filterKeys(plan.reroute(failure), transport::carries).forEach(this::reroute);
        }
    }

    private void forceDetours(Cable failed) {
        Set<Destination> seen = new HashSet<>();
        for (Stream stream : transport.streams()) {
            plan.destination(stream).filter(seen::add).ifPresent(to -> failed.arcs().stream()
                    .filter(to.primary()::contains)
                    .forEach(arc -> to.detour(arc.src())
                            .ifPresent(detour ->
                                    forceDetour(to, Rules.tag(transport, to.key(), stream), detour.first()))));
        }
    }

    /** The link may be the first of many to be reported, so the detour keeps its failover. */
    private void forceDetour(Destination destination, Tag tag, Arc first) {
        Switch at = first.src();
        for (Arc in : arrivals(destination, at)) {
            // The rule for any port comes last: it would drop the packets that have to turn back.
            transport.rule(
                    in == null ? Rules.BACKUPS : Rules.EXITS,
                    at,
                    Rules.CLEAN,
                    in == null ? Rules.SPECIAL : Rules.FIRST,
                    arriving(destination, tag, at, in),
                    retag(destination, tag, at, in)
                            .addLabel(exits.turning())
                            .group(exits.stepGroup(first, Hand.RIGHT, in)));
        }
    }

    /** The unlabelled packets that come by an arc, or from a host if that is null. */
    private Selector arriving(Destination destination, Tag tag, Switch at, Arc in) {
        return in == null
                ? transport.match(stamped(tag, destination.version(at)))
                : transport.match(stamped(tag, destination.version(in.src()))).from(in.dstPort());
    }

    /** Gives them the version of the route that they join. */
    private Treatment retag(Destination destination, Tag tag, Switch at, Arc in) {
        int version = destination.version(at);
        return in == null || destination.version(in.src()) == version
                ? transport.actions()
                : transport.actions().tag(stamped(tag, version));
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
        Arc out = path.first();
        Treatment actions = transport.actions().addLabel(labelAfter(path));
        transport.admit(
                stream,
                entryTag(stream),
                isReady(out.src()) ? actions.group(exits.stepGroup(out, Hand.RIGHT, null)) : actions.send(out));
        path.rest().ifPresent(rest -> tunnel(rest, true));
    }

    private Tag entryTag(Stream stream) {
        Destination to = plan.destination(stream).orElseThrow();
        return stamped(
                Rules.tag(transport, to.key(), stream),
                to.version(stream.source().attachment()));
    }

    /**
     * The counter falls as progress rises, since telling low counts from the rest takes few rules. Versions lie above
     * them all.
     */
    private static Tag stamped(Tag tag, int versionOrProgress) {
        return tag.withCount(Tag.MOST_COUNT - versionOrProgress);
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
        boolean junction = plan.rims().isJunction(at);
        if (junction) {
            transport.rule(
                    Rules.EXITS, at, FOLLOW, Rules.OTHERWISE, transport.match().metadata(LOOKING), goTo(WALK));
        }
        transport.rule(
                Rules.EXITS,
                at,
                COMPARE,
                Rules.OTHERWISE,
                transport.match(),
                junction ? goTo(FOLLOW).metadata(LOOKING) : goTo(WALK));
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

    /** Only at a junction can a packet have to go back the way it came. */
    private void offerUsualSteps(Switch at) {
        for (Arc out : isReady(at) ? network.arcsFrom(at) : List.<Arc>of()) {
            network.arcsInto(at).stream()
                    .filter(in -> plan.rims().isJunction(at) || !in.cable().equals(out.cable()))
                    .forEach(in -> exits.offerStep(out, Hand.RIGHT, in));
        }
    }

    /**
     * A step that is not among the usual ones gets all its variants, so that all destinations have the same rules for
     * it.
     */
    private void offerStep(Arc out, Hand hand) {
        if (hand != Hand.RIGHT || !isReady(out.src())) {
            transport.piece(List.of(out, hand), () -> network.arcsInto(out.src())
                    .forEach(in -> exits.offerStep(out, hand, in)));
        }
    }

    private void primary(Destination destination, Tag tag, Arc out) {
        Switch at = out.src();
        Tunnel detour = destination.detour(at).orElse(null);
        for (Arc in : arrivals(destination, at)) {
            Treatment actions = retag(destination, tag, at, in);
            if (detour == null) {
                actions.send(out);
            } else {
                actions.group(exits.primaryGroup(out, detour.first(), in));
                prepareStep(detour.first(), in);
            }
            transport.rule(
                    Rules.PRIMARIES,
                    at,
                    Rules.CLEAN,
                    in == null ? Rules.OTHERWISE : Rules.USUAL,
                    arriving(destination, tag, at, in),
                    actions);
        }
        Optional.ofNullable(detour).flatMap(Tunnel::rest).ifPresent(rest -> {
            Arc first = detour.first();
            boolean versioned = destination.isRedirected(at);
            Selector turned = transport
                    .match(versioned ? stamped(tag, destination.version(at)) : tag.inAnyState())
                    .label(exits.turning())
                    .from(first.dstPort());
            offerStep(rest.first(), Hand.RIGHT);
            transport.rule(
                    Rules.BACKUPS,
                    first.dst(),
                    Rules.DIRTY,
                    versioned ? Rules.FIRST : Rules.SPECIAL,
                    turned,
                    enter(rest, false));
            rest.rest().ifPresent(later -> tunnel(later, false));
        });
    }

    /** Writes a tunnel, up to where it joins one that has been written. */
    private void tunnel(Tunnel tunnel, boolean patch) {
        for (Tunnel left = tunnel;
                left != null && tunnels.add(left.key());
                left = left.rest().orElse(null)) {
            Tunnel part = left;
            if (!patch) {
                offerStep(part.first(), Hand.RIGHT);
            }
            transport.piece(
                    part.key(),
                    () -> transport.rule(
                            Rules.EXITS,
                            part.first().src(),
                            Rules.DIRTY,
                            Rules.USUAL,
                            transport.match().label(label(part)),
                            enter(part, patch)));
        }
    }

    /** Takes a labelled packet over the first arc of a tunnel. */
    private Treatment enter(Tunnel tunnel, boolean patch) {
        Arc out = tunnel.first();
        Treatment actions = transport.actions().swapLabel(labelAfter(tunnel));
        return patch && !isReady(out.src()) ? actions.send(out) : exits.step(out, Hand.RIGHT, actions);
    }

    private Label labelAfter(Tunnel tunnel) {
        return tunnel.rest().map(this::label).orElseGet(this::following);
    }

    private void signpost(Tag tag, Destination.Signpost signpost) {
        Arc out = signpost.next();
        // A walk passes a signpost that shows no more progress than the packet has.
        for (Tag ahead : tag.below(Tag.MOST_COUNT + 1 - signpost.progress())) {
            transport.rule(Rules.EXITS, out.src(), COMPARE, Rules.USUAL, transport.match(ahead), goTo(WALK));
        }

        offerStep(out, signpost.hand());
        Treatment mark = transport
                .actions()
                .tag(stamped(tag, signpost.progress()).withFlag(signpost.hand() == Hand.LEFT))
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
