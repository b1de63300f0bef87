package org.backstop.experiments.disaster;

import static java.util.stream.Collectors.toList;

import com.google.auto.service.AutoService;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Problem;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.Traffic;
import org.backstop.core.traffic.Workloads;
import org.backstop.disaster.DisasterScheme;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.OrTools;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;

/**
 * Figures 6 to 11 of Xie et al., on the given network and on random planar ones of the paper's sizes. With {@code
 * layoutRadii} it runs a {@link LayoutSweep} instead.
 */
@AutoService(Experiment.class)
public final class DisasterExperiment implements Experiment {
    private static final int MOST_CONFIGURATIONS = 1000;

    @Override
    public String name() {
        return DisasterScheme.NAME;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.<String, String>builder()
                .put("area", "1200")
                .put("radii", "50,100,150")
                .put("k", "6,9,12,15")
                .put("pairs", "300")
                .put("samples", "60")
                .put("loadSamples", "10")
                .put("layoutRadii", "none")
                .put("networks", "file,random50,random100")
                .build();
    }

    @Override
    public void run(Setup setup, Results results) {
        List<Double> radii = ImmutableSet.copyOf(setup.numbers("radii")).asList();
        List<Double> counts = setup.numbers("k", 2, MOST_CONFIGURATIONS);
        if (counts.stream().anyMatch(k -> k != Math.rint(k))) {
            throw setup.mistake("k", "whole numbers, separated by commas");
        }
        if (setup.text("layoutRadii").equals("none")) {
            figures(setup, radii, counts, results);
            return;
        }
        LayoutSweep sweep = new LayoutSweep(setup.numbers("layoutRadii"), radii);
        for (Testbed testbed : testbeds(setup, radii, results)) {
            setup.progress("Sweeping " + testbed.name);
            sweep.run(testbed, workable(testbed, counts, results).get(0), results);
            checkSafe(testbed, results);
        }
        sweep.finish(results);
    }

    private static void figures(Setup setup, List<Double> radii, List<Double> counts, Results results) {
        int loadSamples = setup.integer("loadSamples", 0, 10_000);
        if (loadSamples > 0) {
            OrTools.load(LoadIlp.WITHOUT);
        }
        List<Testbed> testbeds = testbeds(setup, radii, results);
        Figures figures = new Figures(results, radii);
        for (Testbed testbed : testbeds) {
            setup.progress("Measuring " + testbed.name);
            List<Integer> workable = workable(testbed, counts, results);
            figures.byConfigurations(testbed, workable);
            figures.byRadius(testbed, workable.get(0));
            figures.stretch(testbed, workable);
            if (testbed == testbeds.get(0) && loadSamples > 0) {
                setup.progress("Solving the load ILPs of " + testbed.name);
                figures.load(testbed, workable.get(0), loadSamples);
            }
            checkSafe(testbed, results);
        }
        figures.finish();
    }

    /** The values of k in order, raised to the fewest that the network needs. */
    private static List<Integer> workable(Testbed testbed, List<Double> counts, Results results) {
        int fewest = testbed.fewestConfigurations();
        if (fewest > Collections.min(counts)) {
            results.note(testbed.name + " needs " + fewest + " configurations, so k starts there.");
        }
        return counts.stream()
                .map(k -> Math.max(k.intValue(), fewest))
                .distinct()
                .sorted()
                .collect(toList());
    }

    private static void checkSafe(Testbed testbed, Results results) {
        if (testbed.unsafe() > 0) {
            results.fail(testbed.unsafe() + " packets looped, doubled or strayed in " + testbed.name);
        }
    }

    private static List<Testbed> testbeds(Setup setup, List<Double> radii, Results results) {
        double side = setup.number("area");
        int samples = setup.integer("samples", 1, 100_000);
        int pairs = setup.integer("pairs", 0, 50_000);
        List<Testbed> testbeds = new ArrayList<>();
        for (String name : Splitter.on(',').trimResults().split(setup.text("networks"))) {
            Network network = network(name, side, setup, results);
            long hosts = network.hosts().size();
            Traffic traffic = pairs == 0 || pairs >= hosts * (hosts - 1)
                    ? Workloads.allPairs(network, StreamKind.DEMAND)
                    : Workloads.random(network, StreamKind.DEMAND, pairs, setup.seed());
            if (name.equals("file") && setup.hasTraffic()) {
                traffic = Traffic.of(Lists.transform(setup.streams(), Stream::spec));
            }
            Problem problem =
                    new Problem(network, Resolution.of(traffic, network).orThrow(), setup.settings());
            testbeds.add(new Testbed(name, problem, radii, samples, setup.seed()));
        }
        return testbeds;
    }

    private static Network network(String name, double side, Setup setup, Results results) {
        if (side == 0) {
            throw setup.mistake("area", "a positive number");
        }
        switch (name) {
            case "file":
                Atlas atlas = Atlas.of(setup.network());
                atlas.notice().ifPresent(results::note);
                return atlas.stretchedTo(side);
            case "random50":
                return RandomPlanarNetworks.generate(50, 120, side, setup.seed());
            case "random100":
                return RandomPlanarNetworks.generate(100, 211, side, setup.seed());
            default:
                throw setup.mistake("networks", "some of file, random50 and random100, separated by commas");
        }
    }
}
