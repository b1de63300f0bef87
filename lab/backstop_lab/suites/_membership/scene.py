"""A lab in which nothing is declared, and only ranges are learnt."""

import os
from contextlib import ExitStack, closing
from typing import Any, Sequence

from ... import Cable, Host, Lab, wait_until
from ...checks import NotYet
from ...system import run, set_sysctl
from .sockets import Receiver, Sender, Tap, joined

RANGES = [{"groups": "239.2.0.0/16"}, {"groups": "ff1e::/16"}]

_COMPONENT = "org.backstop.membership.MembershipComponent"
_TRAFFIC = "network/configuration/apps/org.backstop.core/traffic"
_GROUPS_PER_SOCKET = 20


class Scene(ExitStack):
    """Closes its sockets at the end, and checks that Backstop then leaves nothing behind."""

    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self.lab = lab

    def __enter__(self) -> "Scene":
        self.lab.configure(holdDownMs=300)
        self.post(learn=RANGES)
        last = self.lab.layout.switches[-1]
        wait_until(lambda: self.rules("nw_dst=239.2.0.0/16", last), "the rules that send first packets up")
        self.push(lambda failure, *_: None if failure else self._clear())
        return self

    def _clear(self) -> None:
        self.post()
        wait_until(lambda: not self.rules("239.2."), "the app's rules to go with its ranges")
        self.lab.configure(holdDownMs=5000)
        self.lab.settle()

    def post(self, **document: Any) -> None:
        self.lab.onos.rest.post(_TRAFFIC, document or {"groups": []})

    def configure(self, **properties: object) -> None:
        """Sets the app's properties until the scene ends."""
        before = self.lab.onos.rest.get(f"configuration/{_COMPONENT}")[_COMPONENT]
        self.callback(lambda: self.lab.configure(_COMPONENT, **{key: before[key] for key in properties}))
        self.lab.configure(_COMPONENT, **properties)

    def figure(self, text: str) -> None:
        self.lab.figure(f"{text} (load {os.getloadavg()[0]:.1f})")

    def sysctl(self, host: Host, key: str, value: int, afterwards: int) -> None:
        """Sets a key such as ipv4/force_igmp_version for the host's interface, until the scene ends."""

        def write(number: int) -> None:
            with self.lab.net.inside(host):
                set_sysctl("net/" + key.replace("/", f"/conf/{host.interface}/"), number)

        self.callback(write, afterwards)
        write(value)

    def give_ipv6(self, host: Host) -> str:
        address = f"fd00::{self.lab.layout.hosts.index(host) + 1:x}"
        self.sysctl(host, "ipv6/accept_dad", 0, 1)
        self.sysctl(host, "ipv6/disable_ipv6", 0, 1)
        with self.lab.net.inside(host):
            run("ip", "address", "replace", f"{address}/64", "dev", host.interface)
        return address

    def send(self, host: Host, *addresses: str, rate: float = 100) -> Sender:
        return self.enter_context(closing(Sender(self.lab, host, addresses, rate)))

    def join(self, host: Host, address: str, source: str | None = None) -> Receiver:
        return self.enter_context(closing(Receiver(self.lab, host, address, source)))

    def join_all(self, host: Host, groups: Sequence[str]) -> None:
        for first in range(0, len(groups), _GROUPS_PER_SOCKET):
            self.enter_context(joined(self.lab, host, groups[first : first + _GROUPS_PER_SOCKET]))

    def tap(self, host: Host) -> Tap:
        return self.enter_context(closing(Tap(self.lab, host)))

    def rules(self, text: str, *switches: Any, counters: bool = False) -> list[str]:
        """The rules of these switches, or of all, that mention the text."""
        where = switches or self.lab.layout.switches
        return [line for switch in where for line in self.lab.net.flows(switch, counters) if text in line]

    def counters(self) -> dict[str, int]:
        return {row["counter"]: row["value"] for row in self.lab.onos.json("backstop-members --counters")}

    def stream(self, name: str) -> dict[str, Any]:
        shown = dict(self.lab.onos.json(f"backstop-stream {name}"))
        if "error" in shown:
            raise NotYet(shown["error"])
        return shown

    def settle(self, *protected: str, timeout: float = 90) -> None:
        """Waits until nothing is pending, and the named streams are there and protected."""

        def settled() -> bool:
            status = self.lab.status()
            good = {stream["name"] for stream in status["streams"] if stream["state"] == "PROTECTED"}
            if not status["settled"] or status["links"] or not good.issuperset(protected):
                raise NotYet(f"schemes {status['schemes']}, links {status['links']}, streams {status['streams'][:8]}")
            return True

        self.lab.controller.wait_topology(timeout)
        wait_until(settled, "Backstop to settle", timeout)

    def last_cable(self, name: str, receiver: Receiver) -> Cable:
        """The cable by which a stream reaches that receiver's switch."""
        shown = self.stream(name)
        cables = [self.lab.layout.cable_from(link["src"]) for link in shown["route"] + shown.get("returnRoute", [])]
        return next(cable for cable in cables if cable.dst.switch == receiver.host.switch)

    def survive_without_onos(self, *cases: tuple[str, Receiver]) -> float:
        """Fails each stream's last cable in turn while ONOS is stopped, and returns the longest gap."""
        names = [name for name, _ in cases]
        self.settle(*names)
        cables = [self.last_cable(*case) for case in cases]
        gaps = []
        with self.lab.onos.stopped():
            for (_, receiver), cable in zip(cases, cables):
                before = receiver.mark()
                with self.lab.net.failing(cable):
                    self.lab.net.wait_noticed(cable.switches)
                    receiver.check_clean(f"with {cable} down and ONOS stopped", before, allow_loss=True)
                gaps.append(receiver.longest_gap_ms(before))
                self.lab.net.wait_noticed(cable.switches)
        self.settle(*names)
        return max(gaps)
