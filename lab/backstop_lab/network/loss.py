"""Packet loss on a cable whose carrier stays up."""

import itertools
import json
from typing import Callable, Sequence

from ..checks import LabError
from ..layout import Port
from ..system import run

SINK = "sink"
_DISCOVERY = "ether type { 0x88cc, 0x8942 }"  # LLDP and BDDP
_BFD = "udp dport 3784"
_SCALE = 1_000_000
_tables = itertools.count()


def make_sink() -> None:
    """Creates the interface to which lost packets go."""
    script = f"link add {SINK} type veth peer name {SINK}-end\nlink set {SINK} up\nlink set {SINK}-end up\n"
    run("ip", "-batch", "-", stdin=script)


class Loss:
    """Takes packets off the wire as they leave some ports, and counts them. Also a context manager.

    They are forwarded to a dead end, not dropped: a drop makes the send fail, on which Open vSwitch abandons the rest
    of its batch, and more is lost than was counted.
    """

    def __init__(self, ports: Sequence[Port], percent: float, data_only: bool, healed: Callable[[], None]) -> None:
        if not 0 <= percent <= 100:
            raise LabError(f"a loss of {percent:g}% is not between 0 and 100")
        self._table = f"loss{next(_tables)}"
        self._healed = healed
        self._final: int | None = None
        spare = f"{_DISCOVERY} accept; {_BFD} accept;" if data_only else ""
        chance = f"numgen random mod {_SCALE} < {round(percent * _SCALE / 100)}" if percent < 100 else ""
        chains = "".join(
            f'chain c{index} {{ type filter hook egress device "{port.interface}" priority 0; '
            f'{spare} {chance} counter name lost fwd to "{SINK}"; }}\n'
            for index, port in enumerate(ports)
        )
        run("nft", "-f", "-", stdin=f"table netdev {self._table} {{\ncounter lost {{ }}\n{chains}}}\n")

    def dropped(self) -> int:
        """Exactly how many packets were lost so far."""
        if self._final is not None:
            return self._final
        listing = json.loads(run("nft", "-j", "list", "counter", "netdev", self._table, "lost"))
        return int(listing["nftables"][-1]["counter"]["packets"])

    def heal(self) -> int:
        """Ends the loss and returns the final count."""
        if self._final is None:
            run("nft", "flush", "table", "netdev", self._table)
            self._final = self.dropped()
            run("nft", "delete", "table", "netdev", self._table)
            self._healed()
        return self._final

    def __enter__(self) -> "Loss":
        return self

    def __exit__(self, *_: object) -> None:
        self.heal()
