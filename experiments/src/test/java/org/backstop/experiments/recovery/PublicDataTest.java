package org.backstop.experiments.recovery;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.formats.read.NetworkFile;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.recovery.RecoveryScheme;
import org.backstop.recovery.plan.LocalSearch;
import org.backstop.recovery.plan.SteinerProblem;
import org.junit.Test;

/** The scheme on the IEEE bus systems, and its trees on Steiner instances with known optima. */
public class PublicDataTest {
    private final RecoveryScheme scheme = new RecoveryScheme();

    private Problem busSystem(int buses) {
        Network network = NetworkFiles.read(SharedData.path("ieee-bus/ieee" + buses + "cdf.txt"))
                .network();
        return new Problem(network, Networks.randomStreams(network, StreamKind.GROUP, buses / 2, 1), scheme.defaults());
    }

    /** The same trees under other settings. */
    private static Deployment under(Deployment deployment, String key, String value) {
        Problem problem = deployment.problem();
        return deployment.next(new Problem(
                problem.network(), problem.streams(), problem.settings().with(key, value)));
    }

    @Test
    public void allCombinationsVerifyOnTheBusSystems() {
        for (int buses : List.of(14, 30, 57, 118)) {
            Deployment planned = Deployment.of(scheme, busSystem(buses));
            for (Deployment timed : List.of(planned, under(planned, "installation", "reactive"))) {
                for (Deployment deployment : List.of(timed, under(timed, "forwarding", "basic"))) {
                    Report report = SchemeContract.assertVerified(deployment);
                    assertTrue(report.due() > 0);
                    assertEquals(report.due(), report.delivered());
                }
            }
        }
    }

    @Test
    public void mergerPreinstallsAtMostHalfOfBasicOnIeee57() {
        Deployment planned = Deployment.of(scheme, busSystem(57));
        for (Deployment merger : List.of(planned, under(planned, "preinstallForSwitches", "false"))) {
            Deployment basic = under(merger, "forwarding", "basic");
            assertTrue(2 * (int) merger.plan().summary().get("preinstalledRules")
                    <= (int) basic.plan().summary().get("preinstalledRules"));
        }
    }

    @Test
    public void treesAreWithinOnePercentOfTheOptimumOnAverageAndFiveAtWorst() throws IOException {
        Path folder = SharedData.path("steiner");
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (String row : Iterables.skip(Files.readAllLines(folder.resolve("optima.csv")), 1)) {
            List<String> cells = Splitter.on(',').trimResults().splitToList(row);
            NetworkFile file = NetworkFiles.read(folder.resolve(cells.get(0)));
            List<String> terminals = Lists.transform(file.terminals(), Switch::name);
            StreamSpec group =
                    StreamSpec.group("g", "239.1.0.1", terminals.get(0), terminals.subList(1, terminals.size()));
            SteinerProblem problem = SteinerProblem.of(
                    file.network(), Networks.streams(file.network(), group).get(0));
            ratios.accept(new LocalSearch().solve(problem).cost() / Double.parseDouble(cells.get(4)));
        }
        assertTrue(ratios.toString(), ratios.getMin() >= 1 && ratios.getAverage() <= 1.01 && ratios.getMax() <= 1.05);
    }
}
