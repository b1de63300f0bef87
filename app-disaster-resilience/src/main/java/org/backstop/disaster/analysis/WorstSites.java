package org.backstop.disaster.analysis;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.fabric.Trace;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Disc;
import org.backstop.core.geo.Geometry;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Position;
import org.backstop.core.net.Reachability;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;

/**
 * Ranks the places where a disaster of some radius would do most harm: first by the streams that it cuts off for good,
 * then by all that it hits.
 *
 * <p>Centres are tried on a lattice, on every switch and halfway along every link, so a worse site may hide between
 * them. Each costs a graph search; only the winners go through the verifier.
 */
public final class WorstSites {
    private static final int STEPS_PER_RADIUS = 4;
    private static final int MOST_STEPS = 100;

    private final Deployment deployment;
    private final Network network;
    private final Atlas atlas;
    private final Map<Cable, BitSet> users = new HashMap<>();
    private final Map<Switch, BitSet> senders = new HashMap<>();

    private WorstSites(Deployment deployment) {
        this.deployment = deployment;
        this.network = deployment.problem().network();
        this.atlas = Atlas.of(network);
        List<Stream> streams = deployment.problem().streams();
        for (int s = 0; s < streams.size(); s++) {
            Trace primary = deployment.verifier().fabric().send(streams.get(s));
            if (primary.copies(0) > 0) {
                senders.computeIfAbsent(streams.get(s).source().attachment(), key -> new BitSet())
                        .set(s);
                for (Arc arc : primary.arcs()) {
                    users.computeIfAbsent(arc.cable(), key -> new BitSet()).set(s);
                }
            }
        }
    }

    /** At most so many sites, worst first. No site's centre lies in the disc of a worse one. */
    public static Table rank(Deployment deployment, double radius, int top) {
        Disc.checkRadius(radius);
        if (top < 1) {
            throw new BadInputException("the number of sites must be at least 1, not " + top);
        }
        return new WorstSites(deployment).rank(radius, top);
    }

    private Table rank(double radius, int top) {
        Map<Failure, Site> sites = new LinkedHashMap<>();
        for (Position centre : centres(radius)) {
            sites.computeIfAbsent(atlas.failure(Disc.of(centre, radius)), failure -> new Site(centre, failure));
        }
        List<Site> ranked = new ArrayList<>(sites.values());
        ranked.sort(Comparator.<Site>comparingLong(site -> -site.cutOff).thenComparingInt(site -> -site.hit));
        List<Site> worst = new ArrayList<>();
        for (Site site : ranked) {
            if (worst.size() < top
                    && site.hit > 0
                    && worst.stream().allMatch(worse -> Geometry.distance(worse.centre, site.centre) > radius)) {
                worst.add(site);
            }
        }
        Table table = new Table("centre", "near", "switches", "links", "hit", "cutOff", "bySwitches", "needController");
        for (Site site : worst) {
            Report report = deployment.verifier().verify(site.failure, Program.EMPTY);
            table.add(
                    site.centre,
                    nearest(site.centre),
                    site.failure.switches().size(),
                    site.failure.cables().size(),
                    site.hit,
                    site.cutOff,
                    report.deliveredBySwitches(),
                    report.due() - report.deliveredBySwitches());
        }
        return table;
    }

    private List<Position> centres(double radius) {
        List<Position> centres = new ArrayList<>(Lists.transform(network.switches(), atlas::position));
        network.cables()
                .forEach(cable -> centres.add(Geometry.midpoint(atlas.position(cable.a()), atlas.position(cable.b()))));
        int steps =
                (int) Math.min(MOST_STEPS, 1 + STEPS_PER_RADIUS * atlas.bounds().extent() / radius);
        for (int across = 0; across <= steps; across++) {
            for (int up = 0; up <= steps; up++) {
                centres.add(atlas.bounds().at((double) across / steps, (double) up / steps));
            }
        }
        return Lists.transform(centres, WorstSites::asPrinted);
    }

    /** Rounded before it is tried, so that a what-if for the printed centre gives the same answer. */
    private static Position asPrinted(Position exact) {
        double x = Math.round(exact.x() * 1e3) / 1e3;
        double y = Math.round(exact.y() * 1e3) / 1e3;
        return exact.isGeographic() ? Position.geographic(y, x) : Position.grid(x, y);
    }

    private Switch nearest(Position centre) {
        return Collections.min(
                network.switches(), Comparator.comparingDouble(at -> Geometry.distance(atlas.position(at), centre)));
    }

    private final class Site {
        final Position centre;
        final Failure failure;
        final int hit;
        final long cutOff;

        Site(Position centre, Failure failure) {
            this.centre = centre;
            this.failure = failure;
            BitSet cut = new BitSet();
            failure.cables().stream().filter(users::containsKey).forEach(cable -> cut.or(users.get(cable)));
            failure.switches().stream().filter(senders::containsKey).forEach(at -> cut.or(senders.get(at)));
            Reachability reachability = new Reachability(network, failure);
            this.hit = cut.cardinality();
            this.cutOff = cut.stream()
                    .mapToObj(deployment.problem().streams()::get)
                    .filter(s -> !reachability.connects(
                            s.source().attachment(), s.receivers().get(0).attachment()))
                    .count();
        }
    }
}
