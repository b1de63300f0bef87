"""The arithmetic behind every figure."""

import math
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from backstop_lab.benchmark import plot, results
from backstop_lab.benchmark.results import Case, Sample
from backstop_lab.traffic.report import tally

MS = 1_000_000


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
        results.write_csv(folder, rows, self.samples)
        self.assertIn("link,0,1,intent,1,60.0,60.0", (folder / "outage.csv").read_text())
