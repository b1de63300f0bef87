"""What happened to the packets of a probe."""

from collections import Counter
from dataclasses import dataclass
from typing import Iterable, Sequence

from ..checks import check
from ..layout import Host
from .stream import Stream


@dataclass(frozen=True)
class Reception:
    """One stream at one of its receivers."""

    stream: Stream
    host: Host
    sent: int
    received: int
    """Different packets; further copies count as `duplicated`."""
    duplicated: int
    reordered: int
    """Packets that came after one sent later."""
    gap_ms: float
    """The longest silence, whether packets were lost in it or only late."""

    @property
    def lost(self) -> int:
        return self.sent - self.received

    @property
    def surplus(self) -> bool:
        """Whether more copies came than are due."""
        return self.duplicated > (self.stream.copies - 1) * self.received

    def __str__(self) -> str:
        return (
            f"{self.stream} at {self.host}: {self.lost} of {self.sent} lost, {self.duplicated} duplicated, "
            f"{self.reordered} reordered, longest gap {self.gap_ms:.1f} ms"
        )


def tally(
    numbers: Sequence[int], nanos: Sequence[int], window: range, start_ns: int, end_ns: int
) -> tuple[int, int, int, float]:
    """Packets received, duplicated and reordered, and the longest gap in ms, among those numbered in `window`.

    `numbers` and `nanos` are in order of arrival. Where the window's first or last packet is lost, the silence is
    taken to reach the window's start or end.
    """
    seen: set[int] = set()
    times: list[int] = []
    duplicated = reordered = 0
    highest = -1
    for number, time in zip(numbers, nanos):
        if number not in window:
            continue
        if number in seen:
            duplicated += 1
            continue
        seen.add(number)
        times.append(time)
        reordered += number < highest
        highest = max(highest, number)
    if window and window[0] not in seen:
        times.insert(0, start_ns)
    if window and window[-1] not in seen:
        times.append(end_ns)
    longest = max((later - earlier for earlier, later in zip(times, times[1:])), default=0)
    return len(seen), duplicated, reordered, max(longest, 0) / 1e6


@dataclass(frozen=True)
class Report:
    """Every reception of a probe, and the packets that should not have arrived as or where they did."""

    receptions: list[Reception]
    strays: Counter[tuple[Stream, Host]]
    """Packets at a host that is no receiver."""
    altered: Counter[tuple[Stream, Host]]
    """Packets that differ in any byte from what was sent. They do not count as received."""

    @property
    def lost(self) -> int:
        return sum(reception.lost for reception in self.receptions)

    @property
    def duplicated(self) -> int:
        return sum(reception.duplicated for reception in self.receptions)

    @property
    def reordered(self) -> int:
        return sum(reception.reordered for reception in self.receptions)

    @property
    def gap_ms(self) -> float:
        """The outage: the longest silence at any receiver."""
        return max((reception.gap_ms for reception in self.receptions), default=0)

    def of(self, *streams: Stream) -> "Report":
        """The part about some streams."""
        return Report(
            [reception for reception in self.receptions if reception.stream in streams],
            Counter({key: count for key, count in self.strays.items() if key[0] in streams}),
            Counter({key: count for key, count in self.altered.items() if key[0] in streams}),
        )

    def at(self, hosts: Iterable[Host]) -> "Report":
        """The receptions at some hosts, such as `lab.net.reachable(source)`. Misdeliveries anywhere still count."""
        wanted = set(hosts)
        return Report([r for r in self.receptions if r.host in wanted], self.strays, self.altered)

    def check_clean(self, when: str, allow_loss: bool = False) -> None:
        """Fails on any duplicate, stray or altered packet, on loss unless allowed, and if nothing was sent."""
        check(any(reception.sent for reception in self.receptions), f"{when}: no packet was sent")
        faults = [str(r) for r in self.receptions if r.surplus or (r.lost and not allow_loss)] + self._misdelivered()
        check(not faults, f"{when}: {'; '.join(faults[:8])}{' and more' if len(faults) > 8 else ''}")

    def _misdelivered(self) -> list[str]:
        return [
            f"{count} {kind} packets of {stream} at {host}"
            for kind, counts in (("stray", self.strays), ("altered", self.altered))
            for (stream, host), count in counts.items()
        ]

    def __str__(self) -> str:
        return "\n".join([*map(str, self.receptions), *self._misdelivered()])
