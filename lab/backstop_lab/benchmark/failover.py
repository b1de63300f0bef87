"""Times failures under one contender."""

import math
import random
from contextlib import AbstractContextManager, ExitStack
from typing import Iterator

from ..checks import CheckFailed
from ..lab import Lab
from ..layout import Cable, Switch
from ..traffic.probe import Probe
from .contenders import NEAR, PROTECTED_INTENT, SIDES, SOURCE, Contender, Intent
from .control_channel import OpenFlowCapture
from .results import Case, Sample

_PACKETS_AFTER = 30
_DISCOVERY_S = 15
"""Longer than ONOS takes to give up a link whose discovery packets stay away."""


class FailoverTest:
    """Each failure times one of the contender's streams, drawn anew, and hits what that stream was just seen on."""

    def __init__(self, lab: Lab, contender: Contender, draw: random.Random) -> None:
        self._lab = lab
        self._contender = contender
        self._draw = draw

    def measure(self, case: Case, failures: int) -> Iterator[Sample]:
        """Gives a sample after each failure."""
        for turn in range(failures):
            sample = self._one_failure(case, turn)
            yield sample
            if math.isinf(sample.outage_ms):
                self._lab.say(f"{sample.contender} did not recover when {sample.failed} failed")
                # Unless it is installed afresh, each further try would only cost the whole timeout again.
                if sample.contender != PROTECTED_INTENT:
                    return

    def links_used(self) -> int:
        """How many links a stream is seen on while nothing has failed. Each costs the stream's whole rate."""
        with self._lab.send(self._contender.streams[0], rate=self._lab.options.rate) as probe:
            probe.wait_flowing(timeout=self._contender.recovery_s)
            return sum(bool(probe.crossing(cable, packets=3)) for cable in self._lab.layout.cables)

    def _one_failure(self, case: Case, turn: int) -> Sample:
        lab, contender = self._lab, self._contender
        contender.wait_ready()
        stream = self._draw.choice(contender.streams)
        contender.prepare(stream)
        with lab.send(stream, rate=lab.options.rate) as probe:
            probe.wait_flowing(timeout=contender.recovery_s)
            target = self._target(probe, case.kind, turn)
            before = probe.mark()
            probe.wait_flowing(packets=5)
            with ExitStack() as failure:
                with OpenFlowCapture() as openflow:
                    failure.enter_context(self._failing(target, case.kind))
                    recovered = self._recovers(probe, case.kind)
                probe.stop()
                if isinstance(contender, Intent) and recovered:
                    contender.wait_moved()  # The other streams must move too, or the next failure misses them.
        sample = Sample.of(case, contender.name, str(target), probe.report(since=before), recovered)
        return sample.with_split(openflow.split(stream, sample.outage_ms))

    def _failing(self, target: Cable | Switch, kind: str) -> AbstractContextManager[object]:
        if kind == "silent" and isinstance(target, Cable):
            return self._lab.net.silence(target)
        return self._lab.net.failing(target)

    def _recovers(self, probe: Probe, kind: str) -> bool:
        timeout = self._contender.recovery_s + (_DISCOVERY_S if kind == "silent" else 0)
        try:
            probe.wait_flowing(timeout=timeout)
            probe.wait_flowing(packets=_PACKETS_AFTER, timeout=timeout)
        except CheckFailed:
            return False
        return True

    def _target(self, probe: Probe, kind: str, turn: int) -> Cable | Switch:
        """Link failures alternate between the first link, and the second, from which packets may have to turn back.

        Intents stay where the last failure left them, so either side may be the one in use.
        """
        layout = self._lab.layout
        for side in SIDES:
            cable = layout.cable(side, NEAR if kind == "switch" or turn % 2 else SOURCE)
            if probe.crossing(cable, packets=3):
                return layout.switch(side) if kind == "switch" else cable
        raise CheckFailed(f"{probe.streams[0]} arrives, but was seen neither at {' nor at '.join(SIDES)}")
