"""Catches probe packets on the hosts' interfaces, with the kernel's time of arrival."""

import select
import socket
import struct
import threading
from typing import Callable, Iterator, NamedTuple

from ..checks import LabError
from ..layout import Host
from ..network.network import Network
from ..network.ovs import SO_RCVBUFFORCE
from .frames import MAGIC, NUMBERS

_ETH_P_ALL = 3
_SOL_PACKET = 263
_PACKET_STATISTICS = 6
_PACKET_AUXDATA = 8
_PACKET_IGNORE_OUTGOING = 23
_SO_TIMESTAMPNS = 35
_VLAN_VALID = 1 << 4
_TIMESPEC = struct.Struct("@ll")
_AUXDATA = struct.Struct("@I12xH")
_BUFFER_BYTES = 32 << 20
_READ_EVERY_S = 0.01
_MOST_PER_READ = 100_000  # So that a forwarding loop cannot hold the reader for ever.


class Captured(NamedTuple):
    """Any frame, with the kernel's time of its arrival."""

    nanos: int
    vlan: int | None
    frame: bytes


class Arrival(NamedTuple):
    """One probe packet, as it came off the wire."""

    probe: int
    stream: int
    number: int
    nanos: int
    vlan: int | None
    offset: int
    frame: bytes


def tap(interface: str) -> socket.socket:
    """A socket that receives what arrives on an interface of the current namespace, and can send on it."""
    handle = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
    handle.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, _BUFFER_BYTES)
    handle.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMPNS, 1)
    handle.setsockopt(_SOL_PACKET, _PACKET_AUXDATA, 1)
    handle.setsockopt(_SOL_PACKET, _PACKET_IGNORE_OUTGOING, 1)
    handle.bind((interface, _ETH_P_ALL))
    handle.setblocking(False)
    return handle


def captured(handle: socket.socket, length: int) -> Iterator[Captured]:
    """The frames that wait in a tap, cut to that length."""
    for _ in range(_MOST_PER_READ):
        try:
            frame, ((_, _, stamp), (_, _, details)), _, _ = handle.recvmsg(length, 128)
        except OSError:
            return  # Nothing more to read, or the interface is down.
        seconds, nanos = _TIMESPEC.unpack(stamp)
        # The kernel takes the outer VLAN tag out of the frame before any tap sees it.
        status, tag = _AUXDATA.unpack_from(details)
        yield Captured(seconds * 1_000_000_000 + nanos, tag & 0xFFF if status & _VLAN_VALID else None, frame)


def arrivals(handle: socket.socket) -> Iterator[Arrival]:
    """The probe packets that wait in a tap."""
    for nanos, vlan, frame in captured(handle, 256):
        offset = frame.find(MAGIC)
        if offset >= 0:
            probe, stream, number = NUMBERS.unpack_from(frame, offset + len(MAGIC))
            yield Arrival(probe, stream, number, nanos, vlan, offset, frame)


class Capture:
    """Listens on every host and hands each packet to its probe. Reading late is harmless, so it reads in batches."""

    def __init__(self, network: Network) -> None:
        self.taps: dict[Host, socket.socket] = {}
        self.listeners: dict[int, Callable[[Host, Arrival], None]] = {}
        self.lock = threading.RLock()
        self._ready = select.epoll()
        for host in network.layout.hosts:
            with network.inside(host):
                self.taps[host] = tap(host.interface)
            self._ready.register(self.taps[host], select.EPOLLIN)
        self._hosts = {handle.fileno(): host for host, handle in self.taps.items()}
        self._closing = threading.Event()
        self._reader = threading.Thread(target=self._keep_reading, name="capture", daemon=True)
        self._reader.start()

    def read(self) -> None:
        """Hands over everything that has arrived until now."""
        with self.lock:
            for descriptor, _ in self._ready.poll(0):
                host = self._hosts[descriptor]
                for arrival in arrivals(self.taps[host]):
                    listener = self.listeners.get(arrival.probe)
                    if listener:
                        listener(host, arrival)

    def check_complete(self) -> None:
        """Fails if the lab itself missed packets, which would pass for loss in the network."""
        for host, handle in self.taps.items():
            _, missed = struct.unpack("II", handle.getsockopt(_SOL_PACKET, _PACKET_STATISTICS, 8))
            if missed:
                raise LabError(f"{missed} packets reached {host} faster than the lab could read: a loop, or send less")

    def close(self) -> None:
        self._closing.set()
        self._reader.join()
        self._ready.close()
        for handle in self.taps.values():
            handle.close()

    def _keep_reading(self) -> None:
        while not self._closing.wait(_READ_EVERY_S if self.listeners else 0.2):
            self.read()
