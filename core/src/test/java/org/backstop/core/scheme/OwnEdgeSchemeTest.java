package org.backstop.core.scheme;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.List;
import org.backstop.core.net.Network;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.text.BadInputException;
import org.backstop.core.traffic.Header;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamKind;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.junit.Test;

public class OwnEdgeSchemeTest {
    private final Network network = Networks.nsfnet();
    private final OwnEdgeScheme scheme = new OwnEdgeScheme();

    private Deployment deploy(List<Stream> streams) {
        return Deployment.of(scheme, new Problem(network, streams, scheme.defaults()));
    }

    @Test
    public void aSchemeOfRelease1StillKeepsItsWord() {
        Deployment deployment = deploy(Networks.randomStreams(network, StreamKind.DEMAND, 20, 1));
        Report report = SchemeContract.assertVerified(deployment);
        assertTrue(report.due() > 0);
        assertEquals(report.due(), report.delivered());
        assertEquals(List.of(), deployment.gaps(report));
    }

    @Test
    public void theFragmentsThatItMissesExposeTheStreamButDoNotBlockIt() {
        Deployment deployment = deploy(
                Networks.streams(network, StreamSpec.demand("d", "0", "5").withUdpPort(7)));
        Report report = deployment.verifier().verifySingles();
        assertEquals(List.of(), deployment.broken(report));
        assertEquals(
                "['d': under no failure, 5 (10.0.0.6) gets no fragments; at 0 no rule matches]",
                deployment.gaps(report).toString());
    }

    @Test
    public void itIsGivenIpv4Only() {
        StreamSpec spec = StreamSpec.demand("d", "0", "5")
                .with(Header.SOURCE_PREFIX, "fd00::/64")
                .with(Header.DESTINATION_PREFIX, "fd01::/64");
        assertThrows(
                BadInputException.class,
                () -> Deployment.checkCarries(
                        scheme, Networks.streams(network, spec).get(0)));
    }
}
