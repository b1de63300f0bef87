package org.backstop.experiments.recovery;

import static org.junit.Assert.assertEquals;

import com.google.common.collect.Iterables;
import java.util.List;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.settings.Settings;
import org.backstop.core.testing.Networks;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.recovery.Options;
import org.backstop.recovery.RecoveryScheme;
import org.junit.Test;

/** The experiment's counts must be those of the Programs that would be installed. */
public class SimulationTest {
    @Test
    public void countsWhatTheSchemeSendsAndPreinstalls() {
        RecoveryScheme scheme = new RecoveryScheme();
        Network network = Networks.biconnected(20, 8, 3);
        List<Stream> streams = Networks.randomStreams(network, StreamKind.GROUP, 8, 3);
        Means counted =
                Iterables.getLast(new Simulation(network, streams, new Options(scheme.defaults()).bunchy(), 1).rules);
        for (String forwarding : List.of("basic", "merger")) {
            Settings settings = scheme.defaults().with("forwarding", forwarding).with("preinstallForSwitches", false);
            Deployment proactive = Deployment.of(scheme, new Problem(network, streams, settings));
            Deployment reactive =
                    proactive.next(new Problem(network, streams, settings.with("installation", "reactive")));
            assertEquals(messages(proactive), counted.mean("messages proactive"), 1e-9);
            assertEquals(messages(reactive), counted.mean("messages " + forwarding), 1e-9);
            assertEquals(
                    (int) proactive.plan().summary().get("preinstalledRules"),
                    20 * counted.mean("preinstalled " + forwarding),
                    1e-9);
        }
    }

    private static double messages(Deployment deployment) {
        return deployment.problem().network().cables().stream()
                .mapToInt(cable -> deployment.react(Failure.of(cable)).ruleCount())
                .filter(count -> count > 0)
                .average()
                .orElseThrow();
    }
}
