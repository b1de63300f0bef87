package org.backstop.experiments.disaster;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.geo.Atlas;
import org.backstop.core.net.Failure;
import org.backstop.core.net.Network;
import org.backstop.core.program.Program;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Resolution;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.Workloads;
import org.backstop.core.verify.Report;
import org.backstop.disaster.DisasterScheme;
import org.backstop.formats.read.NetworkFiles;
import org.junit.Test;

public class Germany50Test {
    @Test
    public void theSwitchesRecoverNineInTenAndTheControllerAllOnShortPaths() {
        Network network = Atlas.of(NetworkFiles.read(SharedData.path("topohub/germany50.gml"))
                        .network())
                .stretchedTo(1200);
        List<Stream> streams = Resolution.of(Workloads.allPairs(network, StreamKind.DEMAND), network)
                .orThrow();
        DisasterScheme scheme = new DisasterScheme();
        Deployment deployment = Deployment.of(scheme, new Problem(network, streams, scheme.defaults()));
        Report singles = SchemeContract.assertVerified(deployment);
        assertEquals(singles.due(), singles.deliveredBySwitches());
        for (double radius : List.of(50.0, 150.0)) {
            List<Failure> discs = Atlas.of(network).randomFailures(radius, 12, 1);
            Measurement measurement = new Measurement(deployment, discs);
            assertEquals(0, measurement.unsafe());
            assertEquals(100, measurement.recovered(), 0);
            assertTrue(measurement.recoveredBySwitches() >= 90);
            assertTrue(measurement.shortEnough(true) >= 90);
            Program patched = deployment.program().with(deployment.react(discs.get(0)));
            assertTrue(patched.devices().stream()
                    .allMatch(device -> patched.rules(device).size() <= 1500));
        }
    }
}
