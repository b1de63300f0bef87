"""A stream of packets, whether Backstop, an intent or bare rules carry it."""

import ipaddress
from dataclasses import dataclass, field
from typing import Any

from ..layout import Host

DEFAULT_UDP_PORT = 5001


@dataclass(frozen=True)
class Stream:
    """Packets from one host to `address`, which is a multicast group's or the only receiver's."""

    name: str
    source: Host
    receivers: tuple[Host, ...]
    address: str
    udp_port: int | None = None
    vlan: int | None = None
    """A tag that the source itself puts on, and that the receivers must get."""
    keys: dict[str, Any] = field(default_factory=dict, compare=False)
    """Further keys of its declaration, such as scheme, maxDelayMs, mbps and path."""

    @property
    def is_group(self) -> bool:
        return ipaddress.ip_address(self.address).is_multicast

    def declaration(self) -> dict[str, Any]:
        """Its entry in Backstop's traffic document."""
        if self.is_group:
            receivers = [host.ip for host in self.receivers]
            ends: dict[str, Any] = {"address": self.address, "source": self.source.ip, "receivers": receivers}
        else:
            ends = {"from": self.source.ip, "to": self.address} | ({"udpPort": self.udp_port} if self.udp_port else {})
        return {"name": self.name} | ends | self.keys

    def __str__(self) -> str:
        return self.name
