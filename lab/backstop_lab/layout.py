"""The network to build, as `backstop inspect --layout` and `backstop export` describe it."""

from dataclasses import dataclass, field
from typing import Any, Collection

from .checks import LabError

DEFAULT_MTU = 1500


@dataclass(frozen=True)
class Switch:
    """A switch. Its `id`, such as s3, also names its bridge in Open vSwitch."""

    id: str
    name: str
    dpid: int
    position: dict[str, float] = field(default_factory=dict, compare=False)

    @property
    def device(self) -> str:
        """The id by which ONOS knows it."""
        return f"of:{self.dpid:016x}"

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Port:
    """A numbered port of a switch."""

    switch: Switch
    number: int

    @property
    def interface(self) -> str:
        return f"{self.switch.id}-eth{self.number}"

    def __str__(self) -> str:
        """The connect point, as ONOS writes it."""
        return f"{self.switch.device}/{self.number}"


@dataclass(frozen=True)
class Cable:
    """Both directions of a link. `src` and `dst` matter only to one-way faults; `a.reversed() == a`."""

    src: Port
    dst: Port
    properties: dict[str, float] = field(default_factory=dict)

    @property
    def ends(self) -> tuple[Port, Port]:
        return self.src, self.dst

    @property
    def switches(self) -> tuple[Switch, Switch]:
        return self.src.switch, self.dst.switch

    def reversed(self) -> "Cable":
        return Cable(self.dst, self.src, self.properties)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cable) and set(self.ends) == set(other.ends)

    def __hash__(self) -> int:
        return hash(frozenset(self.ends))

    def __str__(self) -> str:
        return f"{self.src.switch}-{self.dst.switch}"


@dataclass(frozen=True)
class Host:
    """A host, and the port on which it starts."""

    id: str
    port: Port
    ip: str
    mac: str

    @property
    def switch(self) -> Switch:
        return self.port.switch

    @property
    def interface(self) -> str:
        return f"{self.id}-eth0"

    def __str__(self) -> str:
        return f"{self.id} ({self.switch})"


class Layout:
    """Switches, cables and hosts, with look-ups by every name that a person or ONOS may use."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.switches = [_switch(entry) for entry in document["switches"]]
        by_id = {switch.id: switch for switch in self.switches}
        self.cables = [
            Cable(
                Port(by_id[link["src"]], link["srcPort"]),
                Port(by_id[link["dst"]], link["dstPort"]),
                _numbers(link, "metric", "latencyMs", "mbps"),
            )
            for link in document["links"]
        ]
        self.hosts = [Host(h["id"], Port(by_id[h["switch"]], h["port"]), h["ip"], h["mac"]) for h in document["hosts"]]
        self._switches = by_id | {s.device: s for s in self.switches} | {s.name: s for s in self.switches}
        self._hosts = {
            key: host
            for host in self.hosts
            for key in (host.id, host.ip, str(host.port), f"{host.switch}/{host.port.number}")
        }

    def switch(self, name: "str | Switch") -> Switch:
        """The switch with this name, id or ONOS id."""
        if isinstance(name, Switch):
            return name
        if name not in self._switches:
            known = ", ".join(switch.name for switch in self.switches[:20])
            raise LabError(f"no switch is called {name!r}; this network has {known}")
        return self._switches[name]

    def host(self, name: "str | Switch | Host") -> Host:
        """The host with this id, address or port, such as Seattle/1, or else the one on this switch."""
        if isinstance(name, Host):
            return name
        if isinstance(name, str) and name in self._hosts:
            return self._hosts[name]
        switch = self.switch(name)
        for host in self.hosts:
            if host.switch == switch:
                return host
        raise LabError(f"switch {switch} has no host")

    def cable(self, src: "str | Switch", dst: "str | Switch") -> Cable:
        """The first cable between two switches, pointing from `src` to `dst`."""
        for cable in self.cables_at(src):
            if cable.dst.switch == self.switch(dst):
                return cable
        neighbours = ", ".join(cable.dst.switch.name for cable in self.cables_at(src))
        raise LabError(f"no cable joins {src} and {dst}; the neighbours of {src} are {neighbours}")

    def cables_at(self, name: "str | Switch") -> list[Cable]:
        """The cables of a switch, pointing away from it."""
        switch = self.switch(name)
        return [c if c.src.switch == switch else c.reversed() for c in self.cables if switch in c.switches]

    def cable_from(self, connect_point: str) -> Cable:
        """The cable that leaves an ONOS connect point such as of:0000000000000001/2, pointing away from it."""
        for cable in self.cables_at(connect_point.rpartition("/")[0]):
            if str(cable.src) == connect_point:
                return cable
        raise LabError(f"no cable is plugged into {connect_point}")

    def connected(self, start: Switch, without: Collection[Cable]) -> set[Switch]:
        """The switches that can be reached from `start` when some cables are gone."""
        found = {start}
        frontier = [start]
        while frontier:
            for cable in self.cables_at(frontier.pop()):
                if cable not in without and cable.dst.switch not in found:
                    found.add(cable.dst.switch)
                    frontier.append(cable.dst.switch)
        return found


def _switch(entry: dict[str, Any]) -> Switch:
    position = _numbers(entry, "latitude", "longitude", "gridX", "gridY")
    return Switch(entry["id"], entry["name"], int(entry["id"].removeprefix("s")), position)


def _numbers(entry: dict[str, Any], *keys: str) -> dict[str, float]:
    return {key: entry[key] for key in keys if entry.get(key) is not None}
