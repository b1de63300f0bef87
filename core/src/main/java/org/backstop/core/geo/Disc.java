package org.backstop.core.geo;

import static com.google.common.base.Preconditions.checkNotNull;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import org.backstop.core.net.Position;
import org.backstop.core.text.BadInputException;

/** The region of a disaster. Its rim belongs to it. */
public final class Disc {
    private final Position centre;
    private final double radius;

    private Disc(Position centre, double radius) {
        this.centre = centre;
        this.radius = radius;
    }

    /** The radius is in kilometres on the globe, and in the grid's unit on a grid. */
    public static Disc of(Position centre, double radius) {
        return new Disc(checkNotNull(centre), checkRadius(radius));
    }

    /** The radius itself, unless it is one that no disc can have. */
    public static double checkRadius(double radius) {
        if (!(radius > 0 && Double.isFinite(radius))) {
            throw new BadInputException("a disaster's radius must be a positive number, not " + radius);
        }
        return radius;
    }

    public Position centre() {
        return centre;
    }

    public double radius() {
        return radius;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Disc && centre.equals(((Disc) other).centre) && radius == ((Disc) other).radius;
    }

    @Override
    public int hashCode() {
        return Objects.hash(centre, radius);
    }

    @Override
    public String toString() {
        String size = BigDecimal.valueOf(radius).stripTrailingZeros().toPlainString();
        return centre.isGeographic()
                ? String.format(Locale.ROOT, "disc of %s km at %.4f,%.4f", size, centre.y(), centre.x())
                : String.format(Locale.ROOT, "disc of radius %s at %.2f,%.2f", size, centre.x(), centre.y());
    }
}
