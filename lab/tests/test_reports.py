"""The arithmetic behind every figure."""

import math
import struct
import tempfile
import unittest
from pathlib import Path
from unittest.mock import Mock
from xml.etree import ElementTree

from backstop_lab.benchmark import control_channel, plot, profile, results
from backstop_lab.benchmark.results import Case, Sample
from backstop_lab.layout import Host
from backstop_lab.suites import receive_rate, reprotection
from backstop_lab.traffic.report import tally
from backstop_lab.traffic.stream import Stream

MS = 1_000_000


def cells(table: str) -> list[list[str]]:
    headings, _, *lines = table.splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in (headings, *lines)]


class TallyTest(unittest.TestCase):
    def count(self, arrivals: list[tuple[int, int]], window: range) -> tuple[int, int, int, float]:
        return tally([n for n, _ in arrivals], [ms * MS for _, ms in arrivals], window, 0, 100 * MS)

    def test_loss_in_the_middle_is_the_gap(self) -> None:
        self.assertEqual((3, 0, 0, 9.0), self.count([(0, 1), (1, 2), (10, 11)], range(11)))

    def test_a_stream_that_never_comes_back_is_silent_until_the_end(self) -> None:
        self.assertEqual(98.0, self.count([(0, 1), (1, 2)], range(100))[3])
        self.assertEqual(100.0, self.count([], range(100))[3])

    def test_a_late_start_is_silent_from_the_beginning(self) -> None:
        self.assertEqual(40.0, self.count([(40, 40), (41, 41)], range(42))[3])

    def test_a_duplicate_is_not_reordering_and_does_not_shorten_a_gap(self) -> None:
        self.assertEqual((3, 1, 1, 10.0), self.count([(0, 0), (0, 5), (2, 10), (1, 11)], range(3)))

    def test_packets_outside_the_window_do_not_count(self) -> None:
        self.assertEqual((2, 0, 0, 1.0), self.count([(0, 0), (0, 1), (5, 50), (6, 51), (9, 99)], range(5, 7)))


class ResultsTest(unittest.TestCase):
    def rows(self, outages: dict[str, list[float]]) -> dict[str, results.Row]:
        case = Case("link", 0, 1)
        self.samples = [Sample(case, name, "A-B", ms, 1, 0, 0, 0) for name, times in outages.items() for ms in times]
        return {row.contender: row for row in results.summarise(self.samples, {(n, 1): (5, 2) for n in outages})}

    def test_groups_are_compared_with_the_multipoint_intent(self) -> None:
        rows = self.rows(
            {
                "failover-groups": [10],
                "intent": [100],
                "intent-multipoint": [50],
                "frr-multicast": [11, 12, 900],
                "detour-planning": [12],
                "disaster-resilience": [13],
                "multicast-recovery": [25],
            }
        )
        self.assertEqual((1.2, 0.24), (rows["frr-multicast"].of_floor, rows["frr-multicast"].of_intent))
        verdicts = [row.verdict for row in rows.values()]
        self.assertEqual(["", "missed: intent", "met", "missed: floor", "met", "", ""], verdicts)

    def test_no_verdict_without_the_comparison(self) -> None:
        self.assertEqual("", self.rows({"failover-groups": [10], "frr-multicast": [10]})["frr-multicast"].verdict)

    def test_the_95th_percentile_of_twenty_is_the_second_worst(self) -> None:
        self.assertEqual(19, results.percentile(range(20, 0, -1), 95))

    def test_a_stream_that_never_recovered_is_shown_as_such(self) -> None:
        rows = list(self.rows({"intent": [60], "intent-protected": [math.inf]}).values())
        self.assertIn("never", results.table(rows))
        self.assertIn("never", ElementTree.fromstring(plot.svg(rows)).itertext())
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        results.write_files(folder, rows, self.samples)
        self.assertIn("link,0,1,intent,1,60.0,60.0", (folder / "outage.csv").read_text())

    def test_the_profile_says_what_an_instant_controller_would_leave(self) -> None:
        self.rows({"intent-multipoint": [100], "multicast-recovery": [60], "frr-multicast": [10]})
        samples = [s.with_split(control_channel.Split(22, 15) if s.outage_ms == 60 else None) for s in self.samples]
        (table,) = profile.tables(results.summarise(samples, {(s.contender, 1): (5, 2) for s in samples}), samples)
        (line,) = table.splitlines()[2:]
        self.assertEqual("link 0 1 multicast-recovery 22.0 15.0 23.0 0.45".split(), line.replace("|", " ").split())

    def test_the_short_table_has_a_column_for_each_case_and_compares_with_that_cases_floor(self) -> None:
        cases = [Case("link", 0, 1), Case("link", 0, 500), Case("silent", 0, 1), Case("link", 20, 1)]
        outages: dict[str, list[float]] = {"failover-groups": [10, 20], "frr-multicast": [11, 30, 9400, math.inf]}
        samples = [Sample(c, n, "A-B", ms, 8, 0, 0, 0) for n in outages for c, ms in zip(cases, outages[n])]
        rows = results.summarise(samples, {(name, count): (5, 2) for name in outages for count in (1, 500)})
        self.assertEqual(
            [
                ["contender", "1 stream", "500 streams", "silent", "20 ms away", "lost", "bandwidth"],
                ["failover-groups", "10.0", "20.0", "", "", "8", "2"],
                ["frr-multicast", "11.0 (1.10)", "30.0 (1.50)", "9400", "never", "8", "3"],
            ],
            cells(results.summary(rows, cases, {"failover-groups": 2, "frr-multicast": 3})),
        )


class ReprotectionTest(unittest.TestCase):
    def row(self, times: dict[str, list[float]]) -> list[str]:
        samples = [reprotection.Sample("frr", 500, build, "A-B", ms, 200, 7) for build in times for ms in times[build]]
        return cells(reprotection.table(samples))[1][2:]

    def test_the_delay_is_taken_off_both_builds(self) -> None:
        row = self.row({reprotection.THIS_BUILD: [300, 400, 5000], reprotection.RELEASE: [1000]})
        self.assertEqual(["200", "800", "0.25", "7", "7"], row)

    def test_a_plan_that_did_not_wait_counts_whole_and_a_missing_release_gives_no_ratio(self) -> None:
        self.assertEqual(["150", "", "", "7", ""], self.row({reprotection.THIS_BUILD: [150]}))


class ReceiveRateTest(unittest.TestCase):
    def test_a_gap_begins_at_the_plots_time_of_failure(self) -> None:
        arrivals = [ms * MS for ms in range(2000) if not 1000 <= ms < 1025]
        self.assertEqual([12] * 30 + [0, 0, 6] + [12] * 27, receive_rate.rates(arrivals, 1000 * MS, 1500))


class ControlChannelTest(unittest.TestCase):
    PORT_STATUS = struct.pack("!BBH76x", 4, 12, 80)
    stream = Stream("pmu", Mock(Host), (), "239.1.0.7")

    def flow_mod(self, last_byte: int, command: int = 0) -> bytes:
        return struct.pack("!BBH21xB22x4B", 4, 14, 52, command, 239, 1, 0, last_byte)

    def split(self, *segments: tuple[int, int, bytes]) -> control_channel.Split | None:
        """Takes the time, the server's port and the payload of each TCP segment of an outage of 50 ms."""
        head = bytes(12) + struct.pack("!HB8xB10x", 0x800, 0x45, 6)
        frames = [(ms * MS, head + struct.pack("!HH8xB7x", 40000, port, 0x50) + data) for ms, port, data in segments]
        return control_channel.split(control_channel.messages(frames), self.stream, 0, 50)

    def test_it_ends_with_the_last_byte_of_the_streams_own_rule(self) -> None:
        own = self.flow_mod(7)
        found = self.split(
            (1, 6653, b"the end of an earlier message"),
            (2, 8181, self.PORT_STATUS),
            (3, 6653, self.PORT_STATUS * 2),
            (10, 6653, self.flow_mod(8) + own[:20]),
            (12, 6653, own[20:]),
            (20, 6653, self.flow_mod(8) + self.flow_mod(7, command=4)),
        )
        self.assertEqual((3, 9), found)

    def test_a_rule_after_the_recovery_is_not_its_cause(self) -> None:
        self.assertIsNone(self.split((3, 6653, self.PORT_STATUS), (80, 6653, self.flow_mod(7))))
