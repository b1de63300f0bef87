package org.backstop.live;

import static org.junit.Assert.assertEquals;

import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.scheme.Problem;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.backstop.live.plan.LivePlan;
import org.backstop.live.plan.StreamPlan;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;

final class Fixtures {
    static final LiveScheme SCHEME = new LiveScheme();

    private Fixtures() {}

    static Deployment deploy(Network network, StreamSpec... specs) {
        return Deployment.of(SCHEME, new Problem(network, Networks.streams(network, specs), SCHEME.defaults()));
    }

    static Deployment deploy(Network network, String setting, String value, StreamSpec... specs) {
        return Deployment.of(
                SCHEME,
                new Problem(
                        network,
                        Networks.streams(network, specs),
                        SCHEME.defaults().with(setting, value)));
    }

    static StreamPlan plan(Deployment deployment, String stream) {
        return ((LivePlan) deployment.plan()).of(stream).orElseThrow();
    }

    /** With one more host, 10.1.0.n, that has a port on each of two switches. */
    static Network withTwoPorts(Network network, int n, String first, String second) {
        List<ConnectPoint> ports = List.of(
                new ConnectPoint(Networks.named(network, first).id(), PortNumber.portNumber(100 + n)),
                new ConnectPoint(Networks.named(network, second).id(), PortNumber.portNumber(200 + n)));
        return network.toBuilder()
                .addHost(ports, MacAddress.valueOf(0x020100000000L + n), 0, List.of(IpAddress.valueOf("10.1.0." + n)))
                .build();
    }

    /** No gap, no finding, and every delivery that is physically possible is made. */
    static Report assertLossless(Deployment deployment) {
        Report report = SchemeContract.assertVerified(deployment);
        assertEquals(List.of(), deployment.gaps());
        assertEquals(report.due(), report.deliveredBySwitches());
        return report;
    }
}
