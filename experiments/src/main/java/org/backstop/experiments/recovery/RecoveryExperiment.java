package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toList;

import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.backstop.core.net.Network;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.Workloads;
import org.backstop.experiments.Experiment;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;
import org.backstop.recovery.Options;
import org.backstop.recovery.RecoveryScheme;
import org.backstop.recovery.plan.Bunches;
import org.backstop.recovery.plan.Bunchy;
import org.backstop.recovery.plan.LocalSearch;
import org.backstop.recovery.plan.SteinerProblem;

/**
 * Compiles the four combinations for the file's network, and repeats section 1.5.2 on networks with the same degrees.
 * For a Steiner tree instance it compares the two tree algorithms instead.
 */
@AutoService(Experiment.class)
public final class RecoveryExperiment implements Experiment {

    @Override
    public String name() {
        return RecoveryScheme.NAME;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.of("graphs", "5", "sets", "3", "groups", "half");
    }

    @Override
    public void run(Setup setup, Results results) {
        String algorithm = setup.text("trees");
        Bunchy bunchy = new Options(setup.settings()).bunchy();
        Bunchy papers = new Options(setup.settings().with("trees", Comparison.PAPERS_TREES)).bunchy();
        Network template = setup.network();
        int graphs = setup.integer("graphs", 0, 1000);
        int sets = setup.integer("sets", 1, 1000);
        int groups = setup.text("groups").equals("half")
                ? Math.max(1, template.switches().size() / 2)
                : setup.integer("groups", 1, 10_000);
        if (!setup.file().terminals().isEmpty() && !setup.hasTraffic()) {
            compareAlgorithms(setup, results);
            return;
        }
        Combinations.report(
                setup, setup.hasTraffic() ? setup.streams() : groups(template, groups, setup.seed()), results);

        List<Simulation> runs = new ArrayList<>();
        List<Simulation> papersRuns = new ArrayList<>();
        Random seeds = new Random(setup.seed());
        for (int graph = 0; graph < Math.max(1, graphs); graph++) {
            setup.progress("simulating network " + (graph + 1) + " of " + Math.max(1, graphs));
            Network network = graphs == 0 ? template : SameDegrees.like(template, seeds.nextLong());
            long[] setSeeds = seeds.longs(sets).toArray();
            List<Simulation> ours = simulate(network, groups, bunchy, setSeeds);
            runs.addAll(ours);
            papersRuns.addAll(
                    algorithm.equals(Comparison.PAPERS_TREES) ? ours : simulate(network, groups, papers, setSeeds));
        }
        new Comparison(algorithm, runs).report(new Comparison(Comparison.PAPERS_TREES, papersRuns), results);
        results.figure("treeAlgorithm", algorithm);
        results.note("Means of " + runs.size() + " runs on "
                + (graphs == 0 ? "the file's network" : graphs + " random networks with the file's degrees")
                + ", over the failure of each link that has a backup."
                + " The bound is the paper's, one rule per switch and set of ports. It leaves out the rule at the root,"
                + " and is none for MERGER's rules that only add ports.");
    }

    private static List<Simulation> simulate(Network network, int groups, Bunchy bunchy, long[] seeds) {
        return Arrays.stream(seeds)
                .parallel()
                .mapToObj(seed -> new Simulation(network, groups(network, groups, seed), bunchy, seed))
                .collect(toList());
    }

    private static List<Stream> groups(Network network, int count, long seed) {
        return Resolution.of(Workloads.random(network, StreamKind.GROUP, count, seed), network)
                .orThrow();
    }

    private static void compareAlgorithms(Setup setup, Results results) {
        double searched = 0;
        double bunched = 0;
        for (Stream stream : setup.streams()) {
            SteinerProblem problem = SteinerProblem.of(setup.network(), stream);
            searched += new LocalSearch().solve(problem).cost();
            bunched += new Bunches().solve(problem).cost();
        }
        results.table(
                "trees",
                "The cost of a tree for the file's terminals",
                new Table("trees", "cost").add("local-search", searched).add("bunches", bunched));
    }
}
