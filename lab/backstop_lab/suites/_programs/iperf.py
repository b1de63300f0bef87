"""iperf 2, over TCP and UDP."""

import itertools
from pathlib import Path
from typing import NamedTuple

from ... import Host, Lab, check, wait_until
from .audit import Audit
from .program import Program, Site

_REPORTS = ("--interval", 0.1, "--reportstyle", "C")
_LONGER_THAN_ANY_RUN = ("--time", 120)
_TCP_BITS_PER_S = 8_000_000
_DATAGRAMS_PER_S = 100


class Interval(NamedTuple):
    """A line of the server's report."""

    start_s: float
    end_s: float
    bits_per_s: float
    lost: int
    datagrams: int

    @staticmethod
    def parse(line: str) -> "Interval":
        fields = line.split(",")
        start, end = map(float, fields[6].split("-"))
        lost, datagrams = map(int, fields[10:12]) if len(fields) > 11 else (0, 0)
        return Interval(start, end, float(fields[8]), lost, datagrams)


class Tcp(Program):
    """A transfer at a steady rate, which leaves the processors to the switches. Its segments are full-size."""

    def __init__(self, lab: Lab, site: Site, title: str = "TCP") -> None:
        super().__init__(lab, site, title)
        self.streams = [self.demand(tcpPort=5201, bothWays=True)]
        self._client, self._server, self._address = lab.net.pid(site.source), lab.net.pid(site.near), site.near.ip

    def start(self) -> None:
        self.run_receiver(self._server, "iperf", "--server", "--port", 5201, *_REPORTS)
        sockets = Path(f"/proc/{self._server}/net/tcp")
        wait_until(lambda: f":{5201:04X} 00000000:0000 0A" in sockets.read_text(), "iperf to listen", every=0.02)
        pace = ("--bandwidth", _TCP_BITS_PER_S, "--len", 8000)
        self.run(self._client, "iperf", "--client", self._address, "--port", 5201, *pace, *_LONGER_THAN_ANY_RUN)

    def verdict(self, audit: Audit) -> str:
        def is_slow(interval: Interval) -> bool:
            return interval.bits_per_s < 0.8 * _TCP_BITS_PER_S

        # A stalled server prints nothing, so the rate must also be seen after the time allowed.
        after = list(map(Interval.parse, self.output_since_recovery()))
        check(not all(map(is_slow, after)), f"{self.name} is not back at its rate: {after[-3:]}")
        spells = [list(run) for slow, run in itertools.groupby(map(Interval.parse, self.output()), is_slow) if slow]
        longest = max((spell[-1].end_s - spell[0].start_s for spell in spells), default=0)
        check(longest <= 1, f"{self.name} was below its rate for {longest:.1f} s")
        return f"below its rate for {longest:.1f} s"


class RoutedTcp(Tcp):
    """The same between two hosts that no switch sees, each behind a Linux router."""

    def __init__(self, lab: Lab, site: Site) -> None:
        super().__init__(lab, site, "routed TCP")
        here, there = _lan(site.source), _lan(site.near)
        self.streams = [self.demand(sourcePrefix=f"{here}.0/24", destinationPrefix=f"{there}.0/24", bothWays=True)]
        self._address = f"{there}.2"
        self._client, self._server = self._route(site.source, site.near), self._route(site.near, site.source)

    def _route(self, router: Host, peer: Host) -> int:
        self.lab.net.on_host(router, f"ip route replace {_lan(peer)}.0/24 via {peer.ip}")
        return self.lab.net.host_behind(router, f"{_lan(router)}.1/24", f"{_lan(router)}.2/24")


class Udp(Program):
    """Datagrams of one size, to a group with iperf's TTL of 1, or else to a port of one host."""

    def __init__(self, lab: Lab, site: Site, title: str, size: int, port: int, group: str | None = None) -> None:
        super().__init__(lab, site, title)
        is_ipv6 = ":" in (group or "")
        keys = {"udpPort": port} | ({"sourcePrefix": "fd00::/64"} if is_ipv6 else {})
        self.streams = [self.group(group, **keys) if group else self.demand(**keys)]
        self._size = size
        self._common = ["iperf", "--udp", "--port", port, "--len", size, *(["--ipv6_domain"] if is_ipv6 else [])]

    def start(self) -> None:
        stream, near = self.streams[0], self.site.near
        join = ["--bind", f"{stream.address}%{near.interface}"] if stream.is_group else []
        self.run_receiver(near, *self._common, "--server", *join, *_REPORTS)
        pace = ("--bandwidth", 8 * self._size * _DATAGRAMS_PER_S)
        self.run(stream.source, *self._common, "--client", stream.address, *pace, *_LONGER_THAN_ANY_RUN)

    def verdict(self, audit: Audit) -> str:
        after = list(map(Interval.parse, self.output_since_recovery()))
        check(any(i.datagrams for i in after), f"{self.name}: iperf's server gets nothing")
        check(not any(i.lost for i in after[-5:]), f"{self.name}: iperf's server still misses datagrams: {after[-5:]}")
        # The first interval counts as lost what was sent before the server listened.
        intervals = list(map(Interval.parse, self.output()))[1:]
        return f"{sum(i.lost for i in intervals)} of {sum(i.datagrams for i in intervals)} lost"


def _lan(router: Host) -> str:
    return f"192.168.{router.ip.rpartition('.')[2]}"
