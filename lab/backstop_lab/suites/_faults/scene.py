"""Two streams of every scheme, and what must hold of them between faults."""

import re
from contextlib import contextmanager
from typing import Iterator, Sequence

from ... import Cable, Host, Lab, Probe, Report, Stream, Switch, check, wait_until
from ...benchmark.contenders import SCHEMES, SINGLE_COPY
from ...checks import NotYet
from ...onos import apps

RATE = 25
HOLD_DOWN_MS = 600
TRAFFIC = "network/configuration/apps/org.backstop.core/traffic"
WATCHES = "network/configuration/apps/org.backstop.pcount/monitoring"
FLOWS = "org.onosproject.net.flow.impl.FlowRuleManager"
POLLER = "org.onosproject.provider.of.flow.impl.OpenFlowRuleProvider"
_FIRST_PRIORITY = 50000


class Scene:
    """A lab with traffic declared and protected."""

    def __init__(self, lab: Lab) -> None:
        self.lab = lab
        self.schemes = [name for name in SINGLE_COPY if any(app.is_called(name) for app in lab.controller.apps)]
        check(self.schemes, "no scheme is installed")
        hosts = lab.layout.hosts
        self.streams = [
            self.stream(number, scheme, [hosts[(number + step * len(hosts) // 3) % len(hosts)] for step in range(3)])
            for number, scheme in enumerate(2 * self.schemes)
        ]
        self.reset()

    def reset(self) -> None:
        """Mends whatever a fault has left, and declares the scene's streams and no others."""
        lab = self.lab
        lab.onos.start()
        self.activate_apps()
        lab.net.repair()
        lab.controller.connect()
        lab.configure(holdDownMs=HOLD_DOWN_MS, upgrading=False)
        lab.onos.rest.post(WATCHES, {"watches": []})
        lab.onos.rest.post(TRAFFIC, {"groups": []})
        lab.declare(*self.streams)
        self.check_whole("at the start")

    def start_onos(self) -> None:
        """Starts ONOS unless it runs, and waits for Backstop's apps."""
        self.lab.onos.start()
        for app in self.lab.controller.apps:
            apps.wait_started(app, self.lab.onos)

    def activate_apps(self) -> None:
        onos = self.lab.onos
        for app in self.lab.controller.apps:
            if onos.rest.get(f"applications/{app.name}")["state"] != "ACTIVE":
                onos.activate(app.name)
            apps.wait_started(app, onos)

    def deactivate_apps(self) -> None:
        """Deactivates core, which takes the other apps with it."""
        onos = self.lab.onos
        onos.deactivate("org.backstop.core")
        wait_until(lambda: "backstop" not in onos.shell("bundle:list -s --no-format"), "Backstop's bundles to go")

    def stream(self, number: int, scheme: str, hosts: list[Host]) -> Stream:
        """A stream from the first host to the others, or to the second alone if the scheme carries unicast."""
        name = f"{scheme}-{number}"
        if SCHEMES[scheme]:
            return self.lab.group(name, f"239.9.{number // 250}.{number % 250 + 1}", hosts[0], hosts[1:], scheme=scheme)
        return self.lab.demand(name, hosts[0], hosts[1], 7000 + number, scheme=scheme)

    def extras(self, count: int) -> list[Stream]:
        """More streams, of all schemes and from all hosts, not yet declared."""
        hosts = self.lab.layout.hosts
        return [
            self.stream(100 + n, self.schemes[n % len(self.schemes)], [hosts[(n + s) % len(hosts)] for s in (0, 5, 8)])
            for n in range(count)
        ]

    def busiest_cable(self) -> Cable:
        used = [cable for stream in self.streams for cable in self.lab.route(stream)]
        return max(used, key=used.count)

    @contextmanager
    def sending(self, streams: Sequence[Stream] = (), rate: float = RATE, size: int | None = None) -> Iterator[Probe]:
        with self.lab.send(*(streams or self.streams), rate=rate, size=size) as probe:
            probe.wait_flowing()
            yield probe

    @contextmanager
    def losing_nothing(self, what: str, streams: Sequence[Stream] = (), rate: float = RATE) -> Iterator[Probe]:
        """Sends on some streams, or all, for the length of a `with` block, in which no packet may go astray."""
        with self.sending(streams, rate) as probe:
            yield probe
            probe.wait_flowing()
        self.note(what, probe.report(), allow_loss=False)

    def note(self, what: str, report: Report, allow_loss: bool) -> None:
        report.check_clean(what, allow_loss)
        self.lab.figure(f"{what}: {report.lost} of {sum(r.sent for r in report.receptions)} deliveries lost")

    def rules(self, switch: Switch, counters: bool = False) -> list[str]:
        """Backstop's rules in a switch."""
        priorities = ((rule, re.search(r"priority=(\d+)", rule)) for rule in self.lab.net.flows(switch, counters))
        return [rule for rule, found in priorities if found and int(found[1]) >= _FIRST_PRIORITY]

    def tables(self) -> dict[Switch, list[str]]:
        return {switch: self.rules(switch) + self.lab.net.groups(switch) for switch in self.lab.layout.switches}

    def check_tables(self) -> None:
        """The switches hold the verified Programs and nothing else of Backstop's."""
        lab = self.lab

        def equal() -> bool:
            schemes = lab.status()["schemes"]
            wanted = (sum(scheme["rules"] for scheme in schemes), sum(scheme["groups"] for scheme in schemes))
            switches = lab.layout.switches
            held = (sum(len(self.rules(s)) for s in switches), sum(len(lab.net.groups(s)) for s in switches))
            if held != wanted:
                raise NotYet(f"they hold {held} rules and groups, and the Programs have {wanted}")
            for verdict in lab.onos.json("backstop-verify"):
                if not verdict["ok"]:
                    raise NotYet(f"backstop-verify says {verdict}")
            return True

        wait_until(equal, "the switches to hold exactly the Programs", every=0.5)

    def check_whole(self, when: str) -> None:
        self.lab.settle("PROTECTED", timeout=120)
        self.check_tables()
        self.lab.burst(*self.streams, count=10, rate=100).check_clean(when)

    def wait_blocked(self, switch: Switch, cause: str) -> str:
        """Waits until a scheme's status blames the switch for that cause, and returns its words."""

        def blamed() -> str:
            schemes = self.lab.status()["schemes"]
            for scheme in schemes:
                if scheme["state"] == "BLOCKED" and switch.name in scheme["problem"] and cause in scheme["problem"]:
                    return str(scheme["problem"])
            raise NotYet(f"it says {schemes}")

        return wait_until(blamed, f"the status to blame {switch} for {cause!r}")
