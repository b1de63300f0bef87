"""The object that a suite drives."""

import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

from . import product
from .checks import NotYet, wait_until
from .layout import DEFAULT_MTU, Cable, Host, Layout, Switch
from .network.network import Network
from .network.ovs import OpenVSwitch
from .onos import apps, netcfg
from .onos.cluster import atomix_home
from .onos.controller import Controller
from .onos.distribution import Distribution
from .onos.intents import Intents
from .onos.node import QUICK_JVM, STOCK_JVM, Node
from .options import Options
from .system import Processes, private_network, require_tools
from .traffic.capture import Capture
from .traffic.probe import Probe
from .traffic.report import Report
from .traffic.stream import Stream

CORE = "org.backstop.core.impl.BackstopManager"
_PORT_MBPS = 10_000
_TRAFFIC = "network/configuration/apps/org.backstop.core/traffic"

End = str | Switch | Host
"""A host, or the switch that it is on, or a name of either."""


@dataclass(frozen=True)
class Needs:
    """What a suite wants running before it starts. A suite states it as `NEEDS`."""

    apps: Sequence[str] | None = None
    """Backstop's apps, such as "pcount", or None for all. Unless it is empty, core and the shell commands come too."""
    onos_apps: Sequence[str] = ()
    """ONOS's own apps to start beyond OpenFlow, such as "gui". fwd and proxyarp are always there to activate."""
    driver: str | None = None
    """The switches' driver: "ovs" has the Nicira extensions, which Open vSwitch 3 does not get unasked."""
    network: Path = product.DEFAULT_NETWORK
    """The network file, unless the command line names one."""
    nodes: int = 1
    """How many ONOS nodes, at least; 0 for plain Open vSwitch."""
    stock_jvm: bool = False
    """Runs ONOS with its usual collector and optimising compiler, as a benchmark must, and starts slower."""


class Lab:
    """A running network, with ONOS and Backstop unless the suite needs none. All of it ends with `stack`."""

    def __init__(self, stack: ExitStack, folder: Path, layout: Layout, needs: Needs, options: Options) -> None:
        self.layout = layout
        self.options = options
        self.full = options.full
        self.folder = folder
        self.logs = folder / "logs"
        self.figures: list[str] = []
        self._began = time.monotonic()
        require_tools()
        nodes = max(needs.nodes, options.nodes) if needs.nodes else 0
        distribution = Distribution() if nodes else None
        if nodes > 1:
            atomix_home()
        names = needs.apps and [*needs.apps, "org.backstop.core", "org.backstop.cli"]
        ours = apps.select(product.app_archives(), names) if nodes else []

        self.logs.mkdir()
        stack.enter_context(private_network())
        self.processes = Processes(self.logs)
        stack.callback(self.processes.close)
        ovs = OpenVSwitch(folder / "ovs", self.logs, self.processes)
        stack.callback(ovs.close)
        self.net = Network(layout, ovs)
        stack.callback(self.net.close)
        self.controller = Controller(folder, self.processes, self.net)
        stack.callback(self.controller.close, self.logs)
        self.intents = Intents(self.controller, self.net)
        if distribution:
            self.say(f"starting {'ONOS' if nodes == 1 else f'{nodes} ONOS nodes'} from {distribution.home} in {folder}")
            theirs = [name for app in ours for name in app.requires if name.startswith("org.onosproject.")]
            jvm = STOCK_JVM if needs.stock_jvm else QUICK_JVM
            self.controller.launch(distribution, nodes, [*needs.onos_apps, *theirs], jvm)
        self.say(f"building {len(layout.switches)} switches and {len(layout.cables)} cables ({ovs.datapath} datapath)")
        self.net.start()
        self.net.set_mtu(options.link_mtu)
        self.capture = Capture(self.net)
        stack.callback(self.capture.close)
        if distribution:
            self._bring_up(options.driver or needs.driver, ours)

    @property
    def onos(self) -> Node:
        """The ONOS; in a cluster, a node that can answer."""
        return self.controller.node

    def say(self, progress: str) -> None:
        """Prints a line of progress."""
        print(f"[{time.monotonic() - self._began:6.1f}] {progress}", file=sys.stderr, flush=True)

    def figure(self, text: str) -> None:
        """Keeps a measured result, of one line or many, to be printed last."""
        self.figures.append(text)

    def group(self, name: str, address: str, source: End, receivers: Iterable[End], **keys: Any) -> Stream:
        """Describes a multicast stream. `keys` go into its declaration as they are: scheme, ethType, vlan."""
        return Stream(name, self.layout.host(source), tuple(map(self.layout.host, receivers)), address, keys=keys)

    def demand(self, name: str, source: End, target: End, udp_port: int | None = None, **keys: Any) -> Stream:
        """Describes a unicast stream. `keys` go into its declaration as they are: scheme, mbps, path."""
        receiver = self.layout.host(target)
        return Stream(name, self.layout.host(source), (receiver,), receiver.ip, udp_port, keys=keys)

    def traffic(self) -> dict[str, Any]:
        """Backstop's traffic document as ONOS has it now."""
        configured = self.onos.rest.get("network/configuration/apps")
        return {"groups": [], "demands": [], **configured.get("org.backstop.core", {}).get("traffic", {})}

    def declare(self, *streams: Stream) -> None:
        """Adds streams to the traffic document in one edit, replacing those of the same names. Then `settle`."""
        self._edit_traffic({stream.name for stream in streams}, streams)

    def withdraw(self, *streams: Stream) -> None:
        """Takes these streams, or all, out of the traffic document. Then `settle`."""
        self._edit_traffic({stream.name for stream in streams} or _names(self.traffic()), [])

    def configure(self, component: str = CORE, **properties: object) -> None:
        """Sets properties of a component, by default of Backstop's core."""
        self.onos.configure(component, **properties)

    def status(self) -> dict[str, Any]:
        """What `backstop-status -j` says."""
        return dict(self.onos.json("backstop-status"))

    def settle(self, state: str | None = None, timeout: float = 90) -> dict[str, Any]:
        """Waits until Backstop knows the network and traffic as they are and has nothing left to do.

        With `state`, such as PROTECTED, every stream must also be in it. Returns the status.
        """
        self.controller.wait_topology(timeout)

        def settled() -> dict[str, Any]:
            status = self.status()
            if {stream["name"] for stream in status["streams"]} != _names(self.traffic()):
                raise NotYet("its streams are not the declared ones")
            late = [stream for stream in status["streams"] if state and stream["state"] != state]
            if late or not status["settled"]:
                raise NotYet(f"schemes {status['schemes']}, links {status['links']}, streams {late[:5]}")
            return status

        # Twice, because news that ONOS has may still be on its way to Backstop.
        def stays_settled() -> dict[str, Any]:
            settled()
            time.sleep(0.1)
            return settled()

        return wait_until(stays_settled, "Backstop to settle", timeout)

    def route(self, stream: Stream) -> list[Cable]:
        """The cables that Backstop says a stream uses now, each pointing the way its packets go."""
        route = self.onos.json(f"backstop-stream {stream.name}")["route"]
        return [self.layout.cable_from(link["src"]) for link in route]

    def send(self, *streams: Stream, rate: float = 1000, count: int | None = None, size: int | None = None) -> Probe:
        """Starts sending `rate` numbered packets a second on each stream, by default of full size. Use it in `with`."""
        return Probe(self.net, self.capture, self.processes, streams, rate, count, size or self.net.host_mtu)

    def burst(self, *streams: Stream, count: int = 100, rate: float = 1000, size: int | None = None) -> Report:
        """Sends exactly `count` packets on each stream and reports on them."""
        with self.send(*streams, rate=rate, count=count, size=size) as probe:
            probe.wait_sent()
        return probe.report()

    def outage(self, probe: Probe, *elements: Cable | Switch | str, timeout: float = 30) -> Report:
        """Fails the elements under a running probe, waits until every reachable receiver is served again, and reports.

        The elements stay failed. Receivers that were cut off are left out, and `gap_ms` is the outage.
        """
        before = probe.mark()
        probe.wait_flowing(packets=5, timeout=timeout)
        self.net.fail(*elements)
        probe.wait_flowing(packets=5, timeout=timeout)
        probe.wait_flowing(packets=20, timeout=timeout)
        report = probe.report(since=before)
        reachable = {source: self.net.reachable(source) for source in {stream.source for stream in probe.streams}}
        receptions = [r for r in report.receptions if r.host in reachable[r.stream.source]]
        return Report(receptions, report.strays, report.altered)

    def move_host(self, host: End, switch: str | Switch) -> None:
        """Plugs a host into another switch, and tells ONOS."""
        moved = self.layout.host(host)
        port = self.net.replug(moved, self.layout.switch(switch))
        self.onos.rest.post("network/configuration", {"hosts": netcfg.host_at(moved, port)})

    @contextmanager
    def thin(self, mbps: dict[Cable, int]) -> Iterator[None]:
        """Tells ONOS that some cables have little capacity, for the length of a `with` block."""

        def post(capacities: dict[Cable, int]) -> None:
            known = self.onos.rest.get("network/configuration/links")
            for cable, capacity in capacities.items():
                for key in (f"{link.src}-{link.dst}" for link in (cable, cable.reversed())):
                    known[key] = {"basic": known.get(key, {}).get("basic", {}) | {"bandwidth": capacity}}
            self.onos.rest.post("network/configuration/links", known)
            self.settle()

        post(mbps)
        yield
        post({cable: round(cable.properties.get("mbps", _PORT_MBPS)) for cable in mbps})

    def add_port(self, host: Host, switch: Switch) -> None:
        """Cables a host to a second switch too, for good, and tells ONOS."""
        self.capture.add_second(host, self.net.plug_second(host, switch))
        ports = self.net.attachments[host], self.net.second_ports[host]
        self.onos.rest.post("network/configuration", {"hosts": netcfg.host_at(host, *ports)})

    def _edit_traffic(self, remove: set[str], add: Sequence[Stream]) -> None:
        document = self.traffic()
        for key, groups in (("groups", True), ("demands", False)):
            document[key] = [entry for entry in document[key] if entry["name"] not in remove]
            document[key] += [stream.declaration() for stream in add if stream.is_group == groups]
        document.pop("version", None)  # What is added may need a later one than the stored document has.
        self.onos.rest.post(_TRAFFIC, document)

    def _bring_up(self, driver: str | None, ours: Sequence[apps.App]) -> None:
        for node in self.controller.nodes:
            node.wait_ready()
        self.say("connecting the switches")
        # Before they connect, because a switch gets its driver in the handshake.
        description = netcfg.describe(self.layout, driver)
        self.onos.rest.post("network/configuration", {key: description[key] for key in ("devices", "links")})
        self.controller.connect()
        self.controller.wait_topology(timeout=120)
        self.onos.rest.post("network/configuration", {"hosts": description["hosts"]})
        addresses = {host.ip for host in self.layout.hosts}
        wait_until(
            lambda: addresses <= {ip for host in self.onos.rest.get("hosts")["hosts"] for ip in host["ipAddresses"]},
            "ONOS to know the hosts",
        )
        for app in ours:
            self.say(f"installing {app.name}")
            self.controller.install(app)
        if ours and self.net.link_mtu != DEFAULT_MTU:
            self.configure(linkMtu=self.net.link_mtu)
        self.say("the lab is up")


def _names(traffic: dict[str, Any]) -> set[str]:
    return {entry["name"] for entry in traffic["groups"] + traffic["demands"]}
