package org.backstop.experiments.frr;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.testing.SharedData;
import org.backstop.core.traffic.Stream;
import org.backstop.core.verify.Report;
import org.backstop.formats.read.NetworkFiles;
import org.backstop.frr.FrrScheme;
import org.junit.Test;

/** Real networks, with their parallel links, bridges and islands. */
public class ZooTest {
    @Test
    public void theSwitchesMakeEveryDueDelivery() {
        FrrScheme scheme = new FrrScheme();
        for (String name : List.of("AttMpls", "Garr201201", "Interoute", "Ntt", "Surfnet")) {
            Network network = NetworkFiles.read(SharedData.path("topology-zoo/" + name + ".gml"))
                    .network();
            List<Stream> streams = Networks.randomStreams(network, scheme.kind(), 8, 1);
            Report report = SchemeContract.assertVerified(
                    Deployment.of(scheme, new Problem(network, streams, scheme.defaults())));
            assertTrue(name, report.due() > 0);
            assertEquals(name, report.due(), report.deliveredBySwitches());
        }
    }
}
