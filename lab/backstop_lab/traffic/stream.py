"""A stream of packets, whether Backstop, an intent or bare rules carry it."""

import re
import socket
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network
from typing import Any

from ..layout import Host
from .headers import ETH_TYPES, IPV4, IPV6, Address, Headers, multicast_mac

DEFAULT_UDP_PORT = 5001
_SOURCE_PORT = 40000
_EXPERIMENTAL_ETH_TYPE = 0x88B5


@dataclass(frozen=True)
class Stream:
    """Packets from one host to `address`, which is an IP or Ethernet multicast group's or the only receiver's."""

    name: str
    source: Host
    receivers: tuple[Host, ...]
    address: str
    udp_port: int | None = None
    vlan: int | None = None
    """A tag that the source puts on although the declaration names none, and that the receivers must get."""
    keys: dict[str, Any] = field(default_factory=dict, compare=False)
    """Further keys of its declaration, such as scheme, ethType, vlan and sourcePrefix. Its packets fit them."""
    unicast_receivers: tuple[Host, ...] = ()
    """The receivers of a group that must get its packets readdressed to themselves."""
    copies: int = 1
    """How many copies of each packet a receiver may get."""

    @property
    def is_group(self) -> bool:
        return self._is_ethernet or ip_address(self.address).is_multicast

    def declaration(self) -> dict[str, Any]:
        """Its entry in Backstop's traffic document."""
        if self.is_group:
            receivers = [host.ip for host in self.receivers]
            ends: dict[str, Any] = {"address": self.address, "source": self.source.ip, "receivers": receivers}
        else:
            ends = {"from": self.source.ip, "to": self.address}
        return {"name": self.name} | ends | ({"udpPort": self.udp_port} if self.udp_port else {}) | self.keys

    def headers(self) -> Headers:
        """Those of one of its packets."""
        keys = self.keys
        sender, vlan = keys.get("sourceMac", self.source.mac), keys.get("vlan", self.vlan)
        if self._is_ethernet:
            kind = str(keys.get("ethType", _EXPERIMENTAL_ETH_TYPE))
            return Headers(sender, self.address, ETH_TYPES.get(kind) or int(kind, 0), vlan)
        source = _within(keys.get("sourcePrefix", self.source.ip))
        target = _within(keys.get("destinationPrefix", self.address))
        mac = multicast_mac(target) if self.is_group else self.receivers[0].mac
        protocol = str(keys.get("protocol", "tcp" if "tcpPort" in keys else "udp"))
        number = int(protocol) if protocol.isdecimal() else getattr(socket, f"IPPROTO_{protocol.upper()}")
        port = keys.get("tcpPort") or keys.get("udpPort") or self.udp_port or DEFAULT_UDP_PORT
        eth_type = IPV6 if target.version == 6 else IPV4
        return Headers(sender, mac, eth_type, vlan, source, target, number, keys.get("dscp", 0), _SOURCE_PORT, port)

    @property
    def _is_ethernet(self) -> bool:
        return bool(re.fullmatch(r"\w\w(:\w\w){5}", self.address))

    def __str__(self) -> str:
        return self.name


def _within(prefix: str) -> Address:
    """The first address of a prefix that a host could have."""
    return ip_address(str(next(iter(ip_network(prefix, strict=False).hosts()))))
