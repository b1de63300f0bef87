package org.backstop.recovery;

import static org.backstop.recovery.Fixtures.deploy;
import static org.backstop.recovery.Fixtures.group;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.fabric.Egress;
import org.backstop.core.fabric.Fabric;
import org.backstop.core.fabric.Field;
import org.backstop.core.fabric.Marks;
import org.backstop.core.fabric.Packet;
import org.backstop.core.net.Arc;
import org.backstop.core.net.Network;
import org.backstop.core.net.Switch;
import org.backstop.core.scheme.Deployment;
import org.backstop.core.testing.Networks;
import org.backstop.core.testing.SchemeContract;
import org.backstop.core.traffic.Stream;
import org.backstop.core.traffic.StreamSpec;
import org.backstop.core.verify.Report;
import org.junit.Test;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.MacAddress;

/** Who gets a packet, and how it is addressed. */
public class DeliveryTest {
    private static void assertAllCombinationsDeliver(Network network, String more, StreamSpec... specs) {
        for (String combination : Fixtures.COMBINATIONS) {
            Report report = SchemeContract.assertVerified(
                    deploy(network, Networks.streams(network, specs), combination + " " + more));
            assertTrue(report.due() > 0);
            assertEquals(report.due(), report.delivered());
        }
    }

    /** Both groups leave d by the same link and part after it: a rule shared by its links alone would mix them. */
    @Test
    public void treesThatAgreeAtASwitchAndPartLaterStayApart() {
        assertAllCombinationsDeliver(
                Networks.of("a-c b-c c-d d-e e-f e-g a-x x-y y-z z-w w-f b-x w-g"),
                "",
                StreamSpec.group("one", "239.1.0.1", "a", List.of("f")),
                StreamSpec.group("two", "239.1.0.2", "b", List.of("g")));
    }

    /** The backups for s-a and s-b both cross x, which is outside the primary, and leave it by different links. */
    @Test
    public void twoBackupsOfOneGroupMayDifferOnASwitchOutsideThePrimary() {
        assertAllCombinationsDeliver(Networks.of("s-a s-b s-x x-a x-b"), "", group("s", "a", "b"));
    }

    @Test
    public void groupsWithOneAddressAreToldApartEvenIfASourceIsABarePort() {
        assertAllCombinationsDeliver(
                Networks.nsfnet(),
                "",
                StreamSpec.group("host", "239.1.0.1", "0", List.of("3", "7", "11")),
                StreamSpec.group("port", "239.1.0.1", "0/40", List.of("4", "9")),
                StreamSpec.group("other", "239.1.0.1", "1/40", List.of("3", "5", "10")));
    }

    @Test
    public void receiversMayShareASwitchWithEachOtherAndTheSource() {
        assertAllCombinationsDeliver(Networks.nsfnet(), "unicastReceivers=all", group("0", "0/40", "7", "7/40", "9"));
    }

    @Test
    public void onlyTheChosenReceiversGetUnicast() {
        Network network = Networks.of("s-a a-b b-s");
        List<Stream> streams = Networks.streams(network, group("s", "a", "a/40", "b"));
        Deployment deployment = deploy(network, streams, "unicastReceivers=10.0.0.2");
        Fabric fabric = deployment.verifier().fabric();
        Map<String, String> destinations = new HashMap<>();
        Egress recorder = new Egress() {
            @Override
            public void forwarded(Arc arc, Packet packet) {}

            @Override
            public void delivered(Switch at, long port, Packet packet) {
                destinations.put(
                        at + "/" + port,
                        MacAddress.valueOf(packet.get(Field.ETH_DST)) + " "
                                + Ip4Address.valueOf((int) packet.get(Field.IP_DST)));
            }

            @Override
            public void dropped(Switch at, Drop why) {}
        };
        fabric.send(streams.get(0))
                .hops()
                .forEach(hop -> fabric.process(hop.at(), hop.packet(), new Marks(), recorder));
        String multicast = "01:00:5E:01:00:01 239.1.0.1";
        assertEquals(Map.of("a/1", "02:00:00:00:00:02 10.0.0.2", "a/40", multicast, "b/1", multicast), destinations);
    }
}
