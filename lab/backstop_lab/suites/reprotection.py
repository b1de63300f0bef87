"""A benchmark: how long streams are unprotected after a link failure, until the next plan is in the switches."""

import random
import re
from statistics import median

from .. import Lab, Needs, check
from ..benchmark.contenders import SCHEMES, SINGLE_COPY
from ..benchmark.matrix import apply_settings, chosen, failures_by_count
from ..benchmark.results import markdown
from ..traffic.stream import Stream

IN_ALL = False
NEEDS = Needs(apps=list(SCHEMES), stock_jvm=True)

_HEADINGS = ("streams", "contender", "n", "median ms", "worst ms", "rules written")
_RATE = 100


def run(lab: Lab) -> None:
    schemes = chosen(lab, SINGLE_COPY)
    counts = failures_by_count(lab, in_full=10)
    lab.configure(holdDownMs=50)  # It acts only after the repair.
    apply_settings(lab)
    lab.figure(markdown(_HEADINGS, [_case(lab, name, count, n) for count, n in counts.items() for name in schemes]))


def _case(lab: Lab, scheme: str, count: int, failures: int) -> list[str]:
    lab.say(f"{count} streams: {scheme}")
    draw = random.Random(lab.options.seed)
    streams = [_stream(lab, scheme, number, draw) for number in range(count)]
    lab.declare(*streams)
    lab.settle()
    # The first is not counted, as in the outage benchmark.
    times, written = zip(*[_one_failure(lab, scheme, draw.choice(streams), draw) for _ in range(failures + 1)][1:])
    lab.withdraw()
    lab.settle()
    return [str(count), scheme, str(failures), *(f"{x:.0f}" for x in (median(times), max(times), median(written)))]


def _stream(lab: Lab, scheme: str, number: int, draw: random.Random) -> Stream:
    hosts = lab.layout.hosts
    source, *receivers = draw.sample(hosts, 1 + max(1, len(hosts) // 3))
    if SCHEMES[scheme]:
        return lab.group(f"s{number}", f"239.1.{number // 250}.{number % 250 + 1}", source, receivers, scheme=scheme)
    return lab.demand(f"s{number}", source, receivers[0], 10000 + number, scheme=scheme)


def _one_failure(lab: Lab, scheme: str, stream: Stream, draw: random.Random) -> tuple[float, int]:
    """Fails a link of the stream. Gives the time that Backstop logged, and the rules that the new plan wrote."""
    cable = draw.choice(lab.route(stream))
    since = lab.onos.json("backstop-events")[-1]
    with lab.send(stream, rate=_RATE) as probe:
        lab.outage(probe, cable).check_clean(f"{scheme}: {cable} failed", allow_loss=True)
    lab.settle()
    events = lab.onos.json("backstop-events")
    logged = [e for e in events[events.index(since) :] if (e["type"], e["subject"]) == ("REPROTECTED", scheme)]
    check(logged, f"{scheme} installed no new plan after {cable} failed")
    lab.net.repair()
    lab.settle()
    return logged[0]["millis"], int(re.findall(r"\d+", logged[0]["detail"])[-1])
