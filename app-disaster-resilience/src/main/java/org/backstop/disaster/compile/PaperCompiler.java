package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.disaster.plan.BackupRoutes;
import org.backstop.disaster.plan.Destination;
import org.backstop.disaster.plan.PaperPlan;
import org.backstop.disaster.plan.Splice;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupBucket;

/**
 * The pipeline of the paper's section III-C.2. A clean packet whose link is down gets the label of a configuration and
 * is dirty from then on; a dirty packet whose link is down goes to the controller.
 *
 * <p>The paper has a table for each configuration. Here they share one, and the label is part of the match.
 */
public final class PaperCompiler {
    private final PaperPlan plan;
    private final Network network;
    private final ProgramBuilder program;
    private final Rules rules;
    private final Map<Arc, GroupId> dirtyGroups = new HashMap<>();

    /** For one Program or one patch. */
    public PaperCompiler(PaperPlan plan, ProgramBuilder program) {
        this.plan = plan;
        this.network = plan.network();
        this.program = program;
        this.rules = new Rules(program);
    }

    /** Writes the plan. */
    public void compile() {
        Set<Switch> sources =
                plan.pairs().stream().map(pair -> pair.primary().get(0).src()).collect(toSet());
        ShortestPaths reached = ShortestPaths.from(network, sources, Arc::metric);
        for (Switch at : network.switches()) {
            // A whole new path may lead anywhere, and must not have to wait for groups.
            if (reached.reaches(at)) {
                rules.dispatch(at);
                network.arcsFrom(at).forEach(this::dirtyGroup);
            }
        }
        plan.pairs().forEach(this::pair);
        plan.streams().forEach(stream -> rules.admit(stream, plan.routes(stream).map(this::tag)));
    }

    /** Writes the splice points for a failure. */
    public void react(Failure failure) {
        plan.splice(failure).forEach(this::splice);
    }

    private Tag tag(BackupRoutes routes) {
        return new Tag(program, routes.key());
    }

    private MplsLabel label(int configuration) {
        return program.label("configuration " + configuration);
    }

    private void pair(BackupRoutes routes) {
        Tag tag = tag(routes);
        rules.deliver(tag, routes.receiver());
        Arc in = null;
        for (Arc out : routes.primary()) {
            rules.add(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.CLEAN,
                    Rules.USUAL,
                    Rules.any().matchEthDst(tag.address()).build(),
                    Rules.actions().group(cleanGroup(routes, out, in)));
            in = out;
        }
        for (int i = 0; i < routes.nextHops().size(); i++) {
            route(tag, label(i), routes.nextHops().get(i).values());
        }
    }

    private void route(Tag tag, MplsLabel label, Collection<Arc> arcs) {
        TrafficSelector match = tag.labelled().matchMplsLabel(label).build();
        for (Arc out : arcs) {
            rules.add(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.DIRTY,
                    Rules.USUAL,
                    match,
                    Rules.actions().group(dirtyGroup(out)));
        }
    }

    private GroupId cleanGroup(BackupRoutes routes, Arc out, Arc in) {
        List<GroupBucket> buckets = new ArrayList<>(List.of(forward(out)));
        Set<Arc> tried = new HashSet<>(Set.of(out));
        routes.fallback(out.src()).ifPresent(configuration -> {
            Arc backup = routes.nextHops().get(configuration).get(out.src());
            TrafficTreatment.Builder mark = Rules.actions().pushMpls().setMpls(label(configuration));
            buckets.add(ProgramBuilder.watching(
                    backup.srcPort(), mark.setOutput(Rules.port(backup, in)).build()));
            tried.add(backup);
        });
        return orPunt(out.src(), buckets, tried);
    }

    /** Within a configuration packets follow a tree, and a splice is a simple path, so none turns back here. */
    private GroupId dirtyGroup(Arc out) {
        return dirtyGroups.computeIfAbsent(out, arc -> orPunt(arc.src(), List.of(forward(arc)), Set.of(arc)));
    }

    private static GroupBucket forward(Arc out) {
        return ProgramBuilder.watching(
                out.srcPort(), Rules.actions().setOutput(out.srcPort()).build());
    }

    /**
     * A bucket cannot watch the controller's port. One for each other link does as well and serves every ingress port;
     * when all of them are down, the controller could not help either.
     */
    private GroupId orPunt(Switch at, List<GroupBucket> first, Set<Arc> tried) {
        List<GroupBucket> buckets = new ArrayList<>(first);
        TrafficTreatment punt = Rules.actions().setOutput(PortNumber.CONTROLLER).build();
        network.arcsFrom(at).stream()
                .filter(arc -> !tried.contains(arc))
                .forEach(arc -> buckets.add(ProgramBuilder.watching(arc.srcPort(), punt)));
        return program.failover(at, buckets);
    }

    /**
     * The points of an earlier splice stay until the next plan. So the source marks packets with their splice, in the
     * tag's spare bits, and a point acts only on its own.
     */
    private void splice(Splice splice) {
        Tag tag = tag(splice.routes());
        MacAddress marked = tag.address(1 + Math.floorMod(splice.key().hashCode(), Destination.MOST_PROGRESS));
        List<Splice.Point> points = splice.points();
        MplsLabel start = points.isEmpty()
                ? program.label("path " + splice.key())
                : label(points.get(0).configuration());
        if (points.isEmpty()) {
            route(tag, start, splice.path().subList(1, splice.path().size()));
        }
        for (int i = 1; i < points.size(); i++) {
            Arc out = points.get(i).next();
            // Two splices can get the same mark, and their points might then form a circle; the TTL ends that.
            rules.add(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.DIRTY,
                    Rules.SPECIAL,
                    Rules.labelled()
                            .matchEthDst(marked)
                            .matchMplsLabel(label(points.get(i - 1).configuration()))
                            .build(),
                    Rules.actions()
                            .decMplsTtl()
                            .setMpls(label(points.get(i).configuration()))
                            .group(dirtyGroup(out)));
        }
        Arc first = splice.path().get(0);
        rules.add(
                Rule.ENTRY,
                first.src(),
                Rules.CLEAN,
                Rules.SPECIAL,
                Rules.any().matchEthDst(tag.address()).build(),
                Rules.actions().setEthDst(marked).pushMpls().setMpls(start).group(dirtyGroup(first)));
    }
}
