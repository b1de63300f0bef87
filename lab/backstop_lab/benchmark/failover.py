"""Times failures under the contenders that run together."""

import math
import random
from collections import Counter
from contextlib import ExitStack, suppress

from ..checks import CheckFailed, wait_until
from ..lab import Lab
from ..layout import Cable, Switch
from ..traffic.probe import Probe
from .contenders import NEAR, PROTECTED_INTENT, SIDES, SOURCE, Contender, Intent, Scheme
from .control_channel import OpenFlowCapture
from .results import Case, Sample

_PACKETS_AFTER = 30
_DISCOVERY_S = 15
"""Longer than ONOS takes to give up a link whose discovery packets stay away."""


class FailoverTest:
    """Each failure times one stream of each contender, drawn anew, and only if it was seen on what then fails."""

    def __init__(self, lab: Lab, contenders: list[Contender], draw: random.Random) -> None:
        self._lab = lab
        self._contenders = contenders
        self._draw = draw
        self._timeout_s = contenders[0].recovery_s

    def measure(self, case: Case, failures: int, samples: list[Sample]) -> None:
        """Fails things until each contender has been hit `failures` times, and adds to `samples` as it goes."""
        self._timeout_s = self._contenders[0].recovery_s + (_DISCOVERY_S if case.kind == "silent" else 0)
        hits: Counter[str] = Counter()
        for turn in range(3 * failures):
            wanted = [contender for contender in self._contenders if hits[contender.name] < failures]
            if not wanted:
                return
            self.wait_ready()
            found = self._one_failure(case, wanted, turn)
            hits.update(sample.contender for sample in found)
            samples += found
            for sample in found:
                if math.isinf(sample.outage_ms):
                    self._lab.say(f"{sample.contender} did not recover when {sample.failed} failed")
                    # Unless it is installed afresh, each further try would only cost the whole timeout again.
                    if sample.contender != PROTECTED_INTENT:
                        hits[sample.contender] = failures

    def links_used(self) -> dict[str, int]:
        """By contender, how many links each packet of a stream is seen on while nothing has failed."""
        self.wait_ready()
        names = {contender.streams[0]: contender.name for contender in self._contenders}
        with self._lab.send(*names, rate=self._lab.options.rate) as probe:
            probe.wait_flowing(timeout=self._timeout_s)
            seen = Counter(stream for cable in self._lab.layout.cables for stream in probe.crossing(cable, packets=3))
        return {name: seen[stream] for stream, name in names.items()}

    def wait_ready(self) -> None:
        """Waits until the contenders have made what they will of the network as it is."""
        lab = self._lab
        if any(isinstance(contender, Scheme) for contender in self._contenders):
            lab.settle("PROTECTED", timeout=self._contenders[0].patience_s)
        for contender in self._contenders:
            if isinstance(contender, Intent):
                links = 2 * (len(lab.layout.cables) - len(lab.net.down_cables() | lab.net.silenced))
                wait_until(lambda: lab.onos.rest.get("topology")["links"] == links, "ONOS's graph", every=0.02)
                lab.intents.wait_installed(contender.streams)

    def _one_failure(self, case: Case, contenders: list[Contender], turn: int) -> list[Sample]:
        lab = self._lab
        timed = {self._draw.choice(contender.streams): contender for contender in contenders}
        for stream, contender in timed.items():
            contender.prepare(stream)
        with lab.send(*timed, rate=lab.options.rate) as probe:
            probe.wait_flowing(timeout=self._timeout_s)
            # Intents stay where the last failure left them, so the side to fail is the one that is in use.
            targets = [self._target(case.kind, side, turn) for side in SIDES]
            target, hit = max(((t, self._crossing(probe, t)) for t in targets), key=lambda pair: len(pair[1]))
            before = probe.mark()
            probe.wait_flowing(packets=5)
            with ExitStack() as failure:
                with OpenFlowCapture() as openflow:
                    if case.kind == "silent" and isinstance(target, Cable):
                        failure.enter_context(lab.net.silence(target))
                    else:
                        failure.enter_context(lab.net.failing(target))
                    recovered = self._await_recovery(probe)
                probe.stop()
                if isinstance(contenders[0], Intent) and recovered:
                    self.wait_ready()  # The streams that are not timed must move too, or the next failure misses them.
        report = probe.report(since=before)
        samples = {
            stream: Sample.of(case, contender.name, str(target), report.of(stream), stream.name in recovered)
            for stream, contender in timed.items()
            if stream.name in hit
        }
        return [sample.with_split(openflow.split(stream, sample.outage_ms)) for stream, sample in samples.items()]

    def _await_recovery(self, probe: Probe) -> set[str]:
        """The names of the streams that flow again."""
        with suppress(CheckFailed):
            probe.wait_flowing(timeout=self._timeout_s)
            probe.wait_flowing(packets=_PACKETS_AFTER, timeout=self._timeout_s)
            return {stream.name for stream in probe.streams}
        since = probe.mark()
        with suppress(CheckFailed):
            probe.wait_flowing(packets=_PACKETS_AFTER, timeout=0.2)
        starved = {reception.stream for reception in probe.report(since).receptions if not reception.received}
        return {stream.name for stream in probe.streams if stream not in starved}

    def _target(self, kind: str, side: str, turn: int) -> Cable | Switch:
        """Link failures alternate between the first link, and the second, from which packets may have to turn back."""
        layout = self._lab.layout
        return layout.switch(side) if kind == "switch" else layout.cable(side, (SOURCE, NEAR)[turn % 2])

    def _crossing(self, probe: Probe, target: Cable | Switch) -> set[str]:
        cables = [target] if isinstance(target, Cable) else self._lab.layout.cables_at(target)
        return {stream.name for stream in probe.crossing(*cables, packets=3)}
