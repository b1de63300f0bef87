"""Ordinary UDP sockets on the hosts, so that it is their kernels that join, answer queries and leave."""

import socket
import struct
import threading
import time
from contextlib import suppress
from ipaddress import ip_address
from typing import Iterator, Sequence

from ... import Host, Lab, check, wait_until

PORT = 5004

_MCAST_JOIN_GROUP = 42
_MCAST_JOIN_SOURCE_GROUP = 46
_SO_RCVBUFFORCE = 33
_SO_TIMESTAMPNS = 35
_ETH_P_ALL = 3
_MTU = 1500


def _open(lab: Lab, host: Host, address: str) -> tuple[socket.socket, int]:
    """A socket for that kind of address, and the index of the host's interface."""
    with lab.net.inside(host):
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        return socket.socket(family, socket.SOCK_DGRAM), socket.if_nametoindex(host.interface)


def _storage(text: str) -> bytes:
    address = ip_address(text)
    family, gap = (socket.AF_INET, 2) if address.version == 4 else (socket.AF_INET6, 6)
    return (struct.pack("H", family) + bytes(gap) + address.packed).ljust(128, b"\0")


def joined(lab: Lab, host: Host, groups: Sequence[str], source: str | None = None) -> socket.socket:
    """A socket that has joined these groups, and leaves them when it is closed."""
    handle, interface = _open(lab, host, groups[0])
    level = socket.IPPROTO_IPV6 if handle.family == socket.AF_INET6 else socket.IPPROTO_IP
    for group in groups:
        request = struct.pack("I0L", interface) + _storage(group) + (_storage(source) if source else b"")
        handle.setsockopt(level, _MCAST_JOIN_SOURCE_GROUP if source else _MCAST_JOIN_GROUP, request)
    return handle


class Sender:
    """Sends numbered datagrams of the full MTU, to each address in turn."""

    def __init__(self, lab: Lab, host: Host, addresses: Sequence[str], rate: float) -> None:
        self._socket, interface = _open(lab, host, addresses[0])
        if self._socket.family == socket.AF_INET6:
            self._socket.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, interface)
        else:
            self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(host.ip))
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._send, args=(addresses, rate), daemon=True)
        self._thread.start()

    def _send(self, addresses: Sequence[str], rate: float) -> None:
        size = _MTU - (48 if self._socket.family == socket.AF_INET6 else 28)
        sent = 0
        while not self._closed.wait(1 / rate):
            number, index = divmod(sent, len(addresses))
            self._socket.sendto(struct.pack("!I", number).ljust(size, b"."), (addresses[index], PORT))
            sent += 1

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        self._socket.close()


class Receiver:
    """Joins a group, or listens on the host's own address, and keeps each datagram's number and time of arrival."""

    def __init__(self, lab: Lab, host: Host, address: str, source: str | None = None) -> None:
        self.host = host
        self._name = f"{address} at {host}"
        self._arrivals: list[tuple[int, float]] = []
        self._socket, _ = _open(lab, host, address)
        self._socket.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, 1 << 26)
        self._socket.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMPNS, 1)
        self._socket.setblocking(False)
        self._socket.bind((address, PORT))
        self._began = time.time()
        self._membership = joined(lab, host, [address], source) if ip_address(address).is_multicast else None

    def arrivals(self) -> list[tuple[int, float]]:
        with suppress(BlockingIOError):
            while True:
                data, [(_, _, stamp)], _, _ = self._socket.recvmsg(_MTU, 64)
                seconds, nanoseconds = struct.unpack("qq", stamp)
                self._arrivals.append((struct.unpack_from("!I", data)[0], seconds + nanoseconds / 1e9))
        return self._arrivals

    def mark(self) -> int:
        """The place of the last arrival, to look only at what comes after it."""
        return max(0, len(self.arrivals()) - 1)

    def wait_flowing(self, packets: int = 20) -> None:
        wanted = len(self.arrivals()) + packets
        wait_until(lambda: len(self.arrivals()) >= wanted, f"{self._name} to flow", every=0.02)

    def first_packet_ms(self) -> float:
        wait_until(self.arrivals, f"the first packet of {self._name}", every=0.02)
        return 1000 * (self._arrivals[0][1] - self._began)

    def longest_gap_ms(self, since: int) -> float:
        times = [at for _, at in self.arrivals()[since:]]
        return 1000 * max(later - earlier for earlier, later in zip(times, times[1:]))

    def check_clean(self, when: str, since: int = 0, allow_loss: bool = False) -> int:
        """Returns how many datagrams have come."""
        self.wait_flowing()
        numbers = [number for number, _ in self.arrivals()[since:]]
        twice = len(numbers) - len(set(numbers))
        # The last few may have overtaken others that are still under way.
        lost = sorted(set(range(numbers[0], numbers[-10])) - set(numbers))
        check(not twice and (allow_loss or not lost), f"{when}, {self._name} got {twice} twice and lost {lost[:20]}")
        return len(numbers)

    def close(self) -> None:
        self._socket.close()
        if self._membership:
            self._membership.close()


class Tap:
    """A host's cable. A socket's own filter would hide a packet that should not have been delivered."""

    def __init__(self, lab: Lab, host: Host) -> None:
        with lab.net.inside(host):
            self.socket = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(_ETH_P_ALL))
            self.socket.bind((host.interface, _ETH_P_ALL))
        self.socket.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, 1 << 24)

    def incoming(self) -> Iterator[bytes]:
        """The frames that have come in since the last call."""
        with suppress(BlockingIOError):
            while True:
                frame, (_, _, direction, *_) = self.socket.recvfrom(2 * _MTU, socket.MSG_DONTWAIT)
                if direction != socket.PACKET_OUTGOING:
                    yield frame

    def close(self) -> None:
        self.socket.close()


def igmp_frame(kind: int, group: str, to: str) -> bytes:
    """An IGMPv2 message from a host that shares a port with one of the lab's."""

    def summed(data: bytes, place: int) -> bytes:
        total = sum(struct.unpack(f"!{len(data) // 2}H", data))
        return data[:place] + struct.pack("!H", -total % 0xFFFF) + data[place + 2 :]

    target = socket.inet_aton(to)
    ethernet = bytes([1, 0, 0x5E, target[1] & 0x7F, *target[2:]]) + bytes.fromhex("020000009999 0800")
    header = bytes.fromhex("46c0 0020 0000 4000 0102 0000 0a636363") + target + bytes.fromhex("94040000")
    return ethernet + summed(header, 10) + summed(bytes([kind, 0, 0, 0]) + socket.inet_aton(group), 2)


def tagged(frame: bytes, vlan: int) -> bytes:
    return frame[:12] + struct.pack("!HH", 0x8100, vlan) + frame[12:]
