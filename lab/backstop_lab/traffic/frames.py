"""The probe packet: a stream's headers, filling, and at the very end a signature that says which packet it is."""

import struct

from .headers import Headers

MAGIC = b"BSTP\xb5\x70"
NUMBERS = struct.Struct("!III")
"""After the magic word: the probe, the stream within it, and the packet within the stream."""
NUMBER_BYTES = 8
"""The packet's number and then its complement, so that all packets of a stream have the same checksum."""
SMALL = 100
"""The size of a small packet, which has room for any headers and the signature."""

_FILLING = bytes(range(256))


def signature(probe: int, stream: int, number: int) -> bytes:
    return MAGIC + NUMBERS.pack(probe, stream, number) + struct.pack("!I", number ^ 0xFFFFFFFF)


def signed(length: int, ending: bytes) -> bytes:
    """A payload of that length with that ending."""
    return (_FILLING * (length // len(_FILLING) + 1))[: length - len(ending)] + ending


def packet(headers: Headers, size: int, ending: bytes, ttl: int = 64) -> bytes:
    """A frame that takes `size` bytes of the MTU."""
    return headers.frame(signed(size - headers.overhead, ending), ttl)


def datagram(headers: Headers, mtu: int, ending: bytes, identification: int) -> list[bytes]:
    """Two full fragments and a short one, each with that ending."""
    step = headers.fragment_bytes(mtu)
    payload = signed(step - headers.transport_bytes, ending) + signed(step, ending) + signed(SMALL, ending)
    return headers.fragments(payload, mtu, identification)
