"""A benchmark: how long streams are unprotected after a link failure, under this build and under release 1.0.0."""

import random
import re
from contextlib import contextmanager
from statistics import median
from typing import Any, Iterator, NamedTuple, Sequence

from .. import Cable, Lab, Stream, product, wait_until
from ..benchmark import output, plot
from ..benchmark.contenders import SCHEMES, SINGLE_COPY
from ..benchmark.matrix import ON_NSFNET, apply_settings, chosen, failures_by_count
from ..lab import CORE
from ..onos import apps

IN_ALL = False
NEEDS = ON_NSFNET

THIS_BUILD, RELEASE = "this build", "1.0.0"
_HEADINGS = ("scheme", "streams", "ms", "1.0.0 ms", "ratio", "rules written", "1.0.0 rules written")
_RATE = 100


class Sample(NamedTuple):
    scheme: str
    streams: int
    build: str
    failed: str
    unprotected_ms: float
    delay_ms: int
    written: int

    @property
    def work_ms(self) -> float:
        """A plan that was ready within the delay has not waited for it, so nothing is taken off."""
        return self.unprotected_ms - (self.delay_ms if self.unprotected_ms > self.delay_ms else 0)


def run(lab: Lab) -> None:
    schemes = chosen(lab, SINGLE_COPY)
    counts = failures_by_count(lab, in_full=10)
    release = product.first_release()
    benchmark = Benchmark(lab, schemes, counts)
    try:
        apply_settings(lab)
        benchmark.measure(THIS_BUILD)
        if release:
            # Second, so that it is the release that finds ONOS's own code warm.
            with _instead(lab, apps.select(release, [*schemes, "org.backstop.cli"])):
                benchmark.measure(RELEASE)
        else:
            lab.figure("Skipped: the comparison with 1.0.0 needs a checkout with git's history")
    finally:
        lab.figure(f"{table(benchmark.samples)}\n\n{output.conditions(lab)}")
        benchmark.draw()


def table(samples: Sequence[Sample]) -> str:
    """The medians of the time less replanDelayMs, and of the rules that the new plan wrote."""
    lines = []
    for scheme, count in dict.fromkeys((sample.scheme, sample.streams) for sample in samples):
        builds = [[s for s in samples if s[:3] == (scheme, count, build)] for build in (THIS_BUILD, RELEASE)]
        times = [median(sample.work_ms for sample in found) if found else None for found in builds]
        written = [median(sample.written for sample in found) if found else None for found in builds]
        ratio = f"{times[0] / times[1]:.2f}" if times[0] and times[1] else ""
        lines.append([scheme, str(count), *map(_whole, times), ratio, *map(_whole, written)])
    return output.markdown(_HEADINGS, lines)


def _whole(value: float | None) -> str:
    return "" if value is None else f"{value:.0f}"


@contextmanager
def _instead(lab: Lab, others: list[apps.App]) -> Iterator[None]:
    own = list(lab.controller.apps)
    lab.say(f"installing release {RELEASE}")
    lab.controller.replace(own, others)
    yield
    lab.say(f"installing {THIS_BUILD} again")
    lab.controller.replace(others, own)


class Benchmark:
    """Gives each build the same streams and failures, and rewrites the files after each sample."""

    def __init__(self, lab: Lab, schemes: list[str], counts: dict[int, int]) -> None:
        self.samples: list[Sample] = []
        self._lab = lab
        self._schemes = schemes
        self._counts = counts
        self._folder = output.results_folder(lab)
        self._failures: dict[tuple[str, int], list[tuple[Stream, Cable]]] = {}

    def measure(self, build: str) -> None:
        self._lab.configure(holdDownMs=50)  # It acts only after the repair.
        for count in self._counts:
            for scheme in self._schemes:
                self._lab.say(f"{build}, {count} streams: {scheme}")
                self._case(build, scheme, count)

    def draw(self) -> None:
        """Plots the medians for the largest number of streams that was measured."""
        if not self.samples:
            return
        most = max(sample.streams for sample in self.samples)
        times: dict[tuple[str, str], list[float]] = {}
        for sample in self.samples:
            if sample.streams == most:
                times.setdefault((sample.build, sample.scheme), []).append(sample.work_ms)
        axes = ("build", "scheme", "median ms, less replanDelayMs")
        values = [(*key, median(found)) for key, found in times.items()]
        chart = plot.bars(f"Time unprotected with {most} streams", axes, values)
        (self._folder / "reprotection.svg").write_text(chart)

    def _case(self, build: str, scheme: str, count: int) -> None:
        lab = self._lab
        delay_ms = int(lab.onos.rest.get(f"configuration/{CORE}")[CORE]["replanDelayMs"])
        size = lab.net.host_mtu - (product.FIRST_RELEASE_LABEL_BYTES if build == RELEASE else 0)
        draw = random.Random(lab.options.seed)
        streams = [_stream(lab, scheme, number, draw) for number in range(count)]
        lab.declare(*streams)
        lab.settle()
        if (scheme, count) not in self._failures:
            hit = draw.choices(streams, k=1 + self._counts[count])
            self._failures[scheme, count] = [(stream, draw.choice(lab.route(stream))) for stream in hit]
        for turn, (stream, cable) in enumerate(self._failures[scheme, count]):
            millis, written = _one_failure(lab, scheme, stream, cable, size)
            lab.say(f"{cable}: {millis:.0f} ms, {written} rules written")
            if turn:  # The first loads classes.
                self.samples.append(Sample(scheme, count, build, str(cable), millis, delay_ms, written))
                output.write_csv(self._folder / "reprotection-samples.csv", Sample._fields, self.samples)
                (self._folder / "reprotection.md").write_text(table(self.samples) + "\n")
        lab.withdraw()
        lab.settle()


def _stream(lab: Lab, scheme: str, number: int, draw: random.Random) -> Stream:
    hosts = lab.layout.hosts
    source, *receivers = draw.sample(hosts, 1 + max(1, len(hosts) // 3))
    if SCHEMES[scheme]:
        return lab.group(f"s{number}", f"239.1.{number // 250}.{number % 250 + 1}", source, receivers, scheme=scheme)
    return lab.demand(f"s{number}", source, receivers[0], 10000 + number, scheme=scheme)


def _one_failure(lab: Lab, scheme: str, stream: Stream, cable: Cable, size: int) -> tuple[float, int]:
    """Fails a link under the stream. Gives the time that Backstop logged, and the rules that the new plan wrote."""
    since = lab.onos.json("backstop-events --last 1")[0]
    with lab.send(stream, rate=_RATE, size=size) as probe:
        lab.outage(probe, cable).check_clean(f"{scheme}: {cable} failed", allow_loss=True)

    def reprotected() -> list[dict[str, Any]]:
        events = lab.onos.json("backstop-events --last 50")
        return [e for e in events[events.index(since) :] if (e["type"], e["subject"]) == ("REPROTECTED", scheme)]

    # Asking for the status of every stream would take a processor from the work that is being timed.
    logged = wait_until(reprotected, f"{scheme} to install a new plan after {cable} failed", every=0.3)[0]
    lab.net.repair()
    lab.settle()
    return logged["millis"], int(re.findall(r"\d+", logged["detail"])[-1])
