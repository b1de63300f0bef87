"""The headers of a stream's packets, and the frames that carry a payload under them."""

import socket
import struct
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Any

Address = IPv4Address | IPv6Address

IPV4, IPV6, VLAN = 0x0800, 0x86DD, 0x8100
ETH_TYPES = {"goose": 0x88B8, "sv": 0x88BA, "ptp": 0x88F7}
PRIORITY = 4
"""Of every VLAN tag that the lab sends: the usual one in a substation, and not the 0 that a new tag would get."""

_TRANSPORT_BYTES: dict[int, int] = {socket.IPPROTO_TCP: 20, socket.IPPROTO_UDP: 8}
_CHECKSUM_OFFSET = {socket.IPPROTO_TCP: 16, socket.IPPROTO_UDP: 6}
_TCP_ACK = 0x10
_DONT_FRAGMENT, _MORE_FRAGMENTS = 0x4000, 0x2000
_IPV6_FRAGMENT_BYTES = 8


@dataclass(frozen=True)
class Headers:
    """Ethernet, perhaps a VLAN tag, and perhaps IP with TCP or UDP. Lengths and checksums follow from the payload."""

    eth_src: str
    eth_dst: str
    eth_type: int
    vlan: int | None = None
    ip_src: Address | None = None
    ip_dst: Address | None = None
    protocol: int = socket.IPPROTO_UDP
    dscp: int = 0
    src_port: int = 0
    dst_port: int = 0

    @staticmethod
    def from_sample(sample: dict[str, Any]) -> "Headers":
        """Reads the `sample` of a stream in an export's network.json."""
        ethernet = sample["ethSrc"], sample["ethDst"], sample["ethType"], sample.get("vlan")
        if "ipSrc" not in sample:
            return Headers(*ethernet)
        ip = ip_address(sample["ipSrc"]), ip_address(sample["ipDst"]), sample["protocol"], sample["dscp"]
        return Headers(*ethernet, *ip, sample.get("srcPort", 0), sample.get("dstPort", 0))

    @property
    def is_ip(self) -> bool:
        return self.ip_src is not None

    @property
    def transport_bytes(self) -> int:
        return _TRANSPORT_BYTES.get(self.protocol, 0)

    @property
    def overhead(self) -> int:
        """How many bytes of the MTU these headers take."""
        return self._ip_bytes + self.transport_bytes if self.is_ip else 0

    def frame(self, payload: bytes, ttl: int = 64) -> bytes:
        if not self.is_ip:
            return self._ethernet() + payload
        return self._ip(self._segment(payload), ttl, self.protocol, _DONT_FRAGMENT)

    def fragment_bytes(self, mtu: int) -> int:
        """How much of a datagram, its TCP or UDP header included, goes into each fragment but the last."""
        return (mtu - self._ip_bytes - (_IPV6_FRAGMENT_BYTES if self.eth_type == IPV6 else 0)) // 8 * 8

    def fragments(self, payload: bytes, mtu: int, identification: int, ttl: int = 64) -> list[bytes]:
        """The frames of one datagram that is too large for the MTU."""
        segment, step = self._segment(payload), self.fragment_bytes(mtu)
        frames = []
        for offset in range(0, len(segment), step):
            piece, more = segment[offset : offset + step], offset + step < len(segment)
            if self.eth_type == IPV6:
                header = struct.pack("!BxHI", self.protocol, offset | more, identification)
                frames.append(self._ip(header + piece, ttl, socket.IPPROTO_FRAGMENT))
            else:
                frames.append(self._ip(piece, ttl, self.protocol, offset // 8 | more * _MORE_FRAGMENTS, identification))
        return frames

    @property
    def _ip_bytes(self) -> int:
        return 40 if self.eth_type == IPV6 else 20

    @property
    def _addresses(self) -> bytes:
        assert self.ip_src and self.ip_dst
        return self.ip_src.packed + self.ip_dst.packed

    def _ethernet(self) -> bytes:
        tag = b"" if self.vlan is None else struct.pack("!HH", VLAN, PRIORITY << 13 | self.vlan)
        return mac_bytes(self.eth_dst) + mac_bytes(self.eth_src) + tag + struct.pack("!H", self.eth_type)

    def _ip(self, body: bytes, ttl: int, protocol: int, fragment: int = 0, identification: int = 0) -> bytes:
        if self.eth_type == IPV6:
            start = struct.pack("!IHBB", 6 << 28 | self.dscp << 22, len(body), protocol, ttl)
        else:
            length = 20 + len(body)
            start = struct.pack("!BBHHHBB", 0x45, self.dscp << 2, length, identification, fragment, ttl, protocol)
            start += _checksum(start + self._addresses)
        return self._ethernet() + start + self._addresses + body

    def _segment(self, payload: bytes) -> bytes:
        if self.protocol == socket.IPPROTO_UDP:
            segment = struct.pack("!HHH2x", self.src_port, self.dst_port, 8 + len(payload)) + payload
        elif self.protocol == socket.IPPROTO_TCP:
            segment = struct.pack("!HHIIBBH4x", self.src_port, self.dst_port, 1, 1, 5 << 4, _TCP_ACK, 0xFFFF) + payload
        else:
            return payload
        at = _CHECKSUM_OFFSET[self.protocol]
        checksum = _checksum(self._addresses + struct.pack("!HH", self.protocol, len(segment)) + segment)
        # To UDP a checksum of zero means that there is none.
        if self.protocol == socket.IPPROTO_UDP and checksum == bytes(2):
            checksum = b"\xff\xff"
        return segment[:at] + checksum + segment[at + 2 :]


def mac_bytes(mac: str) -> bytes:
    return bytes.fromhex(mac.replace(":", ""))


def multicast_mac(group: Address) -> str:
    """The Ethernet address of an IP multicast group."""
    if group.version == 6:
        return (b"\x33\x33" + group.packed[-4:]).hex(":")
    return (b"\x01\x00\x5e" + bytes([group.packed[1] & 0x7F]) + group.packed[2:]).hex(":")


def _checksum(data: bytes) -> bytes:
    """The Internet checksum."""
    data += bytes(len(data) % 2)
    total: int = sum(struct.unpack(f"!{len(data) // 2}H", data))
    while total > 0xFFFF:
        total = (total & 0xFFFF) + (total >> 16)
    return struct.pack("!H", total ^ 0xFFFF)
