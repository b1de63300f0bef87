"""From timed failures to a table and CSV files."""

import math
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Mapping, NamedTuple, Sequence

from ..traffic.report import Report
from .contenders import FLOOR, INTENT, NAMES, SCHEMES, TREE_INTENT, TREES, carries_groups
from .control_channel import Split
from .output import markdown, write_csv

_MOST_OF_FLOOR = 1.25
_MOST_OF_INTENT = 0.2
_MOST_OF_INTENT_FOR_TREES = 0.5


class Case(NamedTuple):
    """What fails, how far away the controller is, and how many streams the contender carries."""

    kind: str
    delay_ms: int
    streams: int

    def differences(self, base: "Case") -> int:
        return sum(own != other for own, other in zip(self, base))

    def beside(self, base: "Case") -> str:
        """A short name that says how it differs from the base case."""
        if self.kind != base.kind:
            return self.kind
        if self.delay_ms != base.delay_ms:
            return f"{self.delay_ms} ms away"
        return f"{self.streams} stream{'s' if self.streams > 1 else ''}"


class Sample(NamedTuple):
    """One stream through one failure."""

    case: Case
    contender: str
    failed: str
    outage_ms: float
    """Infinite if the stream never came back."""
    lost: int
    duplicated: int
    reordered: int
    misdelivered: int
    report_ms: float | None = None
    controller_ms: float | None = None
    """The parts of a `Split`, if the controller ended the outage."""

    def with_split(self, split: Split | None) -> "Sample":
        return self._replace(report_ms=split.report_ms, controller_ms=split.controller_ms) if split else self

    @staticmethod
    def of(case: Case, contender: str, failed: str, report: Report, recovered: bool) -> "Sample":
        """Takes the receiver that fared worst, so that a group's losses compare with a demand's."""
        lost = max(reception.lost for reception in report.receptions)
        outage = report.gap_ms if recovered else math.inf
        misdelivered = report.strays.total() + report.altered.total()
        return Sample(case, contender, failed, outage, lost, report.duplicated, report.reordered, misdelivered)


@dataclass(frozen=True)
class Row:
    """One contender in one case."""

    case: Case
    contender: str
    failures: int
    median_ms: float
    p95_ms: float
    lost: float
    """Per failure, on average."""
    duplicated: int
    rules: int
    groups: int
    of_floor: float | None
    of_intent: float | None

    @property
    def verdict(self) -> str:
        """Whether a scheme's median meets its targets; empty if it has none, or they were not measured."""
        if self.contender == TREES:
            limits = {"intent": (self.of_intent, _MOST_OF_INTENT_FOR_TREES)}
        elif self.contender in SCHEMES:
            limits = {"floor": (self.of_floor, _MOST_OF_FLOOR), "intent": (self.of_intent, _MOST_OF_INTENT)}
        else:
            return ""
        missed = [name for name, (ratio, most) in limits.items() if ratio is not None and not ratio <= most]
        if missed:
            return f"missed: {', '.join(missed)}"
        return "" if any(ratio is None for ratio, _ in limits.values()) else "met"


def percentile(values: Iterable[float], percent: int) -> float:
    """By nearest rank, so it is always a value that was measured."""
    ordered = sorted(values)
    return ordered[math.ceil(len(ordered) * percent / 100) - 1]


def summarise(samples: Iterable[Sample], sizes: Mapping[tuple[str, int], tuple[int, int]]) -> list[Row]:
    """`sizes` has the rules and groups of each contender at each number of streams."""
    grouped: dict[tuple[Case, str], list[Sample]] = {}
    for sample in sorted(samples, key=lambda sample: (sample.case, NAMES.index(sample.contender))):
        grouped.setdefault((sample.case, sample.contender), []).append(sample)
    medians = {key: statistics.median(sample.outage_ms for sample in found) for key, found in grouped.items()}

    def ratio(case: Case, name: str, other: str) -> float | None:
        base = medians.get((case, other), math.inf)
        return medians[case, name] / base if 0 < base < math.inf else None

    return [
        Row(
            case,
            name,
            len(found),
            medians[case, name],
            percentile((sample.outage_ms for sample in found), 95),
            statistics.mean(sample.lost for sample in found),
            sum(sample.duplicated for sample in found),
            *sizes[name, case.streams],
            of_floor=ratio(case, name, FLOOR),
            of_intent=ratio(case, name, TREE_INTENT if carries_groups(name) else INTENT),
        )
        for (case, name), found in grouped.items()
    ]


_HEADINGS = (
    *("failure", "delay ms", "streams", "contender", "n", "median ms", "p95 ms"),
    *("lost", "dup", "rules", "groups", "x floor", "x intent", "target"),
)


def _cells(row: Row) -> list[str]:
    times = (f"{value:.1f}" if math.isfinite(value) else "never" for value in (row.median_ms, row.p95_ms))
    ratios = ("" if ratio is None else f"{ratio:.2f}" for ratio in (row.of_floor, row.of_intent))
    counts = (f"{row.lost:.1f}", row.duplicated, row.rules, row.groups)
    return [str(cell) for cell in (*row.case, row.contender, row.failures, *times, *counts, *ratios, row.verdict)]


def table(rows: Sequence[Row]) -> str:
    """Every row, with every column."""
    return markdown(_HEADINGS, map(_cells, rows))


def summary(rows: Sequence[Row], cases: Sequence[Case], links: Mapping[str, int]) -> str:
    """The short table: each contender's medians, what it loses in the first case, and the links that a stream loads."""
    found = {(row.contender, row.case): row for row in rows}
    lines = []
    for name in NAMES:
        if first := found.get((name, cases[0])):
            medians = [_median(found.get((name, case))) for case in cases]
            lines.append([name, *medians, f"{first.lost:.0f}", str(links.get(name, ""))])
    return markdown(["contender", *(case.beside(cases[0]) for case in cases), "lost", "bandwidth"], lines)


def _median(row: Row | None) -> str:
    if row is None:
        return ""
    if math.isinf(row.median_ms):
        return "never"
    time = f"{row.median_ms:.{1 if row.median_ms < 100 else 0}f}"
    return time if row.of_floor is None or not _in_switches(row.contender) else f"{time} ({row.of_floor:.2f})"


def _in_switches(name: str) -> bool:
    return name in SCHEMES and name != TREES


def write_files(folder: Path, rows: Sequence[Row], samples: Sequence[Sample]) -> None:
    """Writes the table as outage.csv, and every timed failure as outage-samples.csv."""
    write_csv(folder / "outage.csv", _HEADINGS, map(_cells, rows))
    lines = ([*sample.case, *sample[1:]] for sample in samples)
    write_csv(folder / "outage-samples.csv", [*Case._fields, *Sample._fields[1:]], lines)
