"""The lab's instruments, against real Open vSwitch with rules whose effect is known."""

import json
import tempfile
from dataclasses import replace
from pathlib import Path

from backstop_lab import CheckFailed
from backstop_lab.suites import agreement

from .support import FLOWS, GROUPS, RING, RingTest


class ProbeTest(RingTest):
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
            report = self.lab.burst(self.stream, count=10)
            self.assertEqual((10, 10), (report.lost, report.tagged.total()), push)

    def test_a_streams_own_vlan_must_arrive(self) -> None:
        tagged = replace(self.stream, vlan=7)
        self.lab.burst(tagged, count=10).check_clean("with its tag")
        self.add_flow("B", "priority=40000,dl_vlan=7,actions=pop_vlan,output:1")
        self.assertEqual(10, self.lab.burst(tagged, count=10).tagged.total())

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


class AgreementTest(RingTest):
    def compare(self, copies_without_direct: int, flows: dict[str, str] = FLOWS) -> str:
        export = Path(self.enterContext(tempfile.TemporaryDirectory()))
        streams = [{"name": "d", "source": "h1", "destination": "10.0.0.2", "receivers": ["h2"]}]
        scenarios = [
            {"name": "no failure", "links": [], "switches": [], "copies": {"d": {"h2": 1}}},
            {"name": "link A-B", "links": [0], "switches": [], "copies": {"d": {"h2": copies_without_direct}}},
            {"name": "switch B", "links": [], "switches": ["s2"], "copies": {}},
        ]
        (export / "network.json").write_text(json.dumps(RING | {"streams": streams}))
        (export / "expected.json").write_text(json.dumps({"scenarios": scenarios}))
        for switch in flows:
            (export / f"{switch}.flows").write_text(flows[switch])
            (export / f"{switch}.groups").write_text(GROUPS[switch])
        return agreement.compare(self.lab, export)

    def test_a_true_prediction_passes(self) -> None:
        self.assertIn("3 scenarios, 2 deliveries", self.compare(1))

    def test_an_unexpected_delivery_fails(self) -> None:
        self.assertRaisesRegex(CheckFailed, "link A-B: d at h2: the verifier says 0, .* delivered 1", self.compare, 0)

    def test_a_missing_delivery_fails(self) -> None:
        self.assertRaisesRegex(CheckFailed, "says 1, .* delivered 0", self.compare, 1, FLOWS | {"s3": ""})
