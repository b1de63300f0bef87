"""One ONOS process."""

import json
import os
import signal
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Sequence

from ..checks import CheckFailed, NotYet, wait_until
from ..system import Process, Processes
from .rest import Rest
from .shell import Shell

OPENFLOW_PORT = 6653
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0 -Xms400m -Xmx1500m"
"""Starts for far less processor time than `STOCK_JVM`, and runs slower once warm.

By default this collector leaves dead objects in 5% of the old heap, which a histogram shows as live arrays of int.
"""
STOCK_JVM = "-XX:+UseG1GC -XX:MaxGCPauseMillis=200 -Xms1g -Xmx2g"
_START_TIMEOUT_S = 300


class Node:
    """An ONOS in a working copy of its own. Its state survives `kill` and `start`."""

    def __init__(self, address: str, karaf: Path, processes: Processes, jvm: str, prefix: Sequence[str] = ()) -> None:
        self.id = address
        self.address = address
        self.karaf = karaf
        self.rest = Rest(address)
        self.paused = False
        self.isolated = False
        self._shell = Shell(address)
        self._processes = processes
        self._jvm = jvm
        self._prefix = prefix
        self._process: Process | None = None

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def available(self) -> bool:
        """Whether the lab has left it able to answer."""
        return self.running and not self.paused and not self.isolated

    @property
    def pid(self) -> int:
        """The JVM's process id."""
        if self._process is None or not self.running:
            raise CheckFailed(f"ONOS {self.id} is not running")
        return self._process.pid

    def start(self, wait: bool = True) -> None:
        """Starts it unless it runs, and by default waits until it is ready."""
        if not self.running:
            environment = {key: value for key, value in os.environ.items() if not key.startswith(("KARAF_", "ONOS_"))}
            environment |= {
                "JAVA_OPTS": f"{self._jvm} -Dds.lock.timeout.milliseconds=60000 -Duser.home={self.karaf.parent}",
                "ONOS_IP": self.address,
                "CHECK_ROOT_INSTANCE_RUNNING": "false",
            }
            # As a daemon, Karaf's script becomes the JVM, which can then be signalled by its id.
            command = [*self._prefix, self.karaf / "bin" / "karaf", "daemon"]
            self._process = self._processes.start(f"onos-{self.id}", command, env=environment, cwd=self.karaf)
        if wait:
            self.wait_ready()

    def wait_ready(self) -> None:
        """Waits until ONOS calls itself ready, which it does when all its components are active."""

        def ready() -> bool:
            if not self.running:
                raise CheckFailed(f"ONOS {self.id} ended while it was starting: see onos-{self.id}.out")
            nodes = self.rest.get("cluster")["nodes"]
            if not any(node["id"] == self.id and node["status"] == "READY" for node in nodes):
                raise NotYet(f"its cluster is {nodes}")
            self.rest.get("devices")
            return bool(self.shell("onos:summary"))

        wait_until(ready, f"ONOS {self.id} to start", _START_TIMEOUT_S, every=0.5)

    def kill(self) -> None:
        """Ends it as a crash would."""
        if self._process:
            self._processes.kill(self._process)
        self._shell.close()
        self.paused = False

    def restart(self) -> None:
        self.kill()
        self.start()

    def pause(self) -> None:
        """Freezes it with SIGSTOP. Its connections stay open."""
        os.kill(self.pid, signal.SIGSTOP)
        os.waitid(os.P_PID, self.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        self.paused = True

    def resume(self) -> None:
        os.kill(self.pid, signal.SIGCONT)
        self.paused = False

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Pauses it for the length of a `with` block."""
        self.pause()
        try:
            yield
        finally:
            self.resume()

    def shell(self, command: str, check: bool = True, timeout: float = 60) -> str:
        """Runs a shell command and returns its output. With `check`, a command that fails is an error."""
        status, output = self._shell.run(command, timeout)
        if check and status != 0:
            raise NotYet(f"`{command.strip().splitlines()[-1]}` failed: {output.strip()[:600]}")
        return output

    def json(self, command: str) -> Any:
        """Runs a shell command with -j after its first word, and parses the answer."""
        name, _, arguments = command.partition(" ")
        output = self.shell(f"{name} -j {arguments}")
        try:
            return json.loads(output)
        except ValueError:
            raise NotYet(f"`{command}` printed no JSON: {output.strip()[:600]}") from None

    def configure(self, component: str, **properties: object) -> None:
        """Sets properties of a component, given by its class name, and waits until ONOS shows them."""
        values = {key: json.dumps(v) if isinstance(v, bool) else str(v) for key, v in properties.items()}
        path = f"configuration/{component}"

        def taken() -> bool:
            self.rest.post(path, values)
            return bool(values.items() <= self.rest.get(path)[component].items())

        wait_until(taken, f"{component} to take {values}", timeout=20)

    def activate(self, app: str) -> None:
        """Activates an installed app, given by its full name."""
        self.rest.post(f"applications/{app}/active")

    def deactivate(self, app: str) -> None:
        self.rest.delete(f"applications/{app}/active")

    def log(self) -> str:
        """Everything it has logged. Keep the length of an earlier log to look only at what is new."""
        files = sorted((self.karaf / "data" / "log").glob("karaf.log*"), key=lambda file: file.stat().st_mtime_ns)
        return "".join(file.read_text(errors="replace") for file in files)

    def errors(self, since: int = 0) -> list[str]:
        """The lines that Backstop's bundles logged as errors, after a position in `log()`."""
        return [line for line in self.log()[since:].splitlines() if "| ERROR |" in line and "backstop" in line]
