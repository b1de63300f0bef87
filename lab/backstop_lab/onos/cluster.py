"""The surroundings of an ONOS cluster: a namespace for each node, a bridge between them, and Atomix."""

import json
import os
import socket
from pathlib import Path

from ..checks import CheckFailed, LabError, wait_until
from ..network.netlink import set_interfaces
from ..system import Processes, run
from .node import QUICK_JVM, Node

_BRIDGE = "control"
_SUBNET = "192.0.2"  # Reserved for documentation, and it never leaves the lab's namespace.
_STORE = f"{_SUBNET}.1"
_STORE_PORT = 5679
_ONOS_PORT = 9876
_OPENED = (
    *("java.lang", "java.lang.invoke", "java.net", "java.nio", "sun.nio.ch"),
    *("java.util", "java.util.concurrent", "java.util.concurrent.atomic"),
)


def atomix_home() -> Path:
    home = Path(os.environ.get("ATOMIX_HOME") or "/opt/atomix").resolve()
    if not any(home.glob("lib/system/*.jar")):
        raise LabError(f"a cluster needs Atomix, and {home} has none: unpack Atomix 3.1 and set ATOMIX_HOME")
    return home


class Cluster:
    """One Atomix node stores the state. The faults are in the ONOS nodes, so the store is not replicated."""

    def __init__(self, folder: Path, processes: Processes) -> None:
        self._processes = processes
        self._interfaces: dict[str, str] = {}
        _ip(f"link add {_BRIDGE} type bridge", f"addr add {_STORE}/24 dev {_BRIDGE}", f"link set {_BRIDGE} up")
        folder.mkdir()
        (folder / "atomix.json").write_text(json.dumps(_atomix_config(folder)))
        java = Path(os.environ["JAVA_HOME"], "bin", "java") if os.environ.get("JAVA_HOME") else "java"
        opens = [f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED]
        # Not through Atomix's script, which would put data and logs in ATOMIX_HOME.
        paths = [f"-Datomix.{name}={folder}" for name in ("root", "data", "log.directory")]
        paths += [f"-Datomix.logback={atomix_home()}/conf/logback.xml", "-cp", f"{atomix_home()}/lib/system/*"]
        main = ["io.atomix.agent.AtomixAgent", "-c", folder / "atomix.json"]
        self._store = processes.start("atomix", [java, *QUICK_JVM.split(), *opens, *paths, *main], cwd=folder)

    def wait_ready(self) -> None:
        def listening() -> bool:
            if self._store.poll() is not None:
                raise CheckFailed("Atomix ended while it was starting: see atomix.out")
            with socket.socket() as probe:
                return probe.connect_ex((_STORE, _STORE_PORT)) == 0

        wait_until(listening, "Atomix to start", timeout=120, every=0.3)

    def add(self, karaf: Path, jvm: str) -> Node:
        """Gives a working copy of ONOS a machine of its own, and makes it a member."""
        number = len(self._interfaces) + 1
        address, interface = f"{_SUBNET}.{10 + number}", f"onos{number}"
        self._interfaces[address] = interface
        holder = self._processes.start(interface, ["unshare", "--net", "sleep", "infinity"])
        ours = os.readlink("/proc/thread-self/ns/net")
        wait_until(lambda: os.readlink(f"/proc/{holder.pid}/ns/net") != ours, "a namespace", every=0.01)
        inside = ["nsenter", f"--net=/proc/{holder.pid}/ns/net"]
        _ip(f"link add {interface} up master {_BRIDGE} type veth peer name eth0 netns {holder.pid}")
        run(*inside, "ip", "-batch", "-", stdin=f"link set lo up\naddr add {address}/24 dev eth0\nlink set eth0 up\n")
        membership = {
            "name": "onos",
            "node": {"id": address, "ip": address, "port": _ONOS_PORT},
            "storage": [{"id": "atomix-1", "ip": _STORE, "port": _STORE_PORT}],
        }
        (karaf.parent / "config" / "cluster.json").write_text(json.dumps(membership))
        return Node(address, karaf, self._processes, jvm, inside)

    def isolate(self, node: Node) -> None:
        """Cuts a running node off from the store, the other nodes and the switches. It gets no error, only silence."""
        node.isolated = True
        set_interfaces([self._interfaces[node.address]], up=False)

    def rejoin(self, node: Node) -> None:
        set_interfaces([self._interfaces[node.address]], up=True)
        node.isolated = False


def _ip(*commands: str) -> None:
    run("ip", "-batch", "-", stdin="".join(f"{command}\n" for command in commands))


def _atomix_config(folder: Path) -> dict[str, object]:
    member = {"id": "atomix-1", "address": f"{_STORE}:{_STORE_PORT}"}

    def raft(name: str) -> dict[str, object]:
        storage = {"level": "mapped", "directory": str(folder / name)}
        return {"type": "raft", "partitions": 1, "partitionSize": 1, "members": [member["id"]], "storage": storage}

    return {
        "cluster": {"clusterId": "onos", "node": member, "discovery": {"type": "bootstrap", "nodes": [member]}},
        "managementGroup": raft("system"),
        "partitionGroups": {"raft": raft("raft")},
    }
