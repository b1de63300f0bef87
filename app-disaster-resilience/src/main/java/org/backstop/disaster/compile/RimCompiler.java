package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

/**
 * The rules of the default strategy. A packet's tag names its destination, and its label says what it is doing:
 *
 * <ul>
 *   <li>no label: it is on its primary path;
 *   <li>a tunnel's label: it is on a detour, or on a path from the controller;
 *   <li>following: it has passed a failure and follows the signposts, each of which writes its progress into the tag;
 *   <li>walking, with either hand: it walks the rim until a signpost shows more progress than its tag.
 * </ul>
 *
 * <p>No packet loses its label again, tunnels end, and following gains progress. Only walking could go on for ever, so
 * only walking costs TTL, and detours of any length work.
 */
public final class RimCompiler {
    private static final int COMPARE = 2;
    private static final int WALK = 3;
    private static final int FOLLOW = 4;
    /** Up to this degree, a switch has groups ready for every turn that a path from the controller might take. */
    private static final int MOST_READY_PORTS = 8;

    private final RimPlan plan;
    private final Network network;
    private final ProgramBuilder program;
    private final Rules rules;
    private final Exits exits;
    private final Map<Destination, Tag> tags = new HashMap<>();
    private final Set<Long> tunnels = new HashSet<>();

    /** For one Program or one patch. */
    public RimCompiler(RimPlan plan, ProgramBuilder program) {
        this.plan = plan;
        this.network = plan.network();
        this.program = program;
        this.rules = new Rules(program);
        this.exits = new Exits(program, plan.rims());
    }

    /** Writes the plan. */
    public void compile() {
        Set<Switch> sources = plan.destinations().stream()
                .flatMap(to -> to.sources().stream())
                .collect(toSet());
        for (Switch at : network.switches()) {
            if (plan.serves(at)) {
                rules.dispatch(at);
                walk(at);
                readyForReactions(at, sources.contains(at));
            }
        }
        for (Destination destination : plan.destinations()) {
            rules.deliver(tag(destination), destination.receiver());
            destination.primary().forEach(arc -> primary(destination, arc));
            destination.signposts().forEach(signpost -> signpost(tag(destination), signpost));
        }
        plan.streams()
                .forEach(stream -> rules.admit(stream, plan.destination(stream).map(this::tag)));
    }

    /** Writes the reaction to a failure. It needs no new group. */
    public void react(Failure failure) {
        boolean single = failure.cables().size() == 1 || isOneSwitch(failure);
        if (!single || !plan.gaps().isEmpty()) {
            plan.reroute(failure).forEach(this::reroute);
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
        Tag tag = tag(plan.destination(stream).orElseThrow());
        rules.entry(stream, enter(path, Rules.actions().setEthDst(tag.address()).pushMpls(), true));
        path.rest().ifPresent(rest -> tunnel(rest, path.first(), true));
    }

    private Tag tag(Destination destination) {
        return tags.computeIfAbsent(destination, to -> new Tag(program, to.key()));
    }

    private MplsLabel following() {
        return program.label("follow");
    }

    private MplsLabel label(Tunnel tunnel) {
        return program.label("tunnel " + tunnel.key());
    }

    private static TrafficSelector.Builder with(MplsLabel label) {
        return Rules.labelled().matchMplsLabel(label);
    }

    /** What a switch does for all destinations alike. */
    private void walk(Switch at) {
        for (MplsLabel label : List.of(following(), exits.turning())) {
            rules.add(Rules.EXITS, at, Rules.DIRTY, Rules.USUAL, with(label).build(), rules.goTo(FOLLOW));
        }
        rules.add(Rules.EXITS, at, COMPARE, Rules.OTHERWISE, Rules.any().build(), rules.goTo(WALK));
        for (Hand hand : Hand.values()) {
            MplsLabel label = exits.walking(hand);
            rules.add(
                    Rules.EXITS,
                    at,
                    Rules.DIRTY,
                    Rules.USUAL,
                    with(label).build(),
                    rules.goTo(COMPARE).decMplsTtl());
            for (Arc in : network.arcsInto(at)) {
                plan.rims().onward(in, hand).ifPresent(out -> {
                    GroupId group = exits.stepGroup(out, hand, in);
                    rules.add(
                            Rules.EXITS,
                            at,
                            WALK,
                            Rules.USUAL,
                            with(label).matchInPort(in.dstPort()).build(),
                            Rules.actions().group(group));
                    if (hand == Hand.RIGHT
                            && !plan.rims().isJunction(at)
                            && !out.cable().equals(in.cable())) {
                        rules.add(
                                Rules.EXITS,
                                at,
                                FOLLOW,
                                Rules.OTHERWISE,
                                Rules.labelled().matchInPort(in.dstPort()).build(),
                                Rules.actions().setMpls(following()).group(group));
                    }
                });
            }
        }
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

    private void primary(Destination destination, Arc out) {
        Switch at = out.src();
        Tag tag = tag(destination);
        TrafficSelector match = Rules.any().matchEthDst(tag.address()).build();
        Tunnel detour = destination.detour(at).orElse(null);
        if (detour == null) {
            rules.add(
                    Rules.PRIMARIES,
                    at,
                    Rules.CLEAN,
                    Rules.USUAL,
                    match,
                    Rules.actions().setOutput(out.srcPort()));
            return;
        }
        Arc first = detour.first();
        rules.add(Rules.PRIMARIES, at, Rules.CLEAN, Rules.USUAL, match, exits.primary(out, first));
        arrivals(destination, at).forEach(in -> exits.offerPrimary(out, first, in));
        detour.rest().ifPresent(rest -> {
            TrafficSelector turned = with(exits.turning())
                    .matchEthDst(tag.address())
                    .matchInPort(first.dstPort())
                    .build();
            exits.offerStep(rest.first(), Hand.RIGHT, first);
            rules.add(
                    Rules.BACKUPS,
                    first.dst(),
                    Rules.DIRTY,
                    Rules.SPECIAL,
                    turned,
                    enter(rest, Rules.actions(), false));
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
            rules.add(
                    Rules.EXITS,
                    in.dst(),
                    Rules.DIRTY,
                    Rules.USUAL,
                    with(label(part)).build(),
                    enter(part, Rules.actions(), patch));
            in = part.first();
        }
    }

    /** Adds to some actions those that take a labelled packet over the first arc of a tunnel. */
    private TrafficTreatment.Builder enter(Tunnel tunnel, TrafficTreatment.Builder actions, boolean patch) {
        Arc out = tunnel.first();
        actions.setMpls(tunnel.rest().map(this::label).orElseGet(this::following));
        return patch && !isReady(out.src()) ? actions.setOutput(out.srcPort()) : exits.step(out, Hand.RIGHT, actions);
    }

    private void signpost(Tag tag, Destination.Signpost signpost) {
        Arc out = signpost.next();
        for (TrafficSelector behind : tag.below(signpost.progress())) {
            rules.add(Rules.BACKUPS, out.src(), COMPARE, Rules.USUAL, behind, rules.goTo(FOLLOW));
        }
        network.arcsInto(out.src()).forEach(in -> exits.offerStep(out, signpost.hand(), in));
        TrafficTreatment.Builder mark =
                Rules.actions().setEthDst(tag.address(signpost.progress())).setMpls(following());
        rules.add(
                Rules.BACKUPS,
                out.src(),
                FOLLOW,
                Rules.USUAL,
                tag.labelled().build(),
                exits.step(out, signpost.hand(), mark));
    }
}
