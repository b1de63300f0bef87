package org.backstop.core.geo;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Lookup;
import org.backstop.core.net.Network;
import org.backstop.core.net.NetworkBuilder;
import org.backstop.core.net.Position;
import org.backstop.core.net.Switch;
import org.backstop.core.text.BadInputException;
import org.backstop.core.text.Names;

/**
 * A position for every switch of a network, and the failures that discs cause in it. Immutable.
 *
 * <p>A switch without a position is put at the mean of its neighbours. If some switches are on the globe and others on
 * a grid, the kind that more have counts, and the rest are treated as missing.
 */
public final class Atlas {
    private static final int RELAXATION_ROUNDS = 100;

    private final Network network;
    private final boolean geographic;
    private final List<Switch> estimated;
    private final List<Position> positions;
    private final Vector[] vectors;
    private final Bounds bounds;

    private Atlas(Network network, boolean geographic) {
        this.network = network;
        this.geographic = geographic;
        this.vectors = new Vector[network.switches().size()];
        network.switches()
                .forEach(s -> vectors[s.index()] = given(s).map(Vector::of).orElse(null));
        this.estimated =
                network.switches().stream().filter(s -> given(s).isEmpty()).collect(toImmutableList());
        estimate();
        this.positions = network.switches().stream()
                .map(s -> given(s).orElseGet(() -> vectors[s.index()].toPosition(geographic)))
                .collect(toImmutableList());
        estimated.forEach(s -> vectors[s.index()] = Vector.of(position(s)));
        this.bounds = new Bounds(positions);
    }

    /**
     * The atlas of a network.
     *
     * @throws BadInputException if no switch has a position
     */
    public static Atlas of(Network network) {
        return find(network)
                .orElseThrow(() -> new BadInputException("no switch has a position, so a disaster cannot be placed; "
                        + "give some switches a latitude and longitude, or gridX and gridY"));
    }

    /** Empty if no switch has a position. */
    public static Optional<Atlas> find(Network network) {
        List<Position> given =
                network.switches().stream().flatMap(s -> s.position().stream()).collect(toList());
        long onGlobe = given.stream().filter(Position::isGeographic).count();
        return given.isEmpty() ? Optional.empty() : Optional.of(new Atlas(network, 2 * onGlobe >= given.size()));
    }

    private Optional<Position> given(Switch of) {
        return of.position().filter(position -> position.isGeographic() == geographic);
    }

    /** Starts all missing switches at the centre of the rest; those with no known switch in their part stay there. */
    private void estimate() {
        Map<Switch, Set<Switch>> neighbours = Maps.toMap(estimated, network.whole()::neighbours);
        Vector centre = mean(network.switches());
        // Outwards from the known switches first, so that long chains of missing ones start near their anchors.
        for (boolean grew = true; grew; ) {
            grew = false;
            for (Switch missing : estimated) {
                if (vectors[missing.index()] == null) {
                    vectors[missing.index()] = mean(neighbours.get(missing));
                    grew |= vectors[missing.index()] != null;
                }
            }
        }
        estimated.stream().filter(s -> vectors[s.index()] == null).forEach(s -> vectors[s.index()] = centre);
        for (int round = 0; round < RELAXATION_ROUNDS; round++) {
            neighbours.forEach((missing, around) -> {
                if (!around.isEmpty()) {
                    vectors[missing.index()] = mean(around);
                }
            });
        }
    }

    /** Of those that are placed; null if none is. */
    private Vector mean(Collection<Switch> switches) {
        Vector sum = Vector.ZERO;
        int placed = 0;
        for (Switch s : switches) {
            if (vectors[s.index()] != null) {
                sum = sum.plus(vectors[s.index()]);
                placed++;
            }
        }
        return placed == 0 ? null : sum.times(1.0 / placed);
    }

    public Network network() {
        return network;
    }

    public boolean isGeographic() {
        return geographic;
    }

    /** Of a switch of this snapshot. */
    public Position position(Switch of) {
        return positions.get(of.index());
    }

    /** The switches whose position is a guess. */
    public List<Switch> estimated() {
        return estimated;
    }

    /** One line that tells the user which positions are guesses; empty if none is. */
    public Optional<String> notice() {
        int shown = 8;
        return estimated.isEmpty()
                ? Optional.empty()
                : Optional.of(Names.printable("positions estimated from neighbours for " + estimated.size() + " of "
                        + positions.size() + " switches: "
                        + estimated.stream().limit(shown).map(Switch::name).collect(joining(", "))
                        + (estimated.size() > shown ? ", ..." : "")));
    }

    public Bounds bounds() {
        return bounds;
    }

    public double length(Cable cable) {
        return Geometry.distance(position(cable.a()), position(cable.b()));
    }

    /** A point on this map, as users write it: latitude then longitude on the globe, x then y on a grid. */
    public Position point(double first, double second) {
        return geographic ? Position.geographic(first, second) : Position.grid(first, second);
    }

    /** The point that a user named: a switch, or two numbers with a comma between them, as for {@link #point}. */
    public Position locate(String place) {
        Lookup lookup = new Lookup(network);
        List<String> parts = Splitter.on(',').trimResults().splitToList(place);
        if (lookup.knows(place) || parts.size() == 1) {
            return position(lookup.switchNamed(place));
        }
        if (parts.size() != 2 || parts.stream().map(Doubles::tryParse).anyMatch(Objects::isNull)) {
            throw new BadInputException(
                    Names.quote(place) + " is not a place; name a switch, or give " + (geographic ? "LAT,LON" : "X,Y"));
        }
        return point(Double.parseDouble(parts.get(0)), Double.parseDouble(parts.get(1)));
    }

    /** The switches in a disc and the cables that touch it, under the disc's name. It may be empty. O(n + m). */
    public Failure failure(Disc disc) {
        if (disc.centre().isGeographic() != geographic) {
            throw new BadInputException("the " + disc + " is not on this network's map, which is "
                    + (geographic ? "the globe; give a latitude and longitude" : "a grid; give x and y"));
        }
        Vector centre = Vector.of(disc.centre());
        BiPredicate<Switch, Switch> hit = (a, b) ->
                Geometry.distanceToLink(centre, vectors[a.index()], vectors[b.index()], geographic) <= disc.radius();
        return Failure.of(
                        network,
                        network.cables().stream()
                                .filter(c -> hit.test(c.a(), c.b()))
                                .collect(toList()),
                        network.switches().stream().filter(s -> hit.test(s, s)).collect(toList()))
                .named(disc.toString());
    }

    /** Discs whose centres are uniform over the {@linkplain #bounds bounds}. Some may hit nothing. */
    public List<Disc> randomDiscs(double radius, int count, long seed) {
        Disc.checkRadius(radius);
        if (count < 1) {
            throw new BadInputException("the number of discs must be at least 1, not " + count);
        }
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, count)
                .mapToObj(i -> Disc.of(bounds.at(random.nextDouble(), random.nextDouble()), radius))
                .collect(toImmutableList());
    }

    /** The failures of {@link #randomDiscs}, one for each disc. */
    public List<Failure> randomFailures(double radius, int count, long seed) {
        return randomDiscs(radius, count, seed).stream().map(this::failure).collect(toImmutableList());
    }

    /**
     * The network on a grid, with each axis scaled so that it fills a square from (0, 0) to (side, side). Estimated
     * positions become given ones, so report {@link #notice} first.
     */
    public Network stretchedTo(double side) {
        if (!(side > 0 && Double.isFinite(side))) {
            throw new BadInputException("the side of the area must be a positive number, not " + side);
        }
        NetworkBuilder builder = network.toBuilder();
        for (Switch s : network.switches()) {
            double x = side * share(bounds.unwrappedX(position(s)), bounds.minX(), bounds.maxX());
            double y = side * share(position(s).y(), bounds.minY(), bounds.maxY());
            builder.putSwitch(s.id(), s.name(), Position.grid(x, y), s.hasConntrack());
        }
        return builder.build();
    }

    private static double share(double value, double least, double most) {
        return most > least ? (value - least) / (most - least) : 0.5;
    }
}
