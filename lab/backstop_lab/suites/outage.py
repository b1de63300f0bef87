"""The outage benchmark: every scheme, ONOS's intents and bare failover groups, in turns on the same switches.

It reports the timing targets, and fails only if one of Backstop's streams does not recover or is misdelivered.
"""

import itertools
import math
import random
from contextlib import ExitStack, contextmanager
from typing import Iterator

from .. import CheckFailed, Lab, LabError, Needs, check, product
from ..benchmark import contenders, output, plot, profile, results
from ..benchmark.contenders import FLOOR, PROTECTED_INTENT, SCHEMES, Contender, Intent
from ..benchmark.failover import FailoverTest
from ..benchmark.matrix import apply_settings, chosen, failures_by_count
from ..benchmark.results import Case, Sample

IN_ALL = False
# Not the ovs driver: with it ONOS registers label ranges at each port change, and that work would slow the intents.
NEEDS = Needs(apps=list(SCHEMES), network=product.LAB / "networks" / "outage.json", stock_jvm=True)

_BACKGROUND_RATE = 0.5
"""Packets a second on each stream that is not timed: enough to keep it in the switches' caches of flows."""
_SILENT_SHARE = 10
"""A silent failure lasts some ten seconds, so a case has one for every ten of another kind."""


def run(lab: Lab) -> None:
    if lab.options.file:
        raise LabError("the outage benchmark has a network of its own: leave out the file")
    names = _turns(lab)
    benchmark = Benchmark(lab, failures_by_count(lab, in_full=20))
    # None of these acts before a stream has recovered; they only shorten the wait for the next failure.
    lab.configure(holdDownMs=50, drainMs=50, replanDelayMs=5000)
    apply_settings(lab)
    try:
        for (delay, _), together in itertools.groupby(benchmark.cases, lambda case: (case.delay_ms, case.streams)):
            cases = list(together)
            lab.controller.set_delay(delay)
            lab.controller.wait_topology()
            for name in names:
                benchmark.take_turn(name, cases)
    finally:
        lab.figure("\n\n".join([*benchmark.text(), output.conditions(lab)]))
        benchmark.draw()
    check(not benchmark.faults, "; ".join(benchmark.faults))
    for sample in benchmark.samples:
        if sample.contender in SCHEMES:
            check(math.isfinite(sample.outage_ms), f"{sample.contender} did not recover when {sample.failed} failed")
            check(not sample.misdelivered, f"{sample.contender} misdelivered packets when {sample.failed} failed")


def _turns(lab: Lab) -> list[str]:
    """The floor goes before the schemes and again after them, so that a drift of the machine favours neither."""
    absent = [name for name in SCHEMES if not any(app.is_called(name) for app in lab.controller.apps)]
    wanted = chosen(lab, [name for name in contenders.NAMES if name not in absent])
    if not lab.full and not lab.options.scheme:
        wanted.remove(PROTECTED_INTENT)  # Half of its link failures last until the timeout.
    turns = [name for name in contenders.NAMES if name in wanted]
    schemes = sum(name in SCHEMES for name in turns)
    if FLOOR in turns and schemes:
        turns.insert(1 + schemes, FLOOR)
    return turns


class Benchmark:
    """Collects the samples of a run, and rewrites the files after each case, so that a run cut short leaves them."""

    def __init__(self, lab: Lab, failures: dict[int, int]) -> None:
        self.samples: list[Sample] = []
        self.faults: list[str] = []
        self._lab = lab
        self._failures = failures
        self._folder = output.results_folder(lab)
        self._sizes: dict[tuple[str, int], tuple[int, int]] = {}
        self._links: dict[str, int] = {}
        self._notes: list[str] = []
        self._draw = random.Random(lab.options.seed)
        kinds = lab.options.kinds or ["link", "switch", *(["silent"] if lab.full else [])]
        combinations = itertools.product(lab.options.delays or [0, 20], failures, kinds)
        every = [Case(kind, delay, count) for delay, count, kind in combinations]
        near_first = [case for case in every if case.differences(every[0]) <= 1]
        self.cases = every if lab.full else near_first
        self._columns = sorted(near_first, key=lambda case: (case.delay_ms != every[0].delay_ms, case.kind != kinds[0]))

    def take_turn(self, name: str, cases: list[Case]) -> None:
        """Installs a contender alone, measures cases that differ only in what fails, and removes it."""
        # The floor's two groups are all that it has, and they act on the carrier alone.
        cases = [case for case in cases if (name, case.kind) != (FLOOR, "silent")]
        if not cases:
            return
        contender = contenders.contender(self._lab, name, cases[0].streams)
        with self._attempt(contender, f"installing {cases[0].streams} streams"):
            self._install(contender)
            self._run_cases(contender, cases)
        self._lab.intents.wait_graph()  # After a silent failure ONOS needs seconds to find the link again.
        contender.remove()

    def text(self) -> list[str]:
        """Every row, where the controller's time goes, what was given up, and last the short table."""
        rows = results.summarise(self.samples, self._sizes)
        summary = results.summary(rows, self._columns, self._links)
        return [results.table(rows), *profile.tables(rows, self.samples), *self._notes, summary]

    def draw(self) -> None:
        """Plots the base case for each number of streams, or with --full every case. The plotter takes a processor."""
        base = self.cases[0]
        shown = [s for s in self.samples if self._lab.full or s.case._replace(streams=base.streams) == base]
        if rows := results.summarise(shown, self._sizes):
            (self._folder / "outage.svg").write_text(plot.svg(rows))

    def _save(self) -> None:
        rows = results.summarise(self.samples, self._sizes)
        results.write_files(self._folder, rows, self.samples)
        (self._folder / "outage.md").write_text("\n\n".join(self.text()) + "\n")

    @contextmanager
    def _attempt(self, contender: Contender, step: str) -> Iterator[None]:
        """Lets a long run outlive one bad step. With an intent that is a result; otherwise it fails the run later."""
        self._lab.say(f"{contender.name}: {step}")
        try:
            yield
        except CheckFailed as error:
            self._notes.append(f"Given up ({contender.name}; {step}): {error}")
            self._lab.say(self._notes[-1])
            if not isinstance(contender, Intent):
                self.faults.append(self._notes[-1])
        finally:
            self._save()

    def _run_cases(self, contender: Contender, cases: list[Case]) -> None:
        test = FailoverTest(self._lab, contender, self._draw)
        if contender.name not in self._links:
            self._links[contender.name] = test.links_used()
        with ExitStack() as stack:
            if len(contender.streams) > 1:
                background = stack.enter_context(self._lab.send(*contender.streams, rate=_BACKGROUND_RATE))
                background.wait_flowing()
            # Not recorded: the first recovery loads classes, and takes an intent ten times as long as the next.
            list(test.measure(cases[0]._replace(kind="link"), 1))
            for case in cases:
                failures = math.ceil(self._failures[case.streams] / (_SILENT_SHARE if case.kind == "silent" else 1))
                with self._attempt(contender, f"{failures} {case.kind} failures, {case.delay_ms} ms to the controller"):
                    for sample in test.measure(case, failures):
                        self.samples.append(sample)

    def _install(self, contender: Contender) -> None:
        before = contenders.table_sizes(self._lab)
        contender.install()
        after = contenders.table_sizes(self._lab)
        self._sizes.setdefault((contender.name, len(contender.streams)), (after[0] - before[0], after[1] - before[1]))
