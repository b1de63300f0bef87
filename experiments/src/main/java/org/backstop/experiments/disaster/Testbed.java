package org.backstop.experiments.disaster;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.traffic.Stream;
import org.backstop.disaster.DisasterScheme;
import org.backstop.disaster.plan.RoutingConfigurations;

/** One network of the evaluation with its streams and discs. Each scheme is built once for all radii. */
final class Testbed {
    /** The schemes that the paper compares, and ours. */
    enum Contender {
        MRC("MRC"),
        SDN_MRC("SDN-MRC"),
        PATH_SPLICING("Path Splicing"),
        SDN_FRRD("SDN-FRRD"),
        RIM_WALK("rim walk");

        private final String title;

        Contender(String title) {
            this.title = title;
        }

        /** Whether its result includes the controller's reaction. */
        boolean reacts() {
            return this != MRC && this != PATH_SPLICING;
        }

        @Override
        public String toString() {
            return title;
        }
    }

    final String name;
    final Network network;
    private final List<Stream> streams;
    private final Settings settings;
    private final long seed;
    private final Map<Double, List<Failure>> discs = new LinkedHashMap<>();
    private final Map<List<Object>, Map<Double, Measurement>> measured = new HashMap<>();

    Testbed(String name, Problem problem, List<Double> radii, int samples, long seed) {
        this.name = name;
        this.network = problem.network();
        this.streams = problem.streams();
        this.settings = problem.settings();
        this.seed = seed;
        radii.forEach(radius -> discs.put(radius, Atlas.of(network).randomFailures(radius, samples, seed)));
    }

    int fewestConfigurations() {
        return new RoutingConfigurations(network, 0).count();
    }

    List<Failure> discs(double radius) {
        return discs.get(radius);
    }

    Measurement measure(Contender contender, int k, double radius) {
        // MRC is SDN-MRC before the controller reacts, and the rim walk has no k.
        List<Object> key = List.of(
                contender == Contender.MRC ? Contender.SDN_MRC : contender, contender == Contender.RIM_WALK ? 0 : k);
        return measure(key, () -> deploy(contender, k)).get(radius);
    }

    /** SDN-FRRD with its backup topologies laid out for these radii, under the discs of each radius in turn. */
    List<Measurement> measureLaidOutFor(int k, double minRadius, double maxRadius) {
        Settings chosen = paper(k).with("geography", true)
                .with("newPaths", false)
                .with("minRadius", minRadius)
                .with("maxRadius", maxRadius);
        return List.copyOf(
                measure(List.of(k, minRadius, maxRadius), () -> deploy(chosen)).values());
    }

    private Map<Double, Measurement> measure(List<Object> key, Supplier<Deployment> deploy) {
        return measured.computeIfAbsent(key, absent -> {
            Deployment deployment = deploy.get();
            return Maps.toMap(discs.keySet(), each -> new Measurement(deployment, discs.get(each)));
        });
    }

    long unsafe() {
        return measured.values().stream()
                .flatMap(byRadius -> byRadius.values().stream())
                .mapToLong(Measurement::unsafe)
                .sum();
    }

    /** The paper counts a pair that needs a whole new path as not recovered, so none is installed here. */
    Deployment deploy(Contender contender, int k) {
        if (contender == Contender.PATH_SPLICING) {
            return Deployment.of(new PathSplicing(k, seed), new Problem(network, streams, settings));
        }
        return deploy(
                contender == Contender.RIM_WALK
                        ? settings.with("strategy", "rim-walk")
                        : paper(k).with("geography", contender == Contender.SDN_FRRD)
                                .with("newPaths", false));
    }

    /** The paper's whole scheme: loads compare only if all serve the same pairs. */
    Deployment deployPaper(int k, boolean balance) {
        return deploy(paper(k).with("newPaths", true).with("balance", balance));
    }

    private Settings paper(int k) {
        return settings.with("strategy", "paper").with("configurations", k);
    }

    private Deployment deploy(Settings chosen) {
        return Deployment.of(new DisasterScheme(), new Problem(network, streams, chosen));
    }
}
