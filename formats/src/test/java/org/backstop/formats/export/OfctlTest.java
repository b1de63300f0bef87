package org.backstop.formats.export;

import static java.util.stream.Collectors.toList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.backstop.core.net.Switch;
import org.backstop.core.program.Conntrack;
import org.backstop.core.program.Layout;
import org.backstop.core.program.ProgramBuilder;
import org.backstop.core.testing.Networks;
import org.junit.Assume;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.onlab.packet.EthType;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.MplsLabel;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;

public class OfctlTest {
    private final Switch at = Networks.of("a").switches().get(0);
    private final ProgramBuilder builder = new ProgramBuilder(Layout.offline(0));

    @org.junit.Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private static TrafficTreatment.Builder actions() {
        return DefaultTrafficTreatment.builder();
    }

    /** What Open vSwitch understood, in its own words. */
    private static String ofctl(String command, String argument) throws IOException, InterruptedException {
        boolean present = Splitter.on(File.pathSeparator).splitToList(System.getenv("PATH")).stream()
                .anyMatch(dir -> new File(dir, "ovs-ofctl").canExecute());
        if (!present) {
            System.out.println("Skipped: ovs-ofctl is not installed");
        }
        Assume.assumeTrue(present);
        Process process = new ProcessBuilder("ovs-ofctl", "-O", "OpenFlow13", command, argument)
                .redirectErrorStream(true)
                .start();
        String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(answer, 0, process.waitFor());
        assertFalse(answer, answer.contains("normalization"));
        return answer;
    }

    private void assertUnderstood(TrafficSelector.Builder match, TrafficTreatment.Builder actions, String expected)
            throws IOException, InterruptedException {
        builder.rule(at, 3, 7, match.build(), actions.build());
        String answer =
                ofctl("parse-flow", Ofctl.flows(builder.build(), at.id()).strip());
        assertEquals(
                "table:3 priority=7," + expected,
                answer.replaceFirst("(?s).*ADD ", "").strip());
    }

    @Test
    public void ipAndUdp() throws Exception {
        assertUnderstood(
                DefaultTrafficSelector.builder()
                        .matchInPort(PortNumber.portNumber(4))
                        .matchEthType(Ethernet.TYPE_IPV4)
                        .matchIPProtocol(IPv4.PROTOCOL_UDP)
                        .matchIPSrc(IpPrefix.valueOf("10.0.0.0/8"))
                        .matchIPDst(IpPrefix.valueOf("239.1.0.1/32"))
                        .matchIPDscp((byte) 2)
                        .matchUdpSrc(TpPort.tpPort(5))
                        .matchUdpDst(TpPort.tpPort(50000))
                        .matchVlanId(VlanId.NONE),
                actions()
                        .setIpSrc(IpAddress.valueOf("1.1.1.1"))
                        .setIpDst(IpAddress.valueOf("2.2.2.2"))
                        .setIpDscp((byte) 3)
                        .decNwTtl()
                        .pushVlan()
                        .setVlanId(VlanId.vlanId((short) 9))
                        .setVlanPcp((byte) 1)
                        .setOutput(PortNumber.IN_PORT),
                "udp,in_port=4,vlan_tci=0x0000/0x1fff,nw_src=10.0.0.0/8,nw_dst=239.1.0.1,nw_tos=8,"
                        + "tp_src=5,tp_dst=50000 "
                        + "actions=set_field:1.1.1.1->ip_src,set_field:2.2.2.2->ip_dst,"
                        + "set_field:3->ip_dscp,dec_ttl,push_vlan:0x8100,"
                        + "set_field:4105->vlan_vid,set_field:1->vlan_pcp,IN_PORT");
    }

    @Test
    public void mplsAndInstructions() throws Exception {
        assertUnderstood(
                DefaultTrafficSelector.builder()
                        .matchEthType(Ethernet.MPLS_UNICAST)
                        .matchMplsLabel(MplsLabel.mplsLabel(77))
                        .matchMplsBos(true)
                        .matchEthDstMasked(MacAddress.valueOf("02:b5:00:00:00:00"), Layout.TAG_MASK)
                        .matchMetadata(5),
                actions()
                        .transition(9)
                        .writeMetadata(1, 3)
                        .decMplsTtl()
                        .popMpls(EthType.EtherType.IPV4.ethType())
                        .pushMpls()
                        .setMpls(MplsLabel.mplsLabel(8))
                        .wipeDeferred()
                        .deferred()
                        .setEthDst(MacAddress.valueOf(6))
                        .setOutput(PortNumber.portNumber(2)),
                "mpls,metadata=0x5,dl_dst=02:b5:00:00:00:00/ff:ff:ff:00:00:00,mpls_label=77,mpls_bos=1 "
                        + "actions=dec_mpls_ttl,pop_mpls:0x0800,push_mpls:0x8847,set_field:8->mpls_label,clear_actions,"
                        + "write_actions(set_field:00:00:00:00:00:06->eth_dst,output:2),"
                        + "write_metadata:0x1/0x3,goto_table:9");
    }

    @Test
    public void conntrackAndTunnelIds() throws Exception {
        assertUnderstood(
                DefaultTrafficSelector.builder()
                        .matchEthType(Ethernet.TYPE_IPV4)
                        .extension(Conntrack.mark(2), at.id())
                        .matchTunnelId(5)
                        .matchVlanId(VlanId.ANY),
                actions()
                        .extension(Conntrack.commit(1, 3), at.id())
                        .extension(Conntrack.lookup(1, 9), at.id())
                        .popVlan()
                        .setTunnelId(6)
                        .setOutput(PortNumber.TABLE)
                        .punt(),
                "ct_mark=0x2,ip,tun_id=0x5,vlan_tci=0x1000/0x1000 "
                        + "actions=ct(commit,zone=1,exec(load:0x3->NXM_NX_CT_MARK[])),"
                        + "ct(table=9,zone=1),pop_vlan,set_field:0x6->tun_id,TABLE,CONTROLLER:65535");
    }

    @Test
    public void groupsComeAfterThoseTheyUse() throws Exception {
        PortNumber port = PortNumber.portNumber(2);
        GroupId all = builder.all(
                at, List.of(actions().setOutput(port).build(), actions().build()));
        builder.failover(
                at, List.of(ProgramBuilder.watching(port, actions().group(all).build())));
        List<String> lines = Ofctl.groups(builder.build(), at.id()).lines().collect(toList());
        assertTrue(ofctl("parse-group", lines.get(0)).contains("type=all,bucket=actions=output:2,bucket=actions=drop"));
        assertTrue(
                ofctl("parse-group", lines.get(1)).contains("type=ff,bucket=watch_port:2,actions=group:" + all.id()));
    }
}
