"""Times the controller's part in a recovery, from the OpenFlow messages on its own port."""

import socket
import struct
import time
from typing import Iterable, Iterator, NamedTuple

from ..onos.node import OPENFLOW_PORT
from ..traffic.capture import captured, tap
from ..traffic.stream import Stream

_ETHERNET = 14
_IPV4, _TCP = b"\x08\x00", 6
_LARGEST_FRAME = 1 << 17
_HEADER = struct.Struct("!BBH4x")
_OPENFLOW_13, _PORT_STATUS, _FLOW_MOD = 4, 12, 14
_COMMAND_OFFSET, _FIRST_DELETE_COMMAND = 25, 3
_UDP_DST_MATCH = bytes.fromhex("80002002")
_LOWERING_MS = 2
"""Packets stop within this time after the lab begins to lower the interfaces."""


class Message(NamedTuple):
    nanos: int
    data: bytes


class Split(NamedTuple):
    """Two parts of an outage. The rest is the rule's way to the switch, and the switch acting on it."""

    report_ms: float
    """From the failure until a switch's report of it reaches the controller."""
    controller_ms: float
    """From then until the stream's last rule leaves the controller."""


class OpenFlowCapture:
    """Listens on loopback from just before a failure until the streams flow again."""

    def __init__(self) -> None:
        self._tap = tap("lo")
        self._start_ns = time.time_ns()
        self._messages: list[Message] = []

    def __enter__(self) -> "OpenFlowCapture":
        return self

    def __exit__(self, *_: object) -> None:
        with self._tap:
            self._messages = list(messages((p.nanos, p.frame) for p in captured(self._tap, _LARGEST_FRAME)))

    def split(self, stream: Stream, outage_ms: float) -> Split | None:
        return split(self._messages, stream, self._start_ns, outage_ms)


def split(heard: Iterable[Message], stream: Stream, start_ns: int, outage_ms: float) -> Split | None:
    """None if the stream came back without a rule from the controller."""
    within = [message for message in heard if 0 <= (message.nanos - start_ns) / 1e6 <= outage_ms + _LOWERING_MS]
    reports = [message.nanos for message in within if message.data[1] == _PORT_STATUS]
    rules = [message.nanos for message in within if _writes_rule_for(message.data, stream)]
    if not reports or not rules or rules[-1] < reports[0]:
        return None
    return Split((reports[0] - start_ns) / 1e6, (rules[-1] - reports[0]) / 1e6)


def _writes_rule_for(data: bytes, stream: Stream) -> bool:
    port = b"" if stream.udp_port is None else _UDP_DST_MATCH + stream.udp_port.to_bytes(2, "big")
    return (
        data[1] == _FLOW_MOD
        and data[_COMMAND_OFFSET] < _FIRST_DELETE_COMMAND
        and socket.inet_aton(stream.address) in data
        and port in data
    )


def messages(frames: Iterable[tuple[int, bytes]]) -> Iterator[Message]:
    """The OpenFlow messages in timed Ethernet frames, each with the time of its last byte."""
    unfinished: dict[tuple[int, int], bytes] = {}
    for nanos, frame in frames:
        if frame[12:14] != _IPV4 or frame[_ETHERNET + 9] != _TCP:
            continue
        tcp = _ETHERNET + 4 * (frame[_ETHERNET] & 0xF)
        source, destination = struct.unpack_from("!HH", frame, tcp)
        if OPENFLOW_PORT not in (source, destination):
            continue
        data = unfinished.pop((source, destination), b"") + frame[tcp + 4 * (frame[tcp + 12] >> 4) :]
        while len(data) >= _HEADER.size:
            version, _, length = _HEADER.unpack_from(data)
            if version != _OPENFLOW_13 or length < _HEADER.size:
                data = b""  # The tap began in the middle of a message.
            elif length > len(data):
                break
            else:
                yield Message(nanos, data[:length])
                data = data[length:]
        unfinished[source, destination] = data
