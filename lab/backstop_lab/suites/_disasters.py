"""Regional failures, as the shell of disaster-resilience finds them."""

import itertools
import random
from dataclasses import dataclass
from typing import Iterable

from .. import Cable, Lab, Stream, Switch, check

SCHEME = "disaster-resilience"
COMPONENT = "org.backstop.disaster.DisasterComponent"
WATCHED = 6
"""How many streams of each kind carry packets at once; more would measure the sender."""
_STREAMS = 40


@dataclass(frozen=True)
class Disaster:
    """A disc, and what the verifier says will become of each stream that it hits."""

    name: str
    switches: list[Switch]
    cables: list[Cable]
    outcomes: dict[Stream, str]

    @property
    def elements(self) -> list[Cable | Switch]:
        return [*self.switches, *self.cables]

    def hits(self, route: Iterable[Cable]) -> bool:
        return any(cable in self.cables or not set(cable.switches).isdisjoint(self.switches) for cable in route)

    def streams(self, outcome: str) -> list[Stream]:
        return [stream for stream, own in self.outcomes.items() if own == outcome][:WATCHED]


def random_demands(lab: Lab) -> list[Stream]:
    """The same ones in every run."""
    pairs = list(itertools.permutations(lab.layout.hosts, 2))
    random.Random(1).shuffle(pairs)
    return [lab.demand(f"d{i}", a, b, 7000, scheme=SCHEME) for i, (a, b) in enumerate(pairs[:_STREAMS])]


def hardest_disaster(lab: Lab, streams: list[Stream], outcome: str) -> Disaster:
    """Among the worst sites of a few sizes, one that is more than a single failure and has many such outcomes."""
    by_name = {stream.name: stream for stream in streams}
    by_text = {
        f"{way.src.switch}/{way.src.number} - {way.dst.switch}/{way.dst.number}": cable
        for cable in lab.layout.cables
        for way in (cable, cable.reversed())
    }
    found = []
    for radius in (100, 400, 800):
        for site in lab.onos.json(f"backstop-worst-sites --radius {radius} --top 6"):
            answer = lab.onos.json(f"backstop-disaster --radius {radius} --at {site['centre']}")
            check(answer["hit"] == site["hit"], f"the what-if {answer} disagrees with the ranking {site}")
            switches = [lab.layout.switch(name) for name in answer["failedSwitches"]]
            cables = [by_text[text] for text in answer["failedLinks"]]
            outcomes = {by_name[row["stream"]]: row["outcome"] for row in answer["streams"]}
            disaster = Disaster(answer["disaster"], switches, cables, outcomes)
            if len(switches) > 1 and disaster.streams(outcome) and disaster.streams("switches"):
                found.append(disaster)
        if found:
            break
    check(bool(found), f"no disc destroys two switches and leaves a stream to the {outcome}; use a larger network")
    hardest = max(found, key=lambda one: list(one.outcomes.values()).count(outcome))
    lab.say(f"the {hardest.name} takes {', '.join(map(str, hardest.switches))} and {len(hardest.cables)} cables")
    return hardest
