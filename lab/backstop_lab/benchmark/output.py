"""The folder, the tables and the CSV files in which every benchmark leaves its results."""

import csv
import os
from pathlib import Path
from typing import Iterable, Sequence

from ..checks import LabError
from ..lab import Lab

_TEXT_COLUMNS = ("failure", "contender", "scheme", "step", "target")


def results_folder(lab: Lab) -> Path:
    """The folder of --out, made if need be."""
    try:
        lab.options.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LabError(f"cannot make {lab.options.out} ({error.strerror}): choose another --out") from None
    return lab.options.out


def conditions(lab: Lab) -> str:
    """What a reader of timings must know about the run, and where its files are."""
    machine = f"{os.cpu_count()} cores at load {os.getloadavg()[0]:.1f}; {lab.net.ovs.datapath} datapath"
    return f"{machine}. The files are in {lab.options.out}/."


def markdown(headings: Sequence[str], cells: Iterable[Sequence[str]]) -> str:
    """A table that reads as plain text and as Markdown."""
    lines = [headings, *cells]
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    left = [heading in _TEXT_COLUMNS for heading in headings]
    lines.insert(1, ["-" * (width - 1) + ("-" if text else ":") for width, text in zip(widths, left)])
    padded = ([c.ljust(w) if text else c.rjust(w) for c, w, text in zip(line, widths, left)] for line in lines)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in padded)


def write_csv(file: Path, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with open(file, "w", newline="") as sink:
        csv.writer(sink).writerows([headings, *rows])
