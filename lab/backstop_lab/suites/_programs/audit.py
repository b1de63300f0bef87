"""Holds every frame that arrives at a host against the frames that hosts sent, whatever program made them."""

import socket
from collections import Counter
from contextlib import ExitStack
from typing import Iterable

from ... import Host, Lab, Stream, check
from ...traffic.capture import Captured, captured, check_kept_up, tap
from ...traffic.headers import mac_bytes

_DISCOVERY = (b"\x88\xcc", b"\x89\x42")  # ONOS sends LLDP and BDDP out of every port.
_BUFFER_BYTES = 256 << 20
"""Frames wait in the kernel until the end, so that reading takes no time from the programs."""


class Audit:
    """Records both directions of every host's cable during a `with` block, and is asked after it."""

    def __init__(self, lab: Lab) -> None:
        self.sent: dict[Host, list[Captured]] = {host: [] for host in lab.layout.hosts}
        self.arrived: dict[Host, list[Captured]] = {host: [] for host in lab.layout.hosts}
        self._taps: list[tuple[Host, socket.socket, list[Captured]]] = []
        for host in lab.layout.hosts:
            self._taps.append((host, tap(host.port.interface, _BUFFER_BYTES), self.sent[host]))
            with lab.net.inside(host):
                self._taps.append((host, tap(host.interface, _BUFFER_BYTES), self.arrived[host]))

    def __enter__(self) -> "Audit":
        return self

    def __exit__(self, *_: object) -> None:
        with ExitStack() as stack:
            for _host, handle, _frames in self._taps:
                stack.enter_context(handle)
            for host, handle, frames in self._taps:
                while more := list(captured(handle)):
                    frames += more
                check_kept_up(handle, host)

    def arrivals(self, stream: Stream, host: Host) -> list[Captured]:
        """The frames with a stream's Ethernet addresses that have reached a host."""
        addresses = _addresses(stream)
        return [each for each in self.arrived[host] if each.frame.startswith(addresses)]

    def check_deliveries(self, streams: Iterable[Stream], when: str) -> int:
        """Fails on a frame that nobody sent, that came twice, or that came to the wrong host. Counts the others."""
        wanted = {(_addresses(stream), host) for stream in streams for host in stream.receivers}
        wanted |= {(mac_bytes(s.source.mac + s.receivers[0].mac), s.source) for s in streams if s.keys.get("bothWays")}
        sent = Counter(each.frame for frames in self.sent.values() for each in frames)
        total = 0
        for host, frames in self.arrived.items():
            for frame, copies in Counter(each.frame for each in frames if each.frame[12:14] not in _DISCOVERY).items():
                what = f"{when}: {host} got a frame of {len(frame)} bytes, {frame[:54].hex(' ', -2)},"
                check(frame in sent, f"{what} that no host sent")
                check(copies <= sent[frame], f"{what} {copies} times")
                check((frame[:12], host) in wanted, f"{what} that is not for it")
                total += copies
        return total

    def lost(self, stream: Stream, since_ns: int, until_ns: int) -> list[int]:
        """When the frames with a stream's Ethernet addresses were sent that some receiver lacks."""
        addresses = _addresses(stream)
        got = [{each.frame for each in self.arrivals(stream, host)} for host in stream.receivers]
        return [
            nanos
            for nanos, frame in self.sent[stream.source]
            if since_ns <= nanos < until_ns and frame.startswith(addresses) and any(frame not in at for at in got)
        ]


def _addresses(stream: Stream) -> bytes:
    headers = stream.headers()
    return mac_bytes(headers.eth_dst + headers.eth_src)
