package org.backstop.formats.read;

import static java.util.stream.Collectors.toList;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.backstop.core.net.Position;
import org.backstop.core.text.Names;

/** Collects the coordinates of switches, and decides for the whole file whether they are degrees or a drawing's. */
final class Places {
    /** What a file says its coordinates are, most telling first. */
    private enum Claim {
        DEGREES,
        UNSAID,
        PLANE
    }

    private final Map<Claim, Map<String, double[]>> claims = new EnumMap<>(Claim.class);

    void read(String id, Element node) {
        put(Claim.DEGREES, id, node.value("longitude", "lon", "long", "lng"), node.value("latitude", "lat"));
        List<Element> pair = pair(node);
        if (pair.size() >= 2) {
            put(Claim.UNSAID, id, Optional.of(pair.get(0)), Optional.of(pair.get(1)));
        }
        Element drawing = node.child("graphics", "geometry").orElse(node);
        put(Claim.PLANE, id, drawing.value("x", "gridx"), drawing.value("y", "gridy"));
    }

    /** networkx writes {@code pos} as a list in JSON and as a repeated key in GML; Graphviz writes "x,y". */
    private static List<Element> pair(Element node) {
        List<Element> all = node.all("pos");
        if (all.size() != 1) {
            return all;
        }
        Element pos = all.get(0);
        if (pos.text().isEmpty()) {
            return pos.children();
        }
        return Splitter.onPattern("[\\s,;()\\[\\]!]").omitEmptyStrings().limit(3).splitToList(pos.text()).stream()
                .map(part -> new Element(pos.name, pos.line).withText(part))
                .collect(toList());
    }

    private void put(Claim claim, String id, Optional<Element> x, Optional<Element> y) {
        if (x.isPresent()
                && y.isPresent()
                && !Quantity.isUnknown(x.get().text())
                && !Quantity.isUnknown(y.get().text())) {
            claims.computeIfAbsent(claim, key -> new LinkedHashMap<>())
                    .put(id, new double[] {Quantity.PLAIN.of(x.get()), Quantity.PLAIN.of(y.get())});
        }
    }

    /** By switch id. Only the most telling kind of coordinates is used, since kinds cannot share a map. */
    Map<String, Position> positions(Consumer<String> assume) {
        if (claims.isEmpty()) {
            return Map.of();
        }
        Claim claim = Collections.min(claims.keySet());
        Map<String, double[]> points = claims.get(claim);
        Optional<String> outside = points.keySet().stream()
                .filter(id -> Math.abs(points.get(id)[0]) > 360 || Math.abs(points.get(id)[1]) > 90)
                .findFirst();
        // networkx lays graphs out within the unit square.
        boolean layout = points.values().stream().allMatch(p -> Math.abs(p[0]) <= 1.001 && Math.abs(p[1]) <= 1.001);
        boolean degrees = outside.isEmpty() && (claim == Claim.DEGREES || (claim == Claim.UNSAID && !layout));
        if (claim == Claim.DEGREES && !degrees) {
            assume.accept("The coordinates cannot be degrees (see switch " + Names.quote(outside.get())
                    + "), so all were read as points on a plane.");
        } else if (claim == Claim.UNSAID) {
            assume.accept("'pos' was read as " + (degrees ? "longitude and latitude." : "a point on a plane."));
        }
        return ImmutableMap.copyOf(Maps.transformValues(
                points, p -> degrees ? Position.geographic(p[1], p[0]) : Position.grid(p[0], p[1])));
    }
}
