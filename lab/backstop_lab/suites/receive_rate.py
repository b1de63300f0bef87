"""A benchmark: one stream's rate at its receiver through a regional failure, as in Figure 12 of Xie and others."""

import time
from collections import Counter
from typing import Iterable, NamedTuple

from .. import Lab, Stream, check
from ..benchmark import output, plot
from ..benchmark.matrix import ON_NSFNET
from ._disasters import COMPONENT, Disaster, hardest_disaster, random_demands

IN_ALL = False
NEEDS = ON_NSFNET

_STRATEGIES = ("paper", "rim-walk")
_INTENT = "intent"
_STEP_MS, _FAILURE_MS, _END_MS = 10, 300, 600
_AXES = ("contender", "time in s", "receive rate in Mbit/s")
_HEADINGS = ("contender", "failures", "outage ms", "worst ms", "lost")


class Curve(NamedTuple):
    """One stream through one disaster."""

    outage_ms: float
    lost: int
    mbps: list[float]


def run(lab: Lab) -> None:
    folder = output.results_folder(lab)
    failures = 9 if lab.full else 3
    lab.configure(holdDownMs=50)  # It acts only after the repair.
    stream, disaster = _papers_case(lab)
    shown: dict[str, Curve] = {}
    rows: list[list[str]] = []
    try:
        for name in (*_STRATEGIES, _INTENT):
            lab.say(f"{name}: the disaster strikes {stream.source.switch} to {stream.receivers[0].switch}")
            measure = _under_intent if name == _INTENT else _under_scheme
            if name != _INTENT:
                _declare(lab, name, [stream])
            # The first is not counted: it loads classes.
            curves = sorted([measure(lab, stream, disaster) for _ in range(1 + failures)][1:])
            lab.withdraw()
            lab.settle()
            shown[name] = middle = curves[len(curves) // 2]
            rows.append(
                [name, str(failures), f"{middle.outage_ms:.1f}", f"{curves[-1].outage_ms:.1f}", str(middle.lost)]
            )
            (folder / "receive-rate.md").write_text(output.markdown(_HEADINGS, rows) + "\n")
            output.write_csv(folder / "receive-rate.csv", _AXES, _points(shown))
    finally:
        ends = f"from {stream.source.switch} to {stream.receivers[0].switch}"
        gone = f"{', '.join(map(str, disaster.switches))} and {len(disaster.cables)} links"
        lab.figure(f"A stream {ends}; the {disaster.name} destroys {gone}.")
        lab.figure(f"\n{output.markdown(_HEADINGS, rows)}\n\n{output.conditions(lab)}")
        if shown:
            title = "Receive rate through a regional failure"
            (folder / "receive-rate.svg").write_text(plot.lines(title, _AXES, _points(shown)))


def rates(arrivals_ns: Iterable[int], failure_ns: int, packet_bytes: int) -> list[float]:
    """Megabits a second in each step of the plot, in which the failure comes at a fixed time."""
    steps = Counter((nanos - failure_ns + _FAILURE_MS * 10**6) // (_STEP_MS * 10**6) for nanos in arrivals_ns)
    return [steps[step] * packet_bytes * 8 / _STEP_MS / 1000 for step in range(_END_MS // _STEP_MS)]


def _points(curves: dict[str, Curve]) -> list[tuple[str, float, float]]:
    return [(name, (n + 0.5) * _STEP_MS / 1000, mbps) for name, c in curves.items() for n, mbps in enumerate(c.mbps)]


def _declare(lab: Lab, strategy: str, streams: list[Stream]) -> None:
    lab.configure(COMPONENT, strategy=strategy)
    lab.declare(*streams)
    lab.settle()


def _papers_case(lab: Lab) -> tuple[Stream, Disaster]:
    """A stream that the paper's strategy can recover only through the controller, and whose intent is hit as well."""
    streams = random_demands(lab)
    _declare(lab, "paper", streams)
    disaster = hardest_disaster(lab, streams, "controller")
    lab.withdraw()
    lab.settle()

    def cuts_every_shortest_path(stream: Stream) -> bool:
        found = lab.onos.rest.get(f"paths/{stream.source.switch.device}/{stream.receivers[0].switch.device}")
        ports = [["{device}/{port}".format(**link["src"]) for link in path["links"]] for path in found["paths"]]
        return all(disaster.hits(map(lab.layout.cable_from, path)) for path in ports)

    suitable = list(filter(cuts_every_shortest_path, disaster.streams("controller")))
    check(suitable, f"an intent could pass the {disaster.name} untouched; use another network")
    return suitable[0], disaster


def _under_scheme(lab: Lab, stream: Stream, disaster: Disaster) -> Curve:
    check(disaster.hits(lab.route(stream)), f"{stream} has not returned to its path through the {disaster.name}")
    curve = _strike(lab, stream, disaster)
    lab.net.repair()
    lab.settle()
    return curve


def _under_intent(lab: Lab, stream: Stream, disaster: Disaster) -> Curve:
    """A new intent each time, since one stays where a failure has moved it."""
    lab.intents.add(stream)
    curve = _strike(lab, stream, disaster)
    lab.intents.clear()
    lab.net.repair()
    lab.intents.wait_graph()
    lab.settle()
    return curve


def _strike(lab: Lab, stream: Stream, disaster: Disaster) -> Curve:
    with lab.send(stream, rate=lab.options.rate) as probe:
        probe.wait_flowing()
        before = probe.mark()
        time.sleep(_FAILURE_MS / 1000)
        failure = probe.mark()
        lab.net.fail(*disaster.elements)
        time.sleep((_END_MS - _FAILURE_MS) / 1000)
        probe.wait_flowing(packets=20)
    report = probe.report(since=before)
    report.check_clean(f"the {disaster.name}", allow_loss=True)
    arrivals = probe.arrival_times(stream, stream.receivers[0])
    return Curve(report.gap_ms, report.lost, rates(arrivals, failure.nanos, lab.net.host_mtu))
