"""The outage plot: a panel for each kind of failure and delay, on one logarithmic scale."""

import math
from typing import Iterator, Sequence

from .contenders import FLOOR, NAMES, SCHEMES
from .results import Row

_LABELS, _PANEL, _GAP, _TOP, _HEADING, _AXIS, _STEP = 190, 330, 30, 58, 24, 30, 9
_SHAPES = ("M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", "M-3.5 -3.5h7v7h-7z", "M0 -4.5l4.5 8h-9z", "M0 -5l5 5l-5 5l-5 -5z")
_INK, _GRID, _SCHEME, _INTENT = "#333333", "#dddddd", "#0072b2", "#d55e00"


class _Plot:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.kinds = sorted({row.case.kind for row in rows})
        self.delays = sorted({row.case.delay_ms for row in rows})
        self.counts = sorted({row.case.streams for row in rows})
        self.names = [name for name in NAMES if any(row.contender == name for row in rows)]
        times = [time for row in rows for time in (row.median_ms, row.p95_ms) if math.isfinite(time)]
        self.decades = math.ceil(math.log10(max([10, *times])))
        self.band = _STEP * (len(self.counts) + 1)
        self.height = _HEADING + self.band * len(self.names) + _AXIS

    def x(self, milliseconds: float) -> float:
        return round(_PANEL * min(1, math.log10(max(milliseconds, 1)) / self.decades), 1)

    def mark(self, streams: int, x: float, y: float, colour: str) -> str:
        shape = _SHAPES[self.counts.index(streams) % len(_SHAPES)]
        return f'<path d="{shape}" transform="translate({x} {y})" fill="{colour}"/>'

    def legend(self) -> Iterator[str]:
        yield '<text x="10" y="20" font-weight="bold">Outage in ms: median (mark) to 95th percentile (line)</text>'
        for index, count in enumerate(self.counts):
            yield self.mark(count, 15 + 110 * index, 38, _INK)
            yield f'<text x="{25 + 110 * index}" y="42">{count} stream{"s" if count > 1 else ""}</text>'

    def panel(self, kind: str, delay: int) -> Iterator[str]:
        bottom = self.height - _AXIS
        yield f'<text y="14" font-weight="bold">{kind.capitalize()} failure, {delay} ms to the controller</text>'
        for decade in range(self.decades + 1):
            yield f'<path d="M{self.x(10**decade)} {_HEADING}V{bottom}" stroke="{_GRID}"/>'
            yield f'<text x="{self.x(10**decade)}" y="{bottom + 14}" text-anchor="middle">{10**decade}</text>'
        for index, name in enumerate(self.names):
            top = _HEADING + self.band * index
            yield f'<path d="M0 {top + self.band}H{_PANEL}" stroke="{_GRID}"/>'
            if delay == self.delays[0]:
                yield f'<text x="-10" y="{top + self.band / 2 + 4}" text-anchor="end">{name}</text>'
        for row in self.rows:
            if (row.case.kind, row.case.delay_ms) == (kind, delay):
                yield from self.result(row)

    def result(self, row: Row) -> Iterator[str]:
        y = _HEADING + self.band * self.names.index(row.contender) + _STEP * (self.counts.index(row.case.streams) + 1)
        colour = _INK if row.contender == FLOOR else _SCHEME if row.contender in SCHEMES else _INTENT
        if math.isinf(row.median_ms):
            yield f'<text x="{_PANEL}" y="{y + 3}" text-anchor="end" font-size="9" fill="{colour}">never</text>'
            return
        yield f'<path d="M{self.x(row.median_ms)} {y}H{self.x(row.p95_ms)}" stroke="{colour}" stroke-width="1.5"/>'
        yield self.mark(row.case.streams, self.x(row.median_ms), y, colour)


def svg(rows: Sequence[Row]) -> str:
    """The whole figure."""
    plot = _Plot(rows)
    width = _LABELS + (_PANEL + _GAP) * len(plot.delays)
    height = _TOP + plot.height * len(plot.kinds)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="sans-serif" font-size="12" fill="{_INK}">',
        "<title>Outage by contender</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *plot.legend(),
    ]
    for line, kind in enumerate(plot.kinds):
        for column, delay in enumerate(plot.delays):
            corner = f"{_LABELS + (_PANEL + _GAP) * column} {_TOP + plot.height * line}"
            parts += [f'<g transform="translate({corner})">', *plot.panel(kind, delay), "</g>"]
    return "\n".join([*parts, "</svg>", ""])
