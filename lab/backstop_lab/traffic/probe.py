"""Numbered packets on some streams, and the record of their arrivals."""

import itertools
import json
import mmap
import os
import subprocess
import sys
import time
from array import array
from collections import Counter
from dataclasses import replace
from ipaddress import ip_address
from pathlib import Path
from typing import Iterable, NamedTuple, Sequence

from ..checks import LabError, NotYet, wait_until
from ..layout import Cable, Host
from ..network.network import Network
from ..system import Processes
from . import frames
from .capture import Arrival, Capture, arrivals, tap
from .report import Reception, Report, tally
from .stream import Stream

_ids = itertools.count(1)
_PATIENCE_S = 0.15
_PATIENCE_TURNS = 10


class Mark(NamedTuple):
    """A moment in a probe's life: how many packets it had sent, and when."""

    sent: int
    nanos: int


class _Record:
    """The arrivals of one stream at one receiver."""

    def __init__(self, head: bytes) -> None:
        self.head = head
        """All of the frame that must arrive, but for the packet's number."""
        self.numbers = array("I")
        self.nanos = array("q")
        self.highest = -1


class Probe:
    """Sends from the moment it is made until `stop`, the end of a `with` block, or `count` packets a stream.

    A packet takes `size` bytes of the MTU, and counts only if it arrives byte for byte as it was sent.
    """

    def __init__(
        self,
        network: Network,
        capture: Capture,
        processes: Processes,
        streams: Sequence[Stream],
        rate: float,
        count: int | None,
        size: int,
    ) -> None:
        if not streams or not rate > 0:
            raise LabError("a probe needs at least one stream and a rate above zero")
        if not frames.SMALL <= size <= network.host_mtu:
            raise LabError(f"a probe's packets have from {frames.SMALL} to {network.host_mtu} bytes, not {size}")
        self.streams = list(streams)
        self._size = size
        self._network = network
        self._capture = capture
        self._processes = processes
        self._count = count
        self._id = next(_ids)
        self._records = {
            (i, host.id): _Record(self._head(i, host)) for i, s in enumerate(streams) for host in s.receivers
        }
        self._strays: list[tuple[int, int, Host]] = []
        self._altered: list[tuple[int, int, Host]] = []
        self._end: Mark | None = None
        capture.listeners[self._id] = self._record
        self._start_sender(rate * len(streams), -1 if count is None else count * len(streams))
        self._start = Mark(0, time.time_ns())

    def mark(self) -> Mark:
        """This moment, for `report(since=..., until=...)`."""
        return self._end or Mark(self._shared[0], time.time_ns())

    def wait_flowing(
        self, *streams: Stream, hosts: Iterable[Host] | None = None, packets: int = 1, timeout: float = 30
    ) -> None:
        """Waits until each receiver has the `packets`th packet sent from now on, or a later one.

        It watches the given streams or all, at the given hosts or at all to which a physical path leads.
        """
        now = self.mark()
        chosen = [(i, stream) for i, stream in enumerate(self.streams) if not streams or stream in streams]
        given = None if hosts is None else set(hosts)
        watched = {s: self._network.reachable(s) if given is None else given for s in {s.source for _, s in chosen}}
        goals = {
            (i, host): self._sent(i, now) + packets - 1
            for i, stream in chosen
            for host in stream.receivers
            if host in watched[stream.source]
        }

        def served() -> bool:
            self._capture.read()
            starved = [(i, host) for (i, host), goal in goals.items() if self._records[i, host.id].highest < goal]
            if starved:
                names = ", ".join(f"{self.streams[i]} at {host}" for i, host in starved[:6])
                raise NotYet(f"{len(starved)} of {len(goals)} receptions get none, such as {names}")
            return True

        wait_until(served, "packets to arrive", timeout, every=0.01)

    def crossing(self, *cables: Cable, packets: int = 10) -> set[Stream]:
        """The streams seen on these cables, in either direction, while each sends some more packets."""
        taps = [tap(port.interface) for cable in cables for port in cable.ends]
        try:
            self.wait_flowing(packets=packets)
            return {self.streams[a.stream] for handle in taps for a in arrivals(handle) if a.probe == self._id}
        finally:
            for handle in taps:
                handle.close()

    def report(self, since: Mark | None = None, until: Mark | None = None) -> Report:
        """The fate of the packets sent between two marks, by default all. It first waits for those on their way."""
        since, until = since or self._start, until or self.mark()
        if self._end is None:
            self._await_stragglers(until)
        windows = [range(self._sent(i, since), self._sent(i, until)) for i in range(len(self.streams))]
        receptions = []
        for index, stream in enumerate(self.streams):
            for host in stream.receivers:
                record = self._records[index, host.id]
                with self._capture.lock:
                    numbers, nanos = record.numbers[:], record.nanos[:]
                counts = tally(numbers, nanos, windows[index], since.nanos, until.nanos)
                receptions.append(Reception(stream, host, len(windows[index]), *counts))
        strays, altered = (
            Counter((self.streams[i], host) for i, number, host in list(found) if number in windows[i])
            for found in (self._strays, self._altered)
        )
        self._capture.check_complete()
        return Report(receptions, strays, altered)

    def arrival_times(self, stream: Stream, host: Host) -> list[int]:
        """When each of a stream's packets has reached a receiver, on the clock of `Mark.nanos`."""
        with self._capture.lock:
            return list(self._records[self.streams.index(stream), host.id].nanos)

    def wait_sent(self) -> None:
        """Waits until a probe with a `count` has sent it."""
        if self._count is None:
            raise LabError("this probe has no count, so it would never finish: stop it instead")
        self._sender.wait()

    def stop(self) -> None:
        """Stops sending, and stops listening once the last packets have had their chance."""
        if self._end is None:
            self._shared[1] = 1
            status = self._sender.wait()
            self._processes.kill(self._sender)
            if status != 0:
                raise LabError(f"the sender ended with status {status}: see sender.out among the lab's logs")
            end = self.mark()
            self._await_stragglers(end)
            self._end = end
            del self._capture.listeners[self._id]

    def __enter__(self) -> "Probe":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _head(self, index: int, receiver: Host | None = None) -> bytes:
        """A stream's frame up to the packet's number, as it is sent or as a receiver must get it."""
        stream = self.streams[index]
        headers = stream.headers()
        if receiver and receiver in stream.unicast_receivers:
            headers = replace(headers, eth_dst=receiver.mac, ip_dst=ip_address(receiver.ip))
        return frames.packet(headers, self._size, frames.signature(self._id, index, 0))[: -frames.NUMBER_BYTES]

    def _start_sender(self, per_second: float, total: int) -> None:
        with open(os.memfd_create("probe"), "r+b") as memory:
            memory.truncate(16)
            self._shared = memoryview(mmap.mmap(memory.fileno(), 16)).cast("Q")
            taps = self._capture.taps, self._capture.second_taps
            outlets = [[own[s.source].fileno() for own in taps if s.source in own] for s in self.streams]
            heads = [self._head(index).hex() for index in range(len(self.streams))]
            order = {"frames": list(zip(outlets, heads)), "perSecond": per_second, "total": total}
            self._sender = self._processes.start(
                "sender",
                [sys.executable, "-IS", Path(__file__).with_name("sender.py")],
                urgency=10,
                stdin=subprocess.PIPE,
                pass_fds=[memory.fileno(), *set(itertools.chain(*outlets))],
            )
            assert self._sender.stdin
            with self._sender.stdin as pipe:
                pipe.write(json.dumps(order | {"shared": memory.fileno()}).encode())
        wait_until(lambda: self._shared[0] or self._sender.poll() is not None, "the sender to start", every=0.002)

    def _sent(self, index: int, mark: Mark) -> int:
        """How many packets of one stream had gone by then. The sender takes the streams in turn."""
        return (mark.sent - index + len(self.streams) - 1) // len(self.streams)

    def _record(self, host: Host, arrival: Arrival) -> None:
        _, index, number, nanos, frame = arrival
        record = self._records.get((index, host.id))
        if record is None:
            self._strays.append((index, number, host))
        elif frame != record.head + frames.signature(self._id, index, number)[-frames.NUMBER_BYTES :]:
            self._altered.append((index, number, host))
        else:
            record.numbers.append(number)
            record.nanos.append(nanos)
            record.highest = max(record.highest, number)

    def _await_stragglers(self, until: Mark) -> None:
        """Waits until every receiver has the last packet, or those that lack it have stopped making progress.

        Patience is counted in turns of the switches' loop as well as in time, so a stalled machine is not loss.
        """
        goals = [(record, self._sent(index, until) - 1) for (index, _), record in self._records.items()]
        progress, deadline = None, 0.0
        while True:
            self._network.ovs.wait_turns(_PATIENCE_TURNS)
            self._capture.read()
            behind = [record.highest for record, goal in goals if record.highest < goal]
            if behind != progress:
                progress, deadline = behind, time.monotonic() + _PATIENCE_S
            if not behind or time.monotonic() > deadline:
                return
            time.sleep(0.02)
