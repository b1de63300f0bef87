package org.backstop.core.geo;

import static com.google.common.base.Preconditions.checkArgument;

import org.backstop.core.net.Position;

/**
 * Distances and directions. All positions of one call must be of one kind. A link is the shorter great-circle arc
 * between its ends on the globe, and a straight segment on a grid.
 */
public final class Geometry {
    /** The Earth's mean radius. */
    public static final double EARTH_RADIUS_KM = 6371.0088;

    private static final double TINY = 1e-12;

    private Geometry() {}

    public static double distance(Position a, Position b) {
        checkArgument(a.isGeographic() == b.isGeographic(), "%s and %s are not on the same map", a, b);
        return distance(Vector.of(a), Vector.of(b), a.isGeographic());
    }

    private static double distance(Vector a, Vector b, boolean geographic) {
        return geographic ? EARTH_RADIUS_KM * a.angleTo(b) : a.minus(b).length();
    }

    /** From a point to the nearest point of the link between a and b. */
    public static double distanceToLink(Position point, Position a, Position b) {
        return distanceToLink(Vector.of(point), Vector.of(a), Vector.of(b), point.isGeographic());
    }

    static double distanceToLink(Vector p, Vector a, Vector b, boolean geographic) {
        if (geographic) {
            Vector normal = a.cross(b);
            if (normal.length() > TINY
                    && a.cross(p).dot(normal) > 0
                    && p.cross(b).dot(normal) > 0) {
                return EARTH_RADIUS_KM * Math.abs(Math.PI / 2 - normal.angleTo(p));
            }
        } else {
            Vector along = b.minus(a);
            double share = p.minus(a).dot(along) / along.dot(along);
            if (share > 0 && share < 1) {
                return p.minus(a.plus(along.times(share))).length();
            }
        }
        return Math.min(distance(p, a, geographic), distance(p, b, geographic));
    }

    /** Between the nearest points of the links a-b and c-d; zero if they cross. */
    public static double distanceBetweenLinks(Position a, Position b, Position c, Position d) {
        if (cross(a, b, c, d)) {
            return 0;
        }
        return Math.min(
                Math.min(distanceToLink(a, c, d), distanceToLink(b, c, d)),
                Math.min(distanceToLink(c, a, b), distanceToLink(d, a, b)));
    }

    /** Whether the links a-b and c-d cross at a point inside both. */
    public static boolean cross(Position a, Position b, Position c, Position d) {
        int turn = turn(a, b, c);
        // Asking for these very signs also rules out two arcs whose circles meet on opposite sides of the globe.
        return turn != 0 && turn(a, b, d) == -turn && turn(c, d, b) == turn && turn(c, d, a) == -turn;
    }

    /** 1 if c lies to the left of the way from a to b, -1 if to the right, 0 if on it. */
    private static int turn(Position a, Position b, Position c) {
        if (a.equals(b) || a.equals(c) || b.equals(c)) {
            return 0;
        }
        return (int) Math.signum(
                a.isGeographic()
                        ? Vector.of(a).cross(Vector.of(b)).dot(Vector.of(c))
                        : (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x()));
    }

    /** The direction in which a link leaves its first end, in radians anticlockwise from east, from -pi to pi. */
    public static double heading(Position from, Position to) {
        if (!from.isGeographic()) {
            return Math.atan2(to.y() - from.y(), to.x() - from.x());
        }
        double start = Math.toRadians(from.y());
        double end = Math.toRadians(to.y());
        double across = Math.toRadians(to.x() - from.x());
        return Math.atan2(
                Math.cos(start) * Math.sin(end) - Math.sin(start) * Math.cos(end) * Math.cos(across),
                Math.sin(across) * Math.cos(end));
    }

    /** The point halfway along a link. */
    public static Position midpoint(Position a, Position b) {
        return Vector.of(a).plus(Vector.of(b)).times(0.5).toPosition(a.isGeographic());
    }
}
