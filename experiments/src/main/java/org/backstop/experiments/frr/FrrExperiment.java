package org.backstop.experiments.frr;

import com.google.auto.service.AutoService;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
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
import org.backstop.experiments.plot.Plot;
import org.backstop.experiments.timing.Timing;
import org.backstop.frr.FrrScheme;
import org.backstop.frr.plan.FrrPlan;
import org.backstop.frr.plan.Protection;
import org.backstop.frr.plan.Variant;

/** The paper's Tables 2 to 4 and its Property 1, for the chosen settings beside the paper's own algorithms. */
@AutoService(Experiment.class)
public final class FrrExperiment implements Experiment {
    private static final String OURS = "backstop";
    private static final String PAPER = "paperAlgorithm2";
    private static final int SAMPLED_GROUPS = 4;
    private static final double TIMING_MS = 1000;

    @Override
    public String name() {
        return FrrScheme.NAME;
    }

    @Override
    public Map<String, String> parameters() {
        return ImmutableMap.of("sources", "60", "timedGroups", "0");
    }

    @Override
    public void run(Setup setup, Results results) {
        Network network = setup.network();
        int mostSources = setup.integer("sources", 1, Integer.MAX_VALUE);
        int timedGroups = setup.integer("timedGroups", 0, 10_000);
        Settings colored = setup.settings().with("detours", "colored-trees");
        Map<String, Settings> variants = ImmutableMap.of(
                OURS,
                setup.settings(),
                PAPER,
                colored.with("protectionTrees", "augmented"),
                "paperAlgorithm1",
                colored.with("protectionTrees", "single-neighbor"));
        setup.progress("planning the protection in each variant");
        Map<String, Protection> protections = ImmutableMap.copyOf(
                Maps.transformValues(variants, settings -> Protection.of(network, Variant.of(settings))));

        List<Switch> sources = new ArrayList<>(network.switches());
        boolean sampled = sources.size() > mostSources;
        if (sampled) {
            Collections.shuffle(sources, new Random(setup.seed()));
            sources = sources.subList(0, mostSources);
        }
        setup.progress("measuring paths from " + sources.size() + " sources");
        tables(new PathLengths(network, sources), protections, results);
        setup.progress("counting copies under every single failure");
        copies(setup, streams(setup, sampled), variants, results);
        if (timedGroups > 0) {
            results.table("planning", "Time to plan", planningTime(setup, timedGroups));
        }
        results.figure("protectionTreeLinks", protections.get(OURS).treeLinks());
        results.note(OURS + " has detours=" + setup.text("detours") + " and protectionTrees="
                + setup.text("protectionTrees") + ". The paper's variants have coloured trees, and it reports"
                + " Algorithm 2. Failures that leave no path are not counted.");
        if (sampled) {
            results.note("Path lengths are from " + mostSources + " random sources; --set sources=N takes more.");
        }
    }

    /** The larger problem has a network snapshot and streams of its own, as it has inside ONOS. */
    private static Table planningTime(Setup setup, int groups) {
        FrrScheme scheme = new FrrScheme();
        Network again = setup.network().toBuilder().build();
        FrrPlan before = scheme.plan(
                new Problem(setup.network(), groups(setup.network(), groups, setup), setup.settings()),
                Optional.empty());
        Problem larger = new Problem(again, groups(again, groups + 1, setup), setup.settings());
        double all = Timing.mean(TIMING_MS, () -> scheme.plan(larger, Optional.empty()))
                .ms();
        double one = Timing.mean(TIMING_MS, () -> scheme.plan(larger, Optional.of(before)))
                .ms();
        return new Table("groups", "allMs", "oneMoreMs", "percent").add(groups, all, one, 100 * one / all);
    }

    private static List<Stream> groups(Network network, int count, Setup setup) {
        return Resolution.of(Workloads.random(network, StreamKind.GROUP, count, setup.seed()), network)
                .orThrow();
    }

    private static void tables(PathLengths lengths, Map<String, Protection> protections, Results results) {
        Table links = new Table("variant", "before", "during", "after");
        Table overhead =
                new Table("variant", "treeLinks", "linksPerTree", "mostEntries", "meanEntries", "floodingOverhead");
        Table switches = new Table("variant", "before", "detourAndTree", "treeOnly", "after");
        protections.forEach((name, protection) -> {
            PathLengths.During during = lengths.during(protection);
            links.add(name, mean(lengths.beforeLink), mean(during.link), mean(lengths.afterLink));
            switches.add(
                    name,
                    mean(lengths.beforeSwitch),
                    mean(during.detourAndTree),
                    mean(during.treeOnly),
                    mean(lengths.afterSwitch));
            IntSummaryStatistics entries = Overhead.entries(protection);
            double flooding = Overhead.flooding(protection);
            overhead.add(
                    name,
                    protection.treeLinks(),
                    (double) protection.treeLinks() / protection.trees().size(),
                    entries.getMax(),
                    mean(entries),
                    Double.isNaN(flooding) ? null : flooding);
        });
        results.table("table2", "Table 2: mean path in hops around a link failure", links);
        results.table("table3", "Table 3: overhead of the protection trees", overhead);
        results.table("table4", "Table 4: mean path in hops around a switch failure", switches);
        results.plot("table2", bars("Mean path around a link failure", links));
        results.plot("table4", bars("Mean path around a switch failure", switches));
    }

    /** Null where there is nothing to take the mean of, as with detours in a network that is a tree. */
    private static Double mean(IntSummaryStatistics values) {
        return values.getCount() == 0 ? null : values.getAverage();
    }

    private static Plot bars(String title, Table table) {
        Plot plot = Plot.bars(title, "phase", "hops");
        for (List<Object> row : table.rows()) {
            for (int column = 1; column < row.size(); column++) {
                if (row.get(column) instanceof Double) {
                    plot.bar(row.get(0).toString(), table.columns().get(column), (Double) row.get(column));
                }
            }
        }
        return plot;
    }

    /** A group to everybody contains the tree of every other group from its source, and so finds the worst case. */
    private static List<Stream> streams(Setup setup, boolean sampled) {
        if (setup.hasTraffic()) {
            return setup.streams();
        }
        Network network = setup.network();
        return sampled
                ? groups(network, SAMPLED_GROUPS, setup)
                : Resolution.of(Workloads.allPairs(network, StreamKind.GROUP), network)
                        .orThrow();
    }

    private static void copies(Setup setup, List<Stream> streams, Map<String, Settings> variants, Results results) {
        Table table = new Table("variant", "phase", "copies", "example");
        int most = 0;
        for (String name : List.of(OURS, PAPER)) {
            Copies copies = new Copies(setup.deploy(streams, variants.get(name)));
            table.add(name, "link failure", copies.detour.copies, copies.detour.example);
            table.add(
                    name, "switch failure, switches alone", copies.detourAndTree.copies, copies.detourAndTree.example);
            table.add(name, "switch failure, after the reaction", copies.treeOnly.copies, copies.treeOnly.example);
            most = name.equals(OURS) ? copies.most() : most;
        }
        results.table(
                "copies",
                "Most copies of a packet on one link in one direction, over " + streams.size()
                        + " groups (the paper claims 2)",
                table);
        results.figure("mostCopiesOnLink", most);
    }
}
