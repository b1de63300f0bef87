package org.backstop.experiments.recovery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.backstop.core.net.Cable;
import org.backstop.core.net.Failure;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.text.Table;
import org.backstop.core.traffic.Stream;
import org.backstop.experiments.Results;
import org.backstop.experiments.Setup;

/** The four combinations of forwarding and installation, counted in the very Programs that would be installed. */
final class Combinations {
    /** Planning anew is the slow part, so it is tried for this many links only. */
    private static final int REPLANNED_LINKS = 10;

    private Combinations() {}

    /** Unlike the paper, this counts the backups for switches too. */
    static void report(Setup setup, List<Stream> streams, Results results) {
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
        results.table(
                "combinations",
                "The file's own network with " + streams.size() + " groups, trees=" + setup.text("trees"),
                table);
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
}
