package org.backstop.core.geo;

import java.util.List;
import org.backstop.core.net.Position;

/** The smallest box round some positions. On the globe it may span the date line: {@link #maxX} then exceeds 180. */
public final class Bounds {
    private static final double FULL_TURN = 360;

    private final boolean geographic;
    private final double minX;
    private final double maxX;
    private final double minY;
    private final double maxY;

    /** There must be at least one position, and all of one kind. */
    Bounds(List<Position> positions) {
        geographic = positions.get(0).isGeographic();
        minY = positions.stream().mapToDouble(Position::y).min().orElseThrow();
        maxY = positions.stream().mapToDouble(Position::y).max().orElseThrow();
        double[] xs = positions.stream().mapToDouble(this::normalX).sorted().toArray();
        double west = xs[0];
        double east = xs[xs.length - 1];
        // The box leaves out the widest stretch of longitude in which nothing stands.
        for (int i = 1; geographic && i < xs.length; i++) {
            if (xs[i - 1] + FULL_TURN - xs[i] < east - west) {
                west = xs[i];
                east = xs[i - 1] + FULL_TURN;
            }
        }
        minX = west;
        maxX = east;
    }

    private double normalX(Position position) {
        return geographic ? Math.IEEEremainder(position.x(), FULL_TURN) : position.x();
    }

    public double minX() {
        return minX;
    }

    public double maxX() {
        return maxX;
    }

    public double minY() {
        return minY;
    }

    public double maxY() {
        return maxY;
    }

    /** The x of a position in the box, counted on past the date line, so that a flat map can be drawn with it. */
    public double unwrappedX(Position position) {
        double x = normalX(position);
        return geographic && x < minX ? x + FULL_TURN : x;
    }

    /** The point at these shares, from 0 to 1, of the box's width and area. Uniform shares give uniform points. */
    public Position at(double across, double up) {
        double x = minX + across * (maxX - minX);
        if (!geographic) {
            return Position.grid(x, minY + up * (maxY - minY));
        }
        double south = Math.sin(Math.toRadians(minY));
        double north = Math.sin(Math.toRadians(maxY));
        return Position.geographic(
                Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, south + up * (north - south))))),
                Math.IEEEremainder(x, FULL_TURN));
    }

    /** The distance from the centre to the farther corner, doubled: how large the map is. */
    public double extent() {
        Position centre = at(0.5, 0.5);
        return 2 * Math.max(Geometry.distance(centre, at(0, 0)), Geometry.distance(centre, at(1, 1)));
    }
}
