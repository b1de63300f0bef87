package org.backstop.disaster.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.backstop.core.geo.Atlas;
import org.backstop.core.geo.Geometry;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Cable;

/**
 * Definitions 2 and 3 of the paper: the zone of a link or path is all points within a radius of it. Two zones meet, and
 * one disaster can destroy both, if the two come within twice the radius of each other. Safe for several threads.
 */
final class VulnerableZones {
    private final Atlas atlas;
    private final Map<Cable, double[]> distances = new ConcurrentHashMap<>();

    VulnerableZones(Atlas atlas) {
        this.atlas = atlas;
    }

    /** By cable index, the least radius at which the cable's zone meets the path's. */
    double[] meetingRadii(List<Arc> path) {
        double[] radii = new double[atlas.network().cableSlots()];
        Arrays.fill(radii, Double.POSITIVE_INFINITY);
        for (Arc arc : path) {
            double[] from = distances.computeIfAbsent(arc.cable(), this::distancesFrom);
            Arrays.setAll(radii, c -> Math.min(radii[c], from[c] / 2));
        }
        return radii;
    }

    private double[] distancesFrom(Cable cable) {
        double[] from = new double[atlas.network().cableSlots()];
        for (Cable other : atlas.network().cables()) {
            from[other.index()] = Geometry.distanceBetweenLinks(
                    atlas.position(cable.a()), atlas.position(cable.b()),
                    atlas.position(other.a()), atlas.position(other.b()));
        }
        return from;
    }
}
