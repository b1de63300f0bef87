"""The lab's instruments, against real Open vSwitch with rules whose effect is known."""

import json
import socket
import tempfile
from dataclasses import replace
from pathlib import Path

from backstop_lab import CheckFailed
from backstop_lab.benchmark.tables import Tables
from backstop_lab.suites import agreement
from backstop_lab.suites._programs.audit import Audit
from backstop_lab.traffic import frames

from .support import FLOWS, GROUPS, RING, RingTest


class ProbeTest(RingTest):
    def test_a_rule_counts_as_written_when_it_is_new_or_changed_and_not_when_it_carries_packets(self) -> None:
        before = Tables.read(self.lab.net)
        self.lab.burst(self.stream, count=5).check_clean("healthy")
        self.add_flow("B", "arp,actions=drop")
        self.add_flow("C", "ip,in_port=2,actions=output:1")
        self.assertEqual((3, 2), (len(before.rules), Tables.read(self.lab.net).written_since(before)))

    def test_a_healthy_path_delivers_every_packet_of_every_stream(self) -> None:
        streams = [self.lab.demand(f"d{n}", "A", "B", udp_port=6000 + n) for n in range(20)]
        report = self.lab.burst(*streams, self.lab.group("g", "239.1.0.1", "A", ["B"]), count=50, rate=200)
        report.check_clean("healthy")
        self.assertEqual([(50, 50)] * 21, [(r.sent, r.received) for r in report.receptions])

    def test_a_failover_group_moves_the_stream(self) -> None:
        with self.lab.send(self.stream) as probe:
            self.assertEqual({self.stream}, probe.crossing(self.direct))
            self.assertEqual(set(), probe.crossing(self.lab.layout.cable("A", "C")))
            self.lab.outage(probe, self.direct).check_clean("failing over", allow_loss=True)
            after = probe.mark()
            self.assertEqual({self.stream}, probe.crossing(self.lab.layout.cable("A", "C")))
        probe.report(since=after).check_clean("on the detour")

    def test_a_failed_switch_cuts_off_its_host_and_keeps_its_cables_down(self) -> None:
        self.lab.net.fail("B", self.direct)
        self.lab.net.repair(self.direct)
        self.assertEqual(20, self.lab.burst(self.stream, count=20).lost)
        self.assertEqual({"h1", "h3"}, {host.id for host in self.lab.net.reachable(self.stream.source)})

    def test_waiting_names_the_starved_receiver(self) -> None:
        with self.lab.send(self.lab.demand("a-c", "A", "C")) as probe:
            self.assertRaisesRegex(CheckFailed, r"a-c at h3 \(C\)", probe.wait_flowing, timeout=0.1)

    def test_duplicates_and_strays_are_counted(self) -> None:
        self.add_flow("A", "ip,in_port=1,actions=output:2,output:3")
        self.add_flow("C", "ip,in_port=2,actions=output:3,output:1")
        report = self.lab.burst(self.stream, count=30)
        self.assertEqual((0, 30), (report.lost, report.duplicated))
        self.assertEqual({(self.stream, self.lab.layout.host("C")): 30}, report.strays)

    def test_tags_left_on_are_no_deliveries(self) -> None:
        for push in ("push_vlan:0x8100,set_field:4101->vlan_vid", "push_mpls:0x8847"):
            self.add_flow("B", f"ip,actions={push},output:1")
            report = self.lab.burst(self.stream, count=10, size=frames.SMALL)
            self.assertEqual((10, 10), (report.lost, report.altered.total()), push)

    def test_any_changed_byte_is_no_delivery(self) -> None:
        tagged = replace(self.stream, vlan=0)
        for change in ("mod_dl_src:02:b5:00:00:00:01", "dec_ttl", "mod_nw_tos:32", "set_field:0->vlan_pcp"):
            self.add_flow("B", f"ip,priority=40000,vlan_tci=0x1000/0x1000,actions={change},output:1")
            report = self.lab.burst(tagged, count=10)
            self.assertEqual((10, 10), (report.lost, report.altered.total()), change)

    def test_a_label_loses_full_size_packets_unless_the_links_have_room(self) -> None:
        self.add_flow("A", "ip,in_port=1,actions=push_mpls:0x8847,output:2")
        self.add_flow("B", "mpls,actions=pop_mpls:0x0800,output:1")
        self.assertEqual(10, self.lab.burst(self.stream, count=10).lost)
        self.lab.burst(self.stream, count=10, size=1496).check_clean("with room in the packet")
        self.lab.net.set_mtu(9000)
        self.lab.burst(self.stream, count=10).check_clean("on jumbo links")

    def test_a_hosts_own_stack_takes_the_labs_packets_and_fragments(self) -> None:
        target = self.stream.receivers[0]
        self.add_flow("A", "ipv6,actions=output:2")
        self.add_flow("B", "ipv6,actions=output:1")
        self.lab.net.on_host(target, f"sysctl net.ipv6.conf.{target.interface}.disable_ipv6=0")
        self.addCleanup(self.lab.net.on_host, target, f"sysctl net.ipv6.conf.{target.interface}.disable_ipv6=1")
        self.lab.net.on_host(target, f"ip address add fd00::2/64 dev {target.interface} nodad")
        with self.lab.net.inside(target):
            server = self.enterContext(socket.socket(socket.AF_INET6, socket.SOCK_DGRAM))
        server.bind(("::", 5001))
        server.settimeout(30)
        for keys in ({}, {"sourcePrefix": "fd00::1/128", "destinationPrefix": "fd00::2/128"}):
            headers = replace(self.stream, keys=keys).headers()
            for length in (101, 4000):
                payload = frames.signed(length, b"end")
                for frame in headers.fragments(payload, 1500, 7) if length > 1500 else [headers.frame(payload)]:
                    self.lab.capture.taps[self.stream.source].send(frame)
                self.assertEqual(payload, server.recv(5000))

    def test_a_streams_own_vlan_must_arrive(self) -> None:
        tagged = replace(self.stream, vlan=7)
        self.lab.burst(tagged, count=10).check_clean("with its tag")
        self.add_flow("B", "priority=40000,dl_vlan=7,actions=pop_vlan,output:1")
        self.assertEqual(10, self.lab.burst(tagged, count=10).altered.total())

    def test_injected_loss_is_counted_exactly_even_in_batches(self) -> None:
        with self.lab.net.lose(self.direct, 10) as loss:
            report = self.lab.burst(self.stream, count=3000, rate=30000)
        self.assertEqual(loss.dropped(), report.lost)
        self.assertTrue(150 < report.lost < 450, report.lost)
        with self.lab.net.lose(self.direct.reversed(), 100):
            self.lab.burst(self.stream).check_clean("loss the other way")

    def test_only_bfd_sees_a_silent_failure(self) -> None:
        with self.lab.net.silence(self.direct):
            self.assertEqual(20, self.lab.burst(self.stream, count=20).lost)
        self.lab.net.bfd(self.direct)
        self.addCleanup(self.lab.net.bfd, self.direct, None)
        with self.lab.send(self.stream) as probe, self.lab.net.silence(self.direct):
            probe.wait_flowing()
            self.assertEqual({self.stream}, probe.crossing(self.lab.layout.cable("C", "B")))

    def test_a_moved_host_receives_on_its_new_port(self) -> None:
        host = self.lab.layout.host("B")
        port = self.lab.net.replug(host, self.lab.layout.switch("A"))
        self.addCleanup(self.lab.net.replug, host, host.switch)
        self.add_flow("A", f"ip,in_port=1,actions=output:{port.number}")
        self.lab.burst(self.stream).check_clean("after the move")


class AuditTest(RingTest):
    def audit(self) -> Audit:
        with Audit(self.lab) as audit:
            self.lab.burst(self.stream, count=10)
        return audit

    def test_clean_deliveries_are_counted_and_losses_found(self) -> None:
        self.assertEqual(10, self.audit().check_deliveries([self.stream], "healthy"))
        self.assertEqual([], self.audit().lost(self.stream, 0, 1 << 63))
        self.lab.net.wipe("B")
        self.lab.net.wait_noticed(self.lab.layout.switches)
        self.assertEqual(10, len(self.audit().lost(self.stream, 0, 1 << 63)))

    def test_each_misdelivery_is_named(self) -> None:
        for switch, flow, words in (
            ("C", "ip,in_port=2,actions=output:1", "not for it"),
            ("C", FLOWS["s3"], "2 times"),
            ("B", "ip,actions=dec_ttl,output:1", "no host sent"),
        ):
            self.add_flow("A", "ip,in_port=1,actions=output:2,output:3")
            self.add_flow(switch, flow)
            self.assertRaisesRegex(CheckFailed, words, self.audit().check_deliveries, [self.stream], "wrong")


class AgreementTest(RingTest):
    def compare(self, copies_without_direct: int, flows: dict[str, str] = FLOWS, vlan: int | None = None) -> str:
        export = Path(self.enterContext(tempfile.TemporaryDirectory()))
        sample = {"ethSrc": "02:00:00:00:00:01", "ethDst": "02:00:00:00:00:02", "ethType": 0x800, "vlan": vlan}
        sample |= {"ipSrc": "10.0.0.1", "ipDst": "10.0.0.2", "protocol": 17, "dscp": 0, "srcPort": 9, "dstPort": 9}
        streams = [{"name": "d", "source": "h1", "receivers": ["h2"], "sample": sample}]
        scenarios = [
            {"name": name, "links": links, "switches": switches}
            | dict.fromkeys(("copies", "fullSize", "fragments"), {"d": {"h2": copies}})
            for name, links, switches, copies in (
                ("no failure", [], [], 1),
                ("link A-B", [0], [], copies_without_direct),
                ("switch B", [], ["s2"], 0),
            )
        ]
        (export / "network.json").write_text(json.dumps(RING | {"streams": streams, "linkMtu": 1500, "hostMtu": 1500}))
        (export / "expected.json").write_text(json.dumps({"scenarios": scenarios}))
        for switch in flows:
            (export / f"{switch}.flows").write_text(flows[switch])
            (export / f"{switch}.groups").write_text(GROUPS[switch])
        return agreement.compare(self.lab, export)

    def refused(self, message: str, vlan: int | None = None, **flows: str) -> None:
        self.assertRaisesRegex(CheckFailed, message, self.compare, 1, FLOWS | flows, vlan)

    def test_a_true_prediction_passes(self) -> None:
        self.assertIn("2 of 2 small, 2 of 2 full-size with TTL 1, 2 of 2 fragmented", self.compare(1))

    def test_an_unexpected_delivery_fails(self) -> None:
        self.assertRaisesRegex(CheckFailed, "link A-B: d, small, at h2: .* says 0, .* delivered 1", self.compare, 0)

    def test_a_missing_delivery_fails(self) -> None:
        self.refused("says 1, .* delivered 0", s3="")

    def test_a_label_on_the_detour_fails_large_packets_only(self) -> None:
        push, pop = "ip,actions=push_mpls:0x8847,output:3", "mpls,actions=pop_mpls:0x0800,output:1"
        self.refused("^2 disagreements\n.*full-size.*\n.*fragmented", s3=push, s2=f"{pop}\n{FLOWS['s2']}")

    def test_a_match_on_a_port_fails_fragments_only(self) -> None:
        self.refused("^2 disagreements(\n.*fragmented.*){2}", s1="udp,udp_dst=9,in_port=1,actions=group:1")

    def test_a_changed_address_fails(self) -> None:
        self.refused("at h2 with changed bytes", s2="ip,actions=mod_dl_src:02:b5:00:00:00:01,output:1")

    def test_a_copy_at_another_host_fails(self) -> None:
        self.refused("at h3: the verifier says 0", s3="ip,in_port=2,actions=output:3,output:1")

    def test_vlan_0_is_also_sent_untagged(self) -> None:
        self.refused(r"d \(untagged\), small", vlan=0, s1="ip,dl_vlan=0,in_port=1,actions=group:1")
