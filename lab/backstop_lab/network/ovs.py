"""A private Open vSwitch."""

import json
import os
import socket
import threading
from contextlib import suppress
from pathlib import Path

from ..checks import LabError, wait_until
from ..layout import Switch
from ..system import Processes, borrow_descriptor, run

SO_RCVBUFFORCE = 33
_FOLDERS = ("OVS_RUNDIR", "OVS_DBDIR", "OVS_LOGDIR", "OVS_SYSCONFDIR")
_PORT_BUFFER_BYTES = 8 << 20


class OpenVSwitch:
    """The database and switch daemons, with all their files in one folder."""

    def __init__(self, folder: Path, logs: Path, processes: Processes) -> None:
        folder.mkdir()
        # Mininet and the ovs-* tools find the daemons through these.
        self._outer = {name: os.environ[name] for name in _FOLDERS if name in os.environ}
        os.environ.update(dict.fromkeys(_FOLDERS, str(folder)))
        self.datapath = "kernel" if Path("/sys/module/openvswitch").exists() else "user"
        run("ovsdb-tool", "create")
        processes.start("ovsdb-server", ["ovsdb-server", f"--remote=punix:{folder}/db.sock", "--pidfile"])
        wait_until((folder / "db.sock").exists, f"ovsdb-server to start (see {logs})", every=0.02)
        # Two VLAN headers, so that a tag can be pushed on a packet that has one already.
        self.vsctl("--no-wait", "--retry", "init", "--", "set", "Open_vSwitch", ".", "other_config:vlan-limit=2")
        control = folder / "vswitchd.ctl"
        # It stands in for hardware, which does not wait for the controller's processor.
        self._daemon = processes.start("ovs-vswitchd", ["ovs-vswitchd", "--pidfile", f"--unixctl={control}"], 10)
        self._controls = [socket.socket(socket.AF_UNIX) for _ in range(2)]
        for each in self._controls:
            wait_until(lambda: each.connect_ex(str(control)) == 0, f"ovs-vswitchd (see {logs})", every=0.02)
            each.settimeout(60)
        self._lock = threading.Lock()

    def vsctl(self, *arguments: object) -> str:
        return run("ovs-vsctl", "--timeout=100", *arguments)

    def ofctl(self, command: str, switch: Switch, *arguments: object, stdin: str = "") -> str:
        line = ("ovs-ofctl", "-O", "OpenFlow13", "--no-names", command, switch.id, *arguments)
        try:
            return run(*line, stdin=stdin)
        except LabError as error:
            # A bridge drops new connections for a moment while it is being reconfigured.
            if "failed to connect" not in str(error):
                raise
            self.wait_turns(1)
            return run(*line, stdin=stdin)

    def appctl(self, command: str, *arguments: str) -> str:
        """As ovs-appctl, without a process."""
        with self._lock:
            self._controls.reverse()
            self._controls[0].sendall(json.dumps({"id": 0, "method": command, "params": arguments}).encode())
            received = b""
            while True:
                chunk = self._controls[0].recv(1 << 20)
                if not chunk:
                    raise LabError("ovs-vswitchd has stopped: see ovs-vswitchd.out among the lab's logs")
                received += chunk
                with suppress(ValueError):
                    reply = json.loads(received)
                    break
        if reply.get("error"):
            raise LabError(f"ovs-appctl {command} failed: {reply['error'].strip()}")
        return str(reply["result"])

    def wait_turns(self, turns: int) -> None:
        """Waits until the daemon's main loop, which also forwards the packets, has gone round so many times.

        In one turn it may answer several requests on a connection, but it never goes back to one that it has left.
        """
        for _ in range(2 * turns + 1):
            self.appctl("version")

    def mtus(self) -> dict[str, int]:
        """The MTU of each interface, as the switch daemon knows it."""
        return dict(json.loads(self.vsctl("--format=json", "--columns=name,mtu", "list", "interface"))["data"])

    def deepen_port_queues(self) -> None:
        """Lets the userspace datapath fall behind for seconds without loss.

        It reads each port from a socket that holds some 250 packets, so a busy machine would lose packets that no
        failure touched. The only setting for this is machine-wide, hence the detour through the daemon's own sockets.
        """
        for entry in Path(f"/proc/{self._daemon.pid}/fd").iterdir():
            with suppress(OSError):
                if os.readlink(entry).startswith("socket:"):
                    with socket.socket(fileno=borrow_descriptor(self._daemon.pid, int(entry.name))) as borrowed:
                        if borrowed.family == socket.AF_PACKET:
                            borrowed.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, _PORT_BUFFER_BYTES)

    def close(self) -> None:
        for each in self._controls:
            each.close()
        for name in _FOLDERS:
            del os.environ[name]
        os.environ.update(self._outer)
