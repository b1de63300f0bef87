"""What a change wrote to the switches, as their own tables show."""

import re
import time
from typing import NamedTuple

from ..layout import Switch
from ..network.network import Network

_AGE = re.compile(r"duration=([\d.]+)s")
_COUNTERS = re.compile(r"(duration|n_packets|n_bytes|idle_age|hard_age)=[\d.]+s?,? ")

Entry = tuple[Switch, str]


class Tables(NamedTuple):
    """All switches' rules, each with the moment at which it was written, and their groups."""

    rules: dict[Entry, float]
    groups: set[Entry]
    read_at: float

    @staticmethod
    def read(net: Network) -> "Tables":
        rules = {}
        for switch in net.layout.switches:
            asked = time.monotonic()  # Before the answer, so that a slow one cannot make a rule look younger.
            for line in net.flows(switch, counters=True):
                rules[switch, _COUNTERS.sub("", line)] = asked - float(_AGE.findall(line)[0])
        groups = {(switch, line) for switch in net.layout.switches for line in net.groups(switch)}
        return Tables(rules, groups, time.monotonic())

    def written_since(self, earlier: "Tables") -> int:
        """The rules that are new or changed, or were written again as they had been."""
        return sum(rule not in earlier.rules or written > earlier.read_at for rule, written in self.rules.items())
