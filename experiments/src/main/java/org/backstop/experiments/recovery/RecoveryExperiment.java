package org.backstop.experiments.recovery;

import static java.util.stream.Collectors.toList;

import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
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
    /** Planning anew is the slow part, so it is tried for this many links only. */
    private static final int REPLANNED_LINKS = 10;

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
        Bunchy bunchy = new Options(setup.settings()).bunchy();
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
        combinations(setup, setup.hasTraffic() ? setup.streams() : groups(template, groups, setup.seed()), results);

        List<Simulation> runs = new ArrayList<>();
        Random seeds = new Random(setup.seed());
        for (int graph = 0; graph < Math.max(1, graphs); graph++) {
            setup.progress("simulating network " + (graph + 1) + " of " + Math.max(1, graphs));
            Network network = graphs == 0 ? template : SameDegrees.like(template, seeds.nextLong());
            runs.addAll(Arrays.stream(seeds.longs(sets).toArray())
                    .parallel()
                    .mapToObj(seed -> new Simulation(network, groups(network, groups, seed), bunchy, seed))
                    .collect(toList()));
        }
        new Comparison(runs).report(results);
        results.note("Means of " + runs.size() + " runs on "
                + (graphs == 0 ? "the file's network" : graphs + " random networks with the file's degrees")
                + ", over the failure of each link that has a backup."
                + " The bound is the paper's, one rule per switch and set of ports. It leaves out the rule at the root,"
                + " and is none for MERGER's rules that only add ports.");
    }

    private static List<Stream> groups(Network network, int count, long seed) {
        return Resolution.of(Workloads.random(network, StreamKind.GROUP, count, seed), network)
                .orThrow();
    }

    /** Counts in the very Programs that would be installed, with the backups for switches. */
    private static void combinations(Setup setup, List<Stream> streams, Results results) {
        Table table = new Table(
                "installation",
                "forwarding",
                "rules",
                "preinstalled",
                "fullestSwitch",
                "messages",
                "removedByNextPlan");
        Deployment last = null;
        for (String installation : List.of("reactive", "proactive")) {
            List<Deployment> pair = new ArrayList<>();
            for (String forwarding : List.of("basic", "merger")) {
                setup.progress("compiling " + installation + " " + forwarding);
                Settings settings =
                        setup.settings().with("installation", installation).with("forwarding", forwarding);
                last = last == null
                        ? setup.deploy(streams, settings)
                        : last.next(new Problem(setup.network(), streams, settings));
                Means failures = failLinks(last, setup.seed());
                table.add(
                        installation,
                        forwarding,
                        last.program().ruleCount(),
                        preinstalled(last),
                        last.plan().summary().get("mostRulesOnASwitch"),
                        Comparison.round(failures.mean("messages")),
                        Comparison.round(failures.mean("removed")));
                pair.add(last);
            }
            // Under a budget MERGER may fill the room that it saves with more backups.
            if (!setup.isSet("ruleBudget")
                    && pair.get(1).plan().notes().isEmpty()
                    && pair.get(0).plan().notes().isEmpty()
                    && pair.get(1).program().ruleCount() > pair.get(0).program().ruleCount()) {
                results.fail("MERGER needs more rules than BASIC under " + installation + " installation");
            }
            if (preinstalled(pair.get(1)) > 0) {
                results.figure(
                        "preinstalledBasicOverMerger",
                        Comparison.round((double) preinstalled(pair.get(0)) / preinstalled(pair.get(1))));
            }
        }
        results.table("combinations", "The file's own network with " + streams.size() + " groups", table);
    }

    private static int preinstalled(Deployment deployment) {
        return (Integer) deployment.plan().summary().get("preinstalledRules");
    }

    private static Means failLinks(Deployment deployment, long seed) {
        List<Cable> cables = new ArrayList<>(deployment.problem().network().cables());
        Collections.shuffle(cables, new Random(seed));
        Means means = new Means();
        int replanned = 0;
        for (Cable cable : cables) {
            Program patch = deployment.react(Failure.of(cable));
            if (!patch.isEmpty()) {
                means.add("messages", patch.ruleCount());
                if (replanned++ < REPLANNED_LINKS) {
                    Program next = deployment
                            .next(deployment.problem().without(Failure.of(cable)))
                            .program();
                    means.add(
                            "removed",
                            deployment.program().with(patch).minus(next).ruleCount());
                }
            }
        }
        return means;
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
