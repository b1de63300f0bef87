"""The outage benchmark: every scheme beside ONOS's intents and bare failover groups, in one run.

It reports the timing targets, and fails only if one of Backstop's streams does not recover or is misdelivered.
"""

import itertools
import math
import os
import random
from contextlib import ExitStack, contextmanager
from typing import Iterator, NamedTuple

from .. import CheckFailed, Lab, LabError, Needs, check, product
from ..benchmark import contenders, plot, profile, results
from ..benchmark.contenders import Contender, Intent
from ..benchmark.failover import FailoverTest
from ..benchmark.matrix import apply_settings, chosen, failures_by_count
from ..benchmark.results import Case, Sample

IN_ALL = False
# Not the ovs driver: with it ONOS registers label ranges at each port change, and that work would slow the intents.
NEEDS = Needs(network=product.LAB / "networks" / "outage.json", stock_jvm=True)

_BACKGROUND_RATE = 0.5
"""Packets a second on each stream that is not timed: enough to keep it in the switches' caches of flows."""


class Matrix(NamedTuple):
    names: list[str]
    failures: dict[int, int]
    """How many in each case, by the number of streams."""
    delays: list[int]
    kinds: list[str]


def run(lab: Lab) -> None:
    matrix = _matrix(lab)
    try:
        lab.options.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LabError(f"cannot make {lab.options.out} ({error.strerror}): choose another --out") from None
    if not contenders.SCHEMES.keys().isdisjoint(matrix.names):
        # None of these acts before a stream has recovered; they only shorten the wait for the next failure.
        lab.configure(holdDownMs=50, drainMs=50, replanDelayMs=5000)
    apply_settings(lab)
    benchmark = Benchmark(lab, matrix)
    try:
        for count, delay in itertools.product(matrix.failures, matrix.delays):
            lab.controller.set_delay(delay)
            lab.controller.wait_topology()
            for together in contenders.measured_together(lab, matrix.names, count):
                benchmark.run_together(together, count, delay)
    finally:
        benchmark.publish()
    check(not benchmark.faults, "; ".join(benchmark.faults))
    for sample in benchmark.samples:
        if sample.contender in contenders.SCHEMES:
            check(math.isfinite(sample.outage_ms), f"{sample.contender} did not recover when {sample.failed} failed")
            check(not sample.misdelivered, f"{sample.contender} misdelivered packets when {sample.failed} failed")


class Benchmark:
    """Collects the samples of a run."""

    def __init__(self, lab: Lab, matrix: Matrix) -> None:
        self.samples: list[Sample] = []
        self.faults: list[str] = []
        self._lab = lab
        self._matrix = matrix
        self._sizes: dict[tuple[str, int], tuple[int, int]] = {}
        self._links: dict[str, int] = {}
        self._notes: list[str] = []
        self._draw = random.Random(lab.options.seed)

    def run_together(self, together: list[Contender], count: int, delay: int) -> None:
        """Installs the contenders, measures each kind of failure, and removes them."""
        ready = []
        for contender in together:
            with self._attempt([contender], f"installing {count} streams"):
                self._install(contender, count)
                ready.append(contender)
            if contender not in ready:
                contender.remove()
        if ready:
            self._run_cases(ready, count, delay)
        for contender in reversed(ready):
            contender.remove()

    def save(self) -> None:
        """Writes the files, so that an interrupted run leaves what it had."""
        rows = results.summarise(self.samples, self._sizes)
        results.write_csv(self._lab.options.out, rows, self.samples)
        (self._lab.options.out / "outage.md").write_text("\n\n".join(self._text()) + "\n")
        if rows:
            (self._lab.options.out / "outage.svg").write_text(plot.svg(rows))

    def publish(self) -> None:
        lab = self._lab
        self.save()
        lab.figure("\n\n".join(self._text()))
        lab.figure(
            f"Resolution {1000 / lab.options.rate:g} ms; {os.cpu_count()} cores at load {os.getloadavg()[0]:.1f}; "
            f"{lab.net.ovs.datapath} datapath. The table, every sample and the plot are in {lab.options.out}/."
        )

    def _text(self) -> list[str]:
        rows = results.summarise(self.samples, self._sizes)
        return [results.table(rows), results.bandwidth(self._links), *profile.tables(rows, self.samples), *self._notes]

    @contextmanager
    def _attempt(self, together: list[Contender], step: str) -> Iterator[None]:
        """Lets a long run outlive one bad step. With an intent that is a result; otherwise it fails the run later."""
        names = ", ".join(contender.name for contender in together)
        self._lab.say(f"{step}: {names}")
        try:
            yield
        except CheckFailed as error:
            self._notes.append(f"Given up ({names}; {step}): {error}")
            self._lab.say(self._notes[-1])
            if not isinstance(together[0], Intent):
                self.faults.append(self._notes[-1])

    def _run_cases(self, ready: list[Contender], count: int, delay: int) -> None:
        test = FailoverTest(self._lab, ready, self._draw)
        streams = [stream for contender in ready for stream in contender.streams]
        with self._attempt(ready, "counting the links in use"):
            self._links = test.links_used() | self._links
        with ExitStack() as stack:
            if count > 1:
                stack.enter_context(self._lab.send(*streams, rate=_BACKGROUND_RATE))
            # Not recorded: the first recovery loads classes, and takes an intent ten times as long as the next.
            with self._attempt(ready, "warming up"):
                test.measure(Case(self._matrix.kinds[0], delay, count), 1, [])
            for kind in self._matrix.kinds:
                with self._attempt(ready, f"{kind} failures, {count} streams, {delay} ms"):
                    test.measure(Case(kind, delay, count), self._matrix.failures[count], self.samples)
                self.save()

    def _install(self, contender: Contender, count: int) -> None:
        before = contenders.table_sizes(self._lab)
        contender.install()
        after = contenders.table_sizes(self._lab)
        self._sizes.setdefault((contender.name, count), (after[0] - before[0], after[1] - before[1]))


def _matrix(lab: Lab) -> Matrix:
    options = lab.options
    if options.file:
        raise LabError("the outage benchmark has a network of its own: leave out the file")
    absent = [name for name in contenders.SCHEMES if not any(app.is_called(name) for app in lab.controller.apps)]
    available = [name for name in contenders.NAMES if name not in absent]
    return Matrix(
        chosen(lab, available),
        failures_by_count(lab, in_full=20),
        options.delays or [0, 20],
        options.kinds or ["link", "switch", *(["silent"] if lab.full else [])],
    )
