package org.backstop.disaster.compile;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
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
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.program.Rule;
import org.backstop.core.traffic.Stream;
import org.backstop.disaster.plan.BackupRoutes;
import org.backstop.disaster.plan.PaperPlan;
import org.backstop.disaster.plan.Splice;
import org.onosproject.core.GroupId;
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
    private final Transport transport;
    private final Map<Arc, GroupId> dirtyGroups = new HashMap<>();

    /**
     * As in release 1.0.0.
     *
     * @deprecated it always uses MPLS; give it a {@link Transport}
     */
    @Deprecated
    public PaperCompiler(PaperPlan plan, ProgramBuilder program) {
        this(plan, Edge.ofRelease1(plan.streams(), program));
    }

    /** For one Program or one patch. */
    public PaperCompiler(PaperPlan plan, Transport transport) {
        this.plan = plan;
        this.network = plan.network();
        this.transport = transport;
    }

    /** Writes the plan. */
    public void compile() {
        Set<Switch> sources =
                plan.pairs().stream().map(pair -> pair.primary().get(0).src()).collect(toSet());
        ShortestPaths paths = ShortestPaths.from(network, sources, Arc::metric);
        List<Switch> reached =
                network.switches().stream().filter(paths::reaches).collect(toList());
        // A whole new path may lead anywhere, and must not have to wait for groups.
        transport.sharedPart(
                "dispatch",
                reached,
                () -> reached.forEach(at -> {
                    Rules.dispatch(transport, at);
                    network.arcsFrom(at).forEach(this::dirtyGroup);
                }));
        Map<String, List<Stream>> merged = new LinkedHashMap<>();
        for (Stream stream : transport.streams()) {
            plan.routes(stream)
                    .ifPresentOrElse(
                            routes -> merged.computeIfAbsent(
                                            routes.key()
                                                    + transport.sharedTags().owner(stream),
                                            same -> new ArrayList<>())
                                    .add(stream),
                            () -> transport.part(
                                    stream, "no route", () -> Rules.ends(transport, stream, Optional.empty())));
        }
        // A splice avoids the switches that other streams crowd.
        List<Stream> rivals = plan.splicesOnlyInDisasters() ? List.of() : plan.streams();
        merged.forEach((key, streams) -> transport.part(streams, List.of(key, rivals), () -> {
            BackupRoutes routes = plan.routes(streams.get(0)).orElseThrow();
            Tag tag = Rules.tag(transport, routes.key(), streams.get(0));
            pair(routes, tag);
            streams.forEach(stream -> Rules.ends(transport, stream, Optional.of(tag)));
        }));
    }

    /** Writes the splice points for a failure. */
    public void react(Failure failure) {
        List<Splice> splices = plan.splice(failure);
        if (!splices.isEmpty()) {
            SetMultimap<BackupRoutes, Tag> tags = tags();
            splices.forEach(splice -> tags.get(splice.routes()).forEach(tag -> splice(splice, tag)));
        }
    }

    /** The tags under which streams take each pair's routes: mostly one. */
    private SetMultimap<BackupRoutes, Tag> tags() {
        SetMultimap<BackupRoutes, Tag> tags = LinkedHashMultimap.create();
        transport.streams().forEach(stream -> plan.routes(stream)
                .ifPresent(routes -> tags.put(routes, Rules.tag(transport, routes.key(), stream))));
        return tags;
    }

    private Label label(int configuration) {
        return transport.label("configuration " + configuration);
    }

    private void pair(BackupRoutes routes, Tag tag) {
        Arc in = null;
        for (Arc out : routes.primary()) {
            transport.rule(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.CLEAN,
                    Rules.USUAL,
                    transport.match(tag),
                    transport.actions().group(cleanGroup(routes, out, in)));
            in = out;
        }
        for (int i = 0; i < routes.nextHops().size(); i++) {
            route(tag, label(i), routes.nextHops().get(i).values());
        }
    }

    private void route(Tag tag, Label label, Collection<Arc> arcs) {
        Selector match = transport.match(tag.inAnyState()).label(label);
        for (Arc out : arcs) {
            transport.rule(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.DIRTY,
                    Rules.USUAL,
                    match,
                    transport.actions().group(dirtyGroup(out)));
        }
    }

    private GroupId cleanGroup(BackupRoutes routes, Arc out, Arc in) {
        List<GroupBucket> buckets = new ArrayList<>(List.of(forward(out)));
        Set<Arc> tried = new HashSet<>(Set.of(out));
        routes.fallback(out.src()).ifPresent(configuration -> {
            Arc backup = routes.nextHops().get(configuration).get(out.src());
            Treatment mark = transport.actions().addLabel(label(configuration));
            buckets.add(Transport.watching(backup.srcPort(), mark.send(backup, Rules.ingress(in))));
            tried.add(backup);
        });
        return orPunt(out.src(), buckets, tried);
    }

    /** Within a configuration packets follow a tree, and a splice is a simple path, so none turns back here. */
    private GroupId dirtyGroup(Arc out) {
        return dirtyGroups.computeIfAbsent(out, arc -> orPunt(arc.src(), List.of(forward(arc)), Set.of(arc)));
    }

    private GroupBucket forward(Arc out) {
        return Transport.watching(out.srcPort(), transport.actions().send(out));
    }

    /**
     * A bucket cannot watch the controller's port. One for each other link does as well and serves every ingress port;
     * when all of them are down, the controller could not help either.
     */
    private GroupId orPunt(Switch at, List<GroupBucket> first, Set<Arc> tried) {
        List<GroupBucket> buckets = new ArrayList<>(first);
        Treatment punt = transport.actions().signal();
        network.arcsFrom(at).stream()
                .filter(arc -> !tried.contains(arc))
                .forEach(arc -> buckets.add(Transport.watching(arc.srcPort(), punt)));
        return transport.failover(at, buckets);
    }

    /**
     * The points of an earlier splice stay until the next plan. So the source marks packets with their splice, in the
     * tag's counter, and a point acts only on its own. Two splices can get the same mark, and their points might
     * then form a circle; so each point raises the mark.
     */
    private void splice(Splice splice, Tag tag) {
        List<Splice.Point> points = splice.points();
        int mark = 1 + Math.floorMod(splice.key().hashCode(), Math.max(1, Tag.MOST_COUNT - points.size()));
        Label start = points.isEmpty()
                ? transport.label("path " + splice.key())
                : label(points.get(0).configuration());
        if (points.isEmpty()) {
            route(tag, start, splice.path().subList(1, splice.path().size()));
        }
        for (int i = 1; i < Math.min(points.size(), Tag.MOST_COUNT); i++) {
            Arc out = points.get(i).next();

            transport.rule(
                    Rules.BACKUPS,
                    out.src(),
                    Rules.DIRTY,
                    Rules.SPECIAL,
                    transport
                            .match(tag.withCount(mark + i - 1))
                            .label(label(points.get(i - 1).configuration())),
                    transport
                            .actions()
                            .tag(tag.withCount(mark + i))
                            .swapLabel(label(points.get(i).configuration()))
                            .group(dirtyGroup(out)));
        }
        Arc first = splice.path().get(0);
        transport.rule(
                Rule.ENTRY,
                first.src(),
                Rules.CLEAN,
                Rules.SPECIAL,
                transport.match(tag),
                transport.actions().tag(tag.withCount(mark)).addLabel(start).group(dirtyGroup(first)));
    }
}
