"""Where the time goes when the controller ends an outage."""

import math
from statistics import median
from typing import Iterator, Sequence

from .output import markdown
from .results import Row, Sample

_HEADINGS = ("failure", "delay ms", "streams", "contender", "report ms", "controller ms", "apply ms", "least x intent")


def tables(rows: Sequence[Row], samples: Sequence[Sample]) -> list[str]:
    """The table of medians, if any contender recovered through the controller."""
    cells = list(_cells(rows, samples))
    return [markdown(_HEADINGS, cells)] if cells else []


def _cells(rows: Sequence[Row], samples: Sequence[Sample]) -> Iterator[list[str]]:
    for row in rows:
        parts = [
            (s.report_ms, s.controller_ms, s.outage_ms - s.report_ms - s.controller_ms)
            for s in samples
            if (s.case, s.contender) == (row.case, row.contender) and math.isfinite(s.outage_ms)
            if s.report_ms is not None and s.controller_ms is not None
        ]
        if 2 * len(parts) > row.failures:
            # What would be left of the ratio with a controller that takes no time at all.
            outside = median(report + applied for report, _, applied in parts)
            least = "" if row.of_intent is None else f"{row.of_intent * outside / row.median_ms:.2f}"
            yield [*map(str, row.case), row.contender, *(f"{median(part):.1f}" for part in zip(*parts)), least]
