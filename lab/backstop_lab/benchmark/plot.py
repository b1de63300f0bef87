"""The benchmarks' charts as SVG. `./backstop plot` draws them, so they look like those of the experiments."""

import csv
import math
import tempfile
from typing import Iterable, Sequence

from .. import product
from .results import Row


def lines(title: str, headings: Sequence[str], points: Iterable[Sequence[object]]) -> str:
    """A curve for each series. A point is a series, x and y, and the three headings name these."""
    return _draw(title, headings, points)


def bars(title: str, headings: Sequence[str], values: Iterable[Sequence[object]]) -> str:
    """A bar for each series in each category. A value is a series, a category and a height."""
    return _draw(title, headings, values, "--bars")


def svg(rows: Sequence[Row]) -> str:
    """The outage plot: a panel for each kind of failure and delay, with a bar for each contender."""
    headings = ("contender", "streams", "median outage in ms, and up to the 95th percentile", "upTo", "panel")
    bars = (
        (
            row.contender,
            row.case.streams,
            row.median_ms if math.isfinite(row.median_ms) else "never",
            row.p95_ms if math.isfinite(row.p95_ms) else "",
            f"{row.case.kind.capitalize()} failure, {row.case.delay_ms} ms to the controller",
        )
        for row in rows
    )
    return _draw("Outage by contender", headings, bars, "--bars", "--log-y")


def _draw(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]], *options: str) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".csv", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headings, *rows])
        file.flush()
        return product.backstop("plot", file.name, f"--title={title}", *options)
