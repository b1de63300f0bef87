"""The control plane as a whole: the ONOS nodes, their apps, and the switches' connections to them."""

import socket
import sys
from pathlib import Path
from typing import Sequence

from ..checks import CheckFailed, NotYet, wait_until
from ..layout import Switch
from ..network.network import Network
from ..system import Processes
from . import apps
from .apps import App
from .cluster import Cluster
from .distribution import BASE_APPS, Distribution
from .node import OPENFLOW_PORT, Node

_NOBODY = "tcp:127.0.0.1:1"
"""A switch with no controller at all would drop its rules, so one that is cut off calls a closed port."""


class Controller:
    """One ONOS on loopback, or a cluster."""

    def __init__(self, folder: Path, processes: Processes, network: Network) -> None:
        self.nodes: list[Node] = []
        self.apps: list[App] = []
        self.cut_off: set[Switch] = set()
        self._cluster: Cluster | None = None
        self._folder = folder
        self._processes = processes
        self._network = network
        self._delay_ms = 0.0
        self._relays: dict[float, list[str]] = {}

    @property
    def node(self) -> Node:
        """A node that can answer, or else the first."""
        if not self.nodes:
            raise CheckFailed("this lab runs without ONOS")
        return next((node for node in self.nodes if node.available), self.nodes[0])

    @property
    def cluster(self) -> Cluster:
        if self._cluster is None:
            raise CheckFailed("this lab has one ONOS and no cluster: start it with --nodes 3")
        return self._cluster

    def launch(self, distribution: Distribution, count: int, onos_apps: Sequence[str], jvm: str) -> None:
        """Starts the processes, and returns without waiting for ONOS."""
        if count > 1:
            self._cluster = Cluster(self._folder / "atomix", self._processes)
        for number in range(1, count + 1):
            karaf = distribution.copy(self._folder / f"onos{number}", [*BASE_APPS, *onos_apps])
            node = self._cluster.add(karaf, jvm) if self._cluster else Node("127.0.0.1", karaf, self._processes, jvm)
            self.nodes.append(node)
        if self._cluster:
            self._cluster.wait_ready()
        for node in self.nodes:
            node.start(wait=False)

    def install(self, app: App) -> None:
        """Installs and activates an app, and waits until it runs on every node."""
        apps.install(app, self.node)
        self.apps.append(app)
        for node in self.nodes:
            if node.available:
                apps.wait_started(app, node)

    def reinstall(self, *names: str) -> None:
        """Replaces the named apps, or all, and those that depend on them, with what their .oar files hold now."""
        stale = {apps.find(self.apps, name).name for name in names} or {app.name for app in self.apps}
        for app in self.apps:
            if not stale.isdisjoint(app.requires):
                stale.add(app.name)
        old = [app for app in self.apps if app.name in stale]
        self.replace(old, [App(app.file) for app in old])  # All are read first, so a broken file changes nothing.

    def replace(self, old: Sequence[App], fresh: Sequence[App]) -> None:
        """Uninstalls some apps and installs others. In both lists an app comes after those that it needs."""
        for app in reversed(old):
            apps.uninstall(app, self.node)
            self.apps.remove(app)
        failures = []
        for app in fresh:
            try:
                self.install(app)
            except CheckFailed as error:
                failures.append(str(error))  # The rest still go in, so that the next attempt knows them all.
        if failures:
            raise CheckFailed("\n".join(failures))

    def connect(self, *switches: str | Switch) -> None:
        """Connects the given switches, or all, to every node, and waits until ONOS has them."""
        chosen = [self._network.layout.switch(switch) for switch in switches] or self._network.layout.switches
        self.cut_off.difference_update(chosen)
        self._network.set_controllers({switch: self._targets() for switch in chosen})
        if self.node.available:
            self._wait_devices(chosen, available=True)

    def disconnect(self, *switches: str | Switch) -> None:
        """Closes the control connections of the given switches, or all. They go on forwarding."""
        chosen = [self._network.layout.switch(switch) for switch in switches] or self._network.layout.switches
        self.cut_off.update(chosen)
        self._network.set_controllers({switch: [_NOBODY] for switch in chosen})
        if self.node.available:
            self._wait_devices(chosen, available=False)

    def set_driver(self, switch: Switch, driver: str) -> None:
        """Gives a switch another ONOS driver, which takes a new connection."""
        path = f"network/configuration/devices/{switch.device}/basic"
        self.disconnect(switch)
        self.node.rest.post(path, {**self.node.rest.get(path), "driver": driver})
        self.connect(switch)

    def set_delay(self, milliseconds: float) -> None:
        """Delays OpenFlow messages by this much in each direction. The switches connect anew."""
        if milliseconds != self._delay_ms:
            self.disconnect()
            self._delay_ms = milliseconds
            self.connect()

    def relay(self, listener: socket.socket, node: Node, port: int, delay_ms: float = 0) -> None:
        """Passes the connections of a listening socket to a port of a node."""
        script = Path(__file__).resolve().parent.parent / "relay.py"
        command = [sys.executable, "-I", script, listener.fileno(), node.address, port, delay_ms]
        self._processes.start("relay", command, urgency=10, pass_fds=[listener.fileno()])

    def wait_topology(self, timeout: float = 60) -> None:
        """Waits until ONOS's links are the cables that are up, but for those whose state it cannot know."""
        net = self._network
        down = net.down_cables()
        known = [c for c in net.layout.cables if c not in net.silenced and self.cut_off.isdisjoint(c.switches)]

        def agrees() -> bool:
            links = self.node.rest.get("links")["links"]
            active = {"{device}/{port}".format(**link["src"]) for link in links if link["state"] == "ACTIVE"}
            for cable in known:
                if any((str(port) in active) == (cable in down) for port in cable.ends):
                    raise NotYet(f"it does not have {cable} as {'down' if cable in down else 'up'}")
            return True

        wait_until(agrees, "ONOS to see the links as they are", timeout, every=0.05)

    def close(self, logs: Path) -> None:
        for node in self.nodes:
            node.kill()
            (logs / f"onos-{node.id}.log").write_text(node.log())

    def _targets(self) -> list[str]:
        if not self._delay_ms:
            return [f"tcp:{node.address}:{OPENFLOW_PORT}" for node in self.nodes]
        if self._delay_ms not in self._relays:
            targets = self._relays[self._delay_ms] = []
            for node in self.nodes:
                with socket.create_server(("127.0.0.1", 0)) as listener:
                    self.relay(listener, node, OPENFLOW_PORT, self._delay_ms)
                    targets.append(f"tcp:127.0.0.1:{listener.getsockname()[1]}")
        return self._relays[self._delay_ms]

    def _wait_devices(self, switches: Sequence[Switch], available: bool) -> None:
        def agrees() -> bool:
            seen = {device["id"] for device in self.node.rest.get("devices")["devices"] if device["available"]}
            late = [switch.name for switch in switches if (switch.device in seen) != available]
            if late:
                raise NotYet(f"not yet {', '.join(late[:10])}")
            return True

        wait_until(agrees, f"ONOS to see switches {'connect' if available else 'leave'}", timeout=120)
