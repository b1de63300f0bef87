"""The ways of carrying streams that the benchmark compares, on the network in networks/outage.json."""

import itertools
from abc import ABC, abstractmethod
from typing import Any

from ..checks import wait_until
from ..lab import Lab
from ..onos.intents import criteria
from ..traffic.stream import Stream

SOURCE, NEAR, FAR = "Source", "Near", "Far"
SIDES = ("North", "South")
"""Each joins the source to both receivers. North is the cheaper."""

FLOOR = "failover-groups"
INTENT = "intent"
TREE_INTENT = "intent-multipoint"
PROTECTED_INTENT = "intent-protected"
TREES = "multicast-recovery"
LIVE = "live-live"
SCHEMES = {"frr-multicast": True, TREES: True, "disaster-resilience": False, "detour-planning": False, LIVE: True}
"""Backstop's schemes, and whether each carries groups."""
SINGLE_COPY = [name for name in SCHEMES if name != LIVE]
"""The schemes under which a packet that arrives twice is a fault."""
NAMES = (FLOOR, *SCHEMES, INTENT, TREE_INTENT, PROTECTED_INTENT)


def carries_groups(name: str) -> bool:
    """Whether a contender's streams go to both receivers."""
    return SCHEMES.get(name) or name == TREE_INTENT


class Contender(ABC):
    """Some streams and what carries them."""

    def __init__(self, lab: Lab, name: str, count: int) -> None:
        self.lab = lab
        self.name = name
        self.patience_s = 45 + count / 4
        self.recovery_s = (2 if name == PROTECTED_INTENT else 10) + count / 50
        """After this long, a stream counts as never having recovered."""
        self.streams = [self._stream(number) for number in range(count)]

    @abstractmethod
    def install(self) -> None:
        """Returns when the streams are carried and as well protected as they will be."""

    @abstractmethod
    def remove(self) -> None:
        """Takes the streams' rules out."""

    def wait_ready(self) -> None:
        """Waits until ONOS is at rest. The floor waits too, since a busy controller would slow the switches."""
        self.lab.settle("PROTECTED", timeout=self.patience_s)
        self.wait_moved()

    def wait_moved(self) -> None:
        """Waits until ONOS's graph is the network as it is, and any intents have followed it."""
        self.lab.intents.wait_graph()

    def prepare(self, stream: Stream) -> None:
        """Gets a stream ready to be timed."""

    def _stream(self, number: int) -> Stream:
        slot = NAMES.index(self.name)
        name, host_part = f"{self.name}-{number}", f"{number // 250}.{number % 250 + 1}"
        keys = {"scheme": self.name} if self.name in SCHEMES else {}
        if carries_groups(self.name):
            return self.lab.group(name, f"239.{slot}.{host_part}", SOURCE, [NEAR, FAR], **keys)
        return self.lab.demand(name, SOURCE, NEAR, 10000 + 5000 * slot + number, **keys)


class Scheme(Contender):
    def install(self) -> None:
        self.lab.declare(*self.streams)
        self.wait_ready()

    def remove(self) -> None:
        self.lab.withdraw(*self.streams)
        self.lab.settle(timeout=self.patience_s)


class Intent(Contender):
    def install(self) -> None:
        self.lab.intents.add(*self.streams)

    def wait_moved(self) -> None:
        super().wait_moved()
        self.lab.intents.wait_installed(self.streams)

    def remove(self) -> None:
        self.lab.intents.clear()


class ProtectedIntent(Intent):
    def install(self) -> None:
        self.lab.intents.add_protected(*self.streams)

    def prepare(self, stream: Stream) -> None:
        """Installs it afresh. After a few failures such an intent stops carrying packets, while still INSTALLED."""
        self.lab.intents.remove(stream)
        self.lab.intents.add_protected(stream)


class Floor(Contender):
    """The least that can work: two failover groups, put in through ONOS, that all its streams share.

    The source's switch falls back on South. North sends packets back when it cannot pass them on.
    """

    _APP = "org.onosproject.lab"
    _group_ids = itertools.count(0x7F00)  # ONOS keeps a removed group's id taken until its next poll.

    def install(self) -> None:
        north, south = SIDES
        rest = self.lab.onos.rest
        self._group_id = next(self._group_ids)
        self._others = rules, groups = table_sizes(self.lab)
        failovers = {
            SOURCE: [(self._port(SOURCE, side), self._port(SOURCE, side)) for side in SIDES],
            north: [(self._port(north, NEAR), self._port(north, NEAR)), (self._port(north, SOURCE), "IN_PORT")],
        }
        for switch, buckets in failovers.items():
            rest.post(f"groups/{self.lab.layout.switch(switch).device}", self._group(buckets))
        # ONOS would confirm them only at its next poll, ten seconds away, so ask the switches.
        wait_until(lambda: table_sizes(self.lab) == (rules, groups + len(failovers)), "the floor's groups")
        to_group = {"type": "GROUP", "groupId": self._group_id}
        steps = [
            (SOURCE, "1", to_group),
            (north, self._port(north, SOURCE), to_group),
            (SOURCE, self._port(SOURCE, north), _output(self._port(SOURCE, south))),
            (south, self._port(south, SOURCE), _output(self._port(south, NEAR))),
            (NEAR, None, _output("1")),
        ]
        flows = [self._flow(stream, *step) for stream in self.streams for step in steps]
        rest.post(f"flows?appId={self._APP}", {"flows": flows})
        wait_until(lambda: table_sizes(self.lab)[0] == rules + len(flows), "the floor's rules")

    def remove(self) -> None:
        self.lab.onos.rest.delete(f"flows/application/{self._APP}")
        wait_until(lambda: table_sizes(self.lab)[0] <= self._others[0], "the floor's rules to go")
        for switch in (SOURCE, SIDES[0]):
            self.lab.onos.rest.delete(f"groups/{self.lab.layout.switch(switch).device}/{self._group_id:#x}")
        wait_until(lambda: table_sizes(self.lab)[1] <= self._others[1], "the floor's groups to go")

    def _port(self, switch: str, towards: str) -> str:
        return str(self.lab.layout.cable(switch, towards).src.number)

    def _group(self, buckets: list[tuple[str, str]]) -> dict[str, Any]:
        return {
            "type": "FAILOVER",
            "appCookie": hex(self._group_id),
            "groupId": self._group_id,
            "givenGroupId": self._group_id,
            "buckets": [
                {"watchPort": watch, "watchGroup": -1, "treatment": {"instructions": [_output(port)]}}
                for watch, port in buckets
            ],
        }

    def _flow(self, stream: Stream, switch: str, ingress: str | None, action: dict[str, Any]) -> dict[str, Any]:
        return {
            "deviceId": self.lab.layout.switch(switch).device,
            "priority": 200,
            "isPermanent": True,
            "selector": {"criteria": criteria(stream) + ([{"type": "IN_PORT", "port": ingress}] if ingress else [])},
            "treatment": {"instructions": [action]},
        }


def table_sizes(lab: Lab) -> tuple[int, int]:
    """How many rules and groups the switches hold in all."""
    switches = lab.layout.switches
    return sum(len(lab.net.flows(switch)) for switch in switches), sum(len(lab.net.groups(s)) for s in switches)


def _output(port: str) -> dict[str, Any]:
    return {"type": "OUTPUT", "port": port}


def contender(lab: Lab, name: str, count: int) -> Contender:
    """The contender of that name, with so many streams."""
    if name in SCHEMES:
        return Scheme(lab, name, count)
    if name == FLOOR:
        return Floor(lab, name, count)
    return (ProtectedIntent if name == PROTECTED_INTENT else Intent)(lab, name, count)
