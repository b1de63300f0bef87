"""Catches probe packets on the hosts' interfaces, with the kernel's time of arrival."""

import select
import socket
import struct
import threading
from contextlib import contextmanager
from typing import Callable, Iterator, NamedTuple

from ..checks import LabError
from ..layout import Host
from ..network.network import Network
from ..network.ovs import SO_RCVBUFFORCE
from .frames import MAGIC, NUMBERS

_ETH_P_ALL = 3
_UNUSED_ETH_TYPE = 0x88B6
_SOL_PACKET = 263
_PACKET_STATISTICS = 6
_PACKET_AUXDATA = 8
_PACKET_IGNORE_OUTGOING = 23
_SO_TIMESTAMPNS = 35
_VLAN_VALID = 1 << 4
_TIMESPEC = struct.Struct("@ll")
_AUXDATA = struct.Struct("@I12xHH")
_BUFFER_BYTES = 32 << 20
LARGEST_FRAME = 1 << 14
_READ_EVERY_S = 0.01
_MOST_PER_READ = 100_000  # So that a forwarding loop cannot hold the reader for ever.


class Captured(NamedTuple):
    """Any frame, with the kernel's time of its arrival."""

    nanos: int
    frame: bytes


class Arrival(NamedTuple):
    """One probe packet, as it came off the wire."""

    probe: int
    stream: int
    number: int
    nanos: int
    frame: bytes


def tap(interface: str, buffer_bytes: int = _BUFFER_BYTES) -> socket.socket:
    """A socket that receives what arrives on an interface of the current namespace, and can send on it."""
    handle = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
    handle.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, buffer_bytes)
    handle.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMPNS, 1)
    handle.setsockopt(_SOL_PACKET, _PACKET_AUXDATA, 1)
    handle.setsockopt(_SOL_PACKET, _PACKET_IGNORE_OUTGOING, 1)
    handle.bind((interface, _ETH_P_ALL))
    handle.setblocking(False)
    return handle


def captured(handle: socket.socket, length: int = LARGEST_FRAME) -> Iterator[Captured]:
    """The frames that wait in a tap, cut to that length."""
    for _ in range(_MOST_PER_READ):
        try:
            frame, ((_, _, stamp), (_, _, details)), _, _ = handle.recvmsg(length, 128)
        except OSError:
            return  # Nothing more to read, or the interface is down.
        seconds, nanos = _TIMESPEC.unpack(stamp)
        # The kernel takes the outer VLAN tag out of the frame before any tap sees it.
        status, tag, tag_type = _AUXDATA.unpack_from(details)
        if status & _VLAN_VALID:
            frame = frame[:12] + struct.pack("!HH", tag_type, tag) + frame[12:]
        yield Captured(seconds * 1_000_000_000 + nanos, frame)


def arrivals(handle: socket.socket) -> Iterator[Arrival]:
    """The probe packets that wait in a tap."""
    for nanos, frame in captured(handle):
        offset = frame.rfind(MAGIC)
        if 0 <= offset <= len(frame) - len(MAGIC) - NUMBERS.size:
            probe, stream, number = NUMBERS.unpack_from(frame, offset + len(MAGIC))
            yield Arrival(probe, stream, number, nanos, frame)


def check_kept_up(handle: socket.socket, host: Host) -> None:
    """Fails if a host's tap has overflowed since the last call."""
    _, missed = struct.unpack("II", handle.getsockopt(_SOL_PACKET, _PACKET_STATISTICS, 8))
    if missed:
        raise LabError(f"{missed} packets reached {host} faster than the lab could read: a loop, or send less")


class Capture:
    """Listens on every host and hands each packet to its probe. Reading late is harmless, so it reads in batches."""

    def __init__(self, network: Network) -> None:
        self.taps: dict[Host, socket.socket] = {}
        self.second_taps: dict[Host, socket.socket] = {}
        self.listeners: dict[int, Callable[[Host, Arrival], None]] = {}
        self.lock = threading.RLock()
        self._network = network
        self._ready = select.epoll()
        for host in network.layout.hosts:
            with network.inside(host):
                self.taps[host] = tap(host.interface)
            self._ready.register(self.taps[host], select.EPOLLIN)
        self._hosts = {handle.fileno(): (host, handle) for host, handle in self.taps.items()}
        self._closing = threading.Event()
        self._reader = threading.Thread(target=self._keep_reading, name="capture", daemon=True)
        self._reader.start()

    def add_second(self, host: Host, interface: str) -> None:
        """Listens on a host's second interface too. Its probes then send on both."""
        with self.lock, self._network.inside(host):
            handle = self.second_taps[host] = tap(interface)
            self._hosts[handle.fileno()] = host, handle
            self._ready.register(handle, select.EPOLLIN)

    def read(self) -> None:
        """Hands over everything that has arrived until now."""
        with self.lock:
            for descriptor, _ in self._ready.poll(0):
                host, handle = self._hosts[descriptor]
                for arrival in arrivals(handle):
                    listener = self.listeners.get(arrival.probe)
                    if listener:
                        listener(host, arrival)

    @contextmanager
    def suspended(self) -> Iterator[None]:
        """Hears nothing for the length of a `with` block, in which other traffic would only keep the reader busy."""
        self._bind(_UNUSED_ETH_TYPE)
        try:
            yield
        finally:
            self._bind(_ETH_P_ALL)

    def check_complete(self) -> None:
        """Fails if the lab itself missed packets, which would pass for loss in the network."""
        for host, handle in self._hosts.values():
            check_kept_up(handle, host)

    def close(self) -> None:
        self._closing.set()
        self._reader.join()
        self._ready.close()
        for _, handle in self._hosts.values():
            handle.close()

    def _bind(self, eth_type: int) -> None:
        for host, handle in self.taps.items():
            with self._network.inside(host):
                handle.bind((host.interface, eth_type))

    def _keep_reading(self) -> None:
        while not self._closing.wait(_READ_EVERY_S if self.listeners else 0.2):
            self.read()
