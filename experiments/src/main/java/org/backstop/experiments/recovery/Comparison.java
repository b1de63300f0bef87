package org.backstop.experiments.recovery;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.backstop.core.text.Table;
import org.backstop.experiments.Results;
import org.backstop.experiments.plot.Plot;

/** Lays the simulations' results out beside the figures that the paper gives in its text, which are for IEEE 57. */
final class Comparison {
    /** The value of the setting {@code trees} for the algorithm that the paper used. */
    static final String PAPERS_TREES = "bunches";

    private final String algorithm;
    private final Means trees = new Means();
    private final List<Means> rules = new ArrayList<>();

    /** All runs must have the same number of groups, at least one. */
    Comparison(String algorithm, List<Simulation> runs) {
        this.algorithm = algorithm;
        runs.get(0).rules.forEach(ignored -> rules.add(new Means()));
        for (Simulation run : runs) {
            trees.addAll(run.trees);
            for (int m = 0; m < rules.size(); m++) {
                rules.get(m).addAll(run.rules.get(m));
            }
        }
    }

    /** {@code papers} is of the same networks and groups, with the tree algorithm of the paper. */
    void report(Comparison papers, Results results) {
        String which = "; ours has trees=" + algorithm;
        results.table("reuse", "Backup trees (section 1.5.2.1)" + which, beside(reuse(), papers.reuse()));
        curves(results, "messages", "Control messages for one link failure", "messages", "proactive");
        curves(
                results,
                "installMs",
                "Time to install, at " + FailureCosts.INSTALL_MS + " ms a rule",
                "ms",
                "proactive");
        curves(results, "preinstalled", "Pre-installed rules per switch, proactive", "rules");
        curves(results, "staleReactive", "Stale rules after one link failure, reactive", "rules");
        curves(results, "staleProactive", "Stale rules after one link failure, proactive", "rules");
        results.table(
                "comparison",
                "With " + rules.size() + " groups (sections 1.5.2.2 to 1.5.2.5)" + which,
                beside(headlines(), papers.headlines()));
        results.note(
                "OURS WITH BUNCHES is the same code with the paper's own tree algorithm, trees=" + PAPERS_TREES + ".");
    }

    private static Table beside(Table ours, Table withPapersTrees) {
        Table both = new Table("measure", "ours", "oursWithBunches", "paperOnIeee57");
        for (int i = 0; i < ours.rows().size(); i++) {
            List<Object> row = ours.rows().get(i);
            both.add(row.get(0), row.get(1), withPapersTrees.rows().get(i).get(1), row.get(2));
        }
        return both;
    }

    private Table reuse() {
        return new Table("measure", "ours", "paperOnIeee57")
                .add("hops to a receiver, primary", round(trees.mean("primaryHops")), 7.54)
                .add("hops to a receiver, backup", round(trees.mean("backupHops")), 8.4)
                .add("stretch of the backup", round(trees.mean("stretch")), 1.17)
                .add("cost of the backup over a tree from scratch", round(trees.mean("cost")), 1.08)
                .add("% of primary links reused, backup", round(trees.mean("links backup")), 59)
                .add("% of primary links reused, from scratch", round(trees.mean("links scratch")), 41)
                .add("% of switches unchanged, backup", round(trees.mean("switches backup")), 55)
                .add("% of switches unchanged, from scratch", round(trees.mean("switches scratch")), 38);
    }

    private Table headlines() {
        Means last = Iterables.getLast(rules);
        return new Table("measure", "ours", "paperOnIeee57")
                .add(
                        "messages, reactive BASIC over proactive",
                        ratio("messages basic", "messages proactive"),
                        "up to 10")
                .add("messages, reactive BASIC over MERGER", ratio("messages basic", "messages merger"), "2 to 2.5")
                .add("messages, reactive MERGER over the bound", ratio("messages merger", "messages bound"), 1.25)
                .add(
                        "ms saved by reactive MERGER",
                        round(last.mean("installMs basic") - last.mean("installMs merger")),
                        "up to 25")
                .add("pre-installed, BASIC over MERGER", ratio("preinstalled basic", "preinstalled merger"), "2 to 2.5")
                .add("pre-installed per switch, BASIC", round(last.mean("preinstalled basic")), "285 (19% of 1500)")
                .add("pre-installed per switch, MERGER", round(last.mean("preinstalled merger")), "100 (6.7% of 1500)")
                .add("pre-installed on the fullest switch, BASIC", last.most("fullest basic"), 525)
                .add("pre-installed on the fullest switch, MERGER", last.most("fullest merger"), "300 (20% of 1500)")
                .add("stale, proactive over reactive, BASIC", ratio("staleProactive basic", "staleReactive basic"), 0.4)
                .add(
                        "stale, proactive over reactive, MERGER",
                        ratio("staleProactive merger", "staleReactive merger"),
                        "down to 0.1");
    }

    /** Prints about eight rows; the CSV file and the plot have them all. */
    private void curves(Results results, String measure, String title, String unit, String... more) {
        List<String> series = new ArrayList<>(List.of("basic", "merger", "bound"));
        Collections.addAll(series, more);
        String[] columns = Iterables.toArray(Iterables.concat(List.of("groups"), series), String.class);
        Table all = new Table(columns);
        Table brief = new Table(columns);
        String heading = title + ", trees=" + algorithm;
        Plot plot = Plot.lines(heading, "groups", unit);
        int step = (rules.size() + 6) / 7;
        for (int m = 1; m <= rules.size(); m++) {
            List<Object> row = new ArrayList<>(List.of(m));
            for (String name : series) {
                double value = rules.get(m - 1).mean(measure + " " + name);
                row.add(round(value));
                plot.point(name, m, value);
            }
            all.add(row.toArray());
            if (m == 1 || m % step == 0 || m == rules.size()) {
                brief.add(row.toArray());
            }
        }
        results.table(measure, heading, brief);
        results.csv(measure + "-all", all);
        results.plot(measure, plot);
    }

    private Double ratio(String above, String below) {
        Means last = Iterables.getLast(rules);
        return last.mean(below) == 0 ? null : round(last.mean(above) / last.mean(below));
    }

    static double round(double value) {
        return Math.round(value * 100) / 100.0;
    }
}
