package org.backstop.disaster.plan;

import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.net.Risks;
import org.backstop.core.net.ShortestPaths;
import org.backstop.core.net.Switch;
import org.backstop.core.traffic.Stream;

/**
 * Algorithm 1 of the paper: in each configuration, a route that keeps clear of the primary path's vulnerable zone, for
 * a radius that grows from one configuration to the next.
 *
 * <p>The paper finds that route from the source only, although any switch on the primary path may be the one to see the
 * failure. Here the same weights give a tree to the destination, and the route from each such switch is installed too.
 * It takes k + 1 shortest-path searches per pair.
 */
final class BackupRouter {
    private final Network network;
    private final Risks risks;
    private final Options options;
    private final RoutingConfigurations configurations;
    private final VulnerableZones zones;
    /** The paper's "very high weight": more than any path of plain links. */
    private final double nearWeight;
    /** More than any path of links that are not restricted, or geography would undo the isolation. */
    private final double restrictedWeight;

    BackupRouter(Network network, Risks risks, Options options) {
        this.risks = risks;
        this.network = network;
        this.options = options;
        this.configurations = new RoutingConfigurations(network, options.configurations);
        this.zones = options.geography
                ? Atlas.find(network).map(VulnerableZones::new).orElse(null)
                : null;
        this.nearWeight = network.arcs().stream().mapToDouble(Arc::metric).sum();
        this.restrictedWeight = nearWeight * (network.switches().size() + 1);
    }

    int configurations() {
        return configurations.count();
    }

    /** Empty if no path joins the stream's ends. They must be on different switches. */
    Optional<BackupRoutes> route(Stream stream) {
        Switch source = Routes.source(stream);
        ShortestPaths shortest = ShortestPaths.to(network, Routes.target(stream), Arc::metric);
        if (!shortest.reaches(source)) {
            return Optional.empty();
        }
        List<Arc> chosen = Routes.chosen(network, stream);
        List<Arc> primary = chosen.isEmpty() ? shortest.path(source) : chosen;
        double[] meeting = meetingRadii(primary);
        List<ShortestPaths> trees = IntStream.rangeClosed(1, configurations())
                .mapToObj(i -> ShortestPaths.to(network, Routes.target(stream), arc -> weight(arc, i, meeting)))
                .collect(toList());
        BackupRoutes routes = new BackupRoutes(Routes.receiver(stream), primary, configurations());
        for (int i = 1; i <= trees.size(); i++) {
            if (trees.get(i - 1).reaches(source)) {
                routes.addRoute(i, trees.get(i - 1).path(source));
            }
        }
        primary.forEach(arc -> protect(arc, trees, routes));
        return Optional.of(routes);
    }

    /** By cable index. A link that shares a risk with the path is in its vulnerable zone at every radius. */
    private double[] meetingRadii(List<Arc> primary) {
        double[] radii = zones != null
                ? zones.meetingRadii(primary)
                : DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                        .limit(network.cableSlots())
                        .toArray();
        primary.forEach(arc ->
                risks.with(arc.cable()).forEach(risk -> risk.cables().forEach(cable -> radii[cable.index()] = 0)));
        return radii;
    }

    private double weight(Arc arc, int configuration, double[] meeting) {
        RoutingConfigurations.Role role = configurations.role(arc.cable(), configuration);
        if (role == RoutingConfigurations.Role.ISOLATED) {
            return Double.POSITIVE_INFINITY;
        }
        double radius = options.minRadius
                + (configuration - 1) * (options.maxRadius - options.minRadius) / (configurations() - 1);
        return arc.metric()
                + (meeting[arc.cable().index()] <= radius ? nearWeight : 0)
                + (role == RoutingConfigurations.Role.RESTRICTED ? restrictedWeight : 0);
    }

    /**
     * Takes a configuration that avoids the next switch or, if every path needs that switch, the link to it. Of those
     * it takes the first whose route fewest of the link's risks cut.
     */
    private void protect(Arc arc, List<ShortestPaths> trees, BackupRoutes routes) {
        Set<Integer> candidates = new LinkedHashSet<>(configurations.isolating(arc));
        // The rest can only help where one-way links are in play, which no configuration isolates.
        IntStream.rangeClosed(1, trees.size()).forEach(candidates::add);
        List<Failure> shared = risks.with(arc.cable());
        IntFunction<List<Arc>> route = i -> trees.get(i - 1).path(arc.src());
        for (Predicate<Arc> barred :
                List.<Predicate<Arc>>of(other -> other.dst().equals(arc.dst()), arc::equals)) {
            Optional<Integer> best = candidates.stream()
                    .filter(i -> trees.get(i - 1).reaches(arc.src())
                            && route.apply(i).stream().noneMatch(barred))
                    .limit(shared.isEmpty() ? 1 : trees.size())
                    .min(Comparator.comparingLong(i -> shared.stream()
                            .filter(risk -> Routes.isCut(route.apply(i), risk))
                            .count()));
            if (best.isPresent()) {
                routes.addFallback(best.get(), route.apply(best.get()));

                return;
            }
        }
    }
}
