"""The probe packet: Ethernet, IPv4, UDP, then a magic word and three numbers."""

import socket
import struct

from .stream import DEFAULT_UDP_PORT, Stream

MAGIC = b"BSTP\xb5\x70"
NUMBERS = struct.Struct("!III")
"""The probe, the stream within it, and the packet within the stream. The frame ends with these."""

PLAIN_OFFSET = 42
"""Where the magic word is in a frame without tags."""

IPV4 = b"\x08\x00"
_SOURCE_PORT = 40000


def mac_bytes(mac: str) -> bytes:
    return bytes.fromhex(mac.replace(":", ""))


def destination_mac(stream: Stream) -> bytes:
    if not stream.is_group:
        return mac_bytes(stream.receivers[0].mac)
    address = socket.inet_aton(stream.address)
    return b"\x01\x00\x5e" + bytes([address[1] & 0x7F]) + address[2:]


def head(stream: Stream, probe: int, index: int) -> bytes:
    """All of a stream's frame but the packet's number. UDP's checksum is optional, so this part never changes."""
    length = 8 + len(MAGIC) + NUMBERS.size
    udp = struct.pack("!HHHH", _SOURCE_PORT, stream.udp_port or DEFAULT_UDP_PORT, length, 0)
    addresses = socket.inet_aton(stream.source.ip) + socket.inet_aton(stream.address)
    start = struct.pack("!BBHHHBB", 0x45, 0, 20 + length, 0, 0x4000, 64, socket.IPPROTO_UDP)
    ip = start + struct.pack("!H", checksum(start + addresses)) + addresses
    tag = b"" if stream.vlan is None else struct.pack("!HH", 0x8100, stream.vlan)
    ethernet = destination_mac(stream) + mac_bytes(stream.source.mac) + tag + IPV4
    return ethernet + ip + udp + MAGIC + NUMBERS.pack(probe, index, 0)[:-4]


def checksum(data: bytes) -> int:
    """The Internet checksum of an even number of bytes."""
    total: int = sum(struct.unpack(f"!{len(data) // 2}H", data))
    while total > 0xFFFF:
        total = (total & 0xFFFF) + (total >> 16)
    return total ^ 0xFFFF
