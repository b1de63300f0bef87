package org.backstop.core.net;

import java.util.Objects;
import org.backstop.core.text.BadInputException;

/** Where a switch stands: on the globe, or on a flat grid. */
public final class Position {
    private final boolean geographic;
    private final double x;
    private final double y;

    private Position(boolean geographic, double x, double y) {
        this.geographic = geographic;
        this.x = x;
        this.y = y;
    }

    /** A point on the globe, in degrees. */
    public static Position geographic(double latitude, double longitude) {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
            throw new BadInputException("latitude " + latitude + ", longitude " + longitude + " is not on the globe");
        }
        return new Position(true, longitude, latitude);
    }

    /** A point on a plane, in any unit. */
    public static Position grid(double x, double y) {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            throw new BadInputException("grid position " + x + ", " + y + " is not a pair of finite numbers");
        }
        return new Position(false, x, y);
    }

    public boolean isGeographic() {
        return geographic;
    }

    /** The longitude, or the grid's x. */
    public double x() {
        return x;
    }

    /** The latitude, or the grid's y. */
    public double y() {
        return y;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Position)) {
            return false;
        }
        Position that = (Position) other;
        return geographic == that.geographic && Double.compare(x, that.x) == 0 && Double.compare(y, that.y) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(geographic, x, y);
    }

    @Override
    public String toString() {
        return geographic ? y + "," + x : x + "," + y;
    }
}
