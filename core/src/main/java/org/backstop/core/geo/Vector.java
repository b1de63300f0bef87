package org.backstop.core.geo;

import org.backstop.core.net.Position;

/** A position in space: on the unit sphere, where neither the poles nor the date line are special, or at z = 0. */
final class Vector {
    static final Vector ZERO = new Vector(0, 0, 0);

    private final double x;
    private final double y;
    private final double z;

    private Vector(double x, double y, double z) {
        this.x = x;
        this.y = y;
        this.z = z;
    }

    static Vector of(Position position) {
        if (!position.isGeographic()) {
            return new Vector(position.x(), position.y(), 0);
        }
        double latitude = Math.toRadians(position.y());
        double longitude = Math.toRadians(position.x());
        return new Vector(
                Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude));
    }

    Position toPosition(boolean geographic) {
        return geographic
                ? Position.geographic(Math.toDegrees(Math.atan2(z, Math.hypot(x, y))), Math.toDegrees(Math.atan2(y, x)))
                : Position.grid(x, y);
    }

    Vector plus(Vector other) {
        return new Vector(x + other.x, y + other.y, z + other.z);
    }

    Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    Vector times(double factor) {
        return new Vector(x * factor, y * factor, z * factor);
    }

    double dot(Vector other) {
        return x * other.x + y * other.y + z * other.z;
    }

    Vector cross(Vector other) {
        return new Vector(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    double length() {
        return Math.sqrt(dot(this));
    }

    /** The angle between two directions; unlike acos, it is exact for near and for opposite ones. */
    double angleTo(Vector other) {
        return Math.atan2(cross(other).length(), dot(other));
    }
}
