"""The ways of carrying streams that the benchmark compares, on the network in networks/outage.json."""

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
SCHEMES = {"frr-multicast": True, "multicast-recovery": True, "disaster-resilience": False, "detour-planning": False}
"""Backstop's schemes, and whether each carries groups."""
NAMES = (FLOOR, *SCHEMES, INTENT, TREE_INTENT, PROTECTED_INTENT)


class Contender(ABC):
    """Some streams and what carries them."""

    def __init__(self, lab: Lab, name: str, count: int) -> None:
        self.lab = lab
        self.name = name
        self.streams = [self._stream(number) for number in range(count)]

    @abstractmethod
    def install(self) -> None:
        """Returns when the streams are carried and as well protected as they will be."""

    @abstractmethod
    def remove(self) -> None:
        """Takes the streams' rules out."""

    def _stream(self, number: int) -> Stream:
        slot = NAMES.index(self.name)
        name, host_part = f"{self.name}-{number}", f"{number // 250}.{number % 250 + 1}"
        keys = {"scheme": self.name} if self.name in SCHEMES else {}
        if SCHEMES.get(self.name) or self.name == TREE_INTENT:
            return self.lab.group(name, f"239.{slot}.{host_part}", SOURCE, [NEAR, FAR], **keys)
        return self.lab.demand(name, SOURCE, NEAR, 10000 + 5000 * slot + number, **keys)


class Scheme(Contender):
    def install(self) -> None:
        self.lab.declare(*self.streams)
        self.lab.settle("PROTECTED", timeout=300)

    def remove(self) -> None:
        self.lab.withdraw(*self.streams)
        self.lab.settle(timeout=300)


class Intent(Contender):
    def install(self) -> None:
        add = self.lab.intents.add_protected if self.name == PROTECTED_INTENT else self.lab.intents.add
        add(*self.streams)

    def remove(self) -> None:
        self.lab.intents.clear()


class Floor(Contender):
    """The least that can work: two failover groups, put in through ONOS, that all its streams share.

    The source's switch falls back on South. North sends packets back when it cannot pass them on.
    """

    _APP = "org.onosproject.lab"
    _GROUP = 0x7F00
    _COOKIE = "0x7f00"

    def install(self) -> None:
        north, south = SIDES
        rest = self.lab.onos.rest
        groups = {
            SOURCE: [(self._port(SOURCE, side), self._port(SOURCE, side)) for side in SIDES],
            north: [(self._port(north, NEAR), self._port(north, NEAR)), (self._port(north, SOURCE), "IN_PORT")],
        }
        for switch, buckets in groups.items():
            path = f"groups/{self.lab.layout.switch(switch).device}"
            rest.post(path, self._group(buckets))
            wait_until(lambda: rest.get(f"{path}/{self._COOKIE}")["groups"][0]["state"] == "ADDED", "a group")
        to_group = {"type": "GROUP", "groupId": self._GROUP}
        steps = [
            (SOURCE, "1", to_group),
            (north, self._port(north, SOURCE), to_group),
            (SOURCE, self._port(SOURCE, north), _output(self._port(SOURCE, south))),
            (south, self._port(south, SOURCE), _output(self._port(south, NEAR))),
            (NEAR, None, _output("1")),
        ]
        flows = [self._flow(stream, *step) for stream in self.streams for step in steps]
        rest.post(f"flows?appId={self._APP}", {"flows": flows})
        wait_until(lambda: self._states() == ["ADDED"] * len(flows), "the floor's rules")

    def remove(self) -> None:
        self.lab.onos.rest.delete(f"flows/application/{self._APP}")
        wait_until(lambda: not self._states(), "the floor's rules to go")
        for switch in (SOURCE, SIDES[0]):
            path = f"groups/{self.lab.layout.switch(switch).device}/{self._COOKIE}"
            self.lab.onos.rest.delete(path)
            wait_until(lambda: self.lab.onos.rest.request("GET", path).status == 404, "a group to go")

    def _states(self) -> list[str]:
        return [flow["state"] for flow in self.lab.onos.rest.get(f"flows/application/{self._APP}")["flows"]]

    def _port(self, switch: str, towards: str) -> str:
        return str(self.lab.layout.cable(switch, towards).src.number)

    def _group(self, buckets: list[tuple[str, str]]) -> dict[str, Any]:
        return {
            "type": "FAILOVER",
            "appCookie": self._COOKIE,
            "groupId": self._GROUP,
            "givenGroupId": self._GROUP,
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


def _output(port: str) -> dict[str, Any]:
    return {"type": "OUTPUT", "port": port}


def heats(lab: Lab, names: list[str], count: int) -> list[list[Contender]]:
    """Groups the contenders that are measured together.

    The floor and Backstop's schemes share their failures. Each kind of intent runs alone, because its recovery is
    work for the controller, and company would make it look worse.
    """
    together: list[Contender] = [Floor(lab, FLOOR, count)] if FLOOR in names else []
    together += [Scheme(lab, name, count) for name in SCHEMES if name in names]
    alone: list[list[Contender]] = [
        [Intent(lab, name, count)] for name in (INTENT, TREE_INTENT, PROTECTED_INTENT) if name in names
    ]
    return [heat for heat in (together, *alone) if heat]
