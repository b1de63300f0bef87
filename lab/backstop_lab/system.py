"""Network namespaces and child processes."""

import ctypes
import os
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Iterator, Sequence

from .checks import LabError

_CLONE_NEWNET = 0x40000000
_SYS_PIDFD_GETFD = 438
_LIBC = ctypes.CDLL(None, use_errno=True)
_TOOLS = {
    "ovs-vswitchd": "openvswitch-switch",
    "ovsdb-server": "openvswitch-switch",
    "mnexec": "mininet",
    "ip": "iproute2",
    "nft": "nftables",
    "setpriv": "util-linux",
    "nsenter": "util-linux",
}

Process = subprocess.Popen[bytes]


def require_tools() -> None:
    """Fails, naming the way out, unless this machine can run a lab."""
    if os.geteuid() != 0:
        raise LabError("only root can make network namespaces: run it with `sudo -E`, or try `backstop demo`")
    missing = {tool: package for tool, package in _TOOLS.items() if not shutil.which(tool)}
    if missing:
        raise LabError(f"{', '.join(missing)} not found: apt install {' '.join(sorted(set(missing.values())))}")


def run(*command: object, stdin: str = "", timeout: float = 120) -> str:
    """Runs a short command and returns what it printed."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, input=stdin, capture_output=True, text=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        raise LabError(f"`{' '.join(words)[:200]}` did not end in {timeout:g} s") from None
    if done.returncode != 0:
        raise LabError(f"`{' '.join(words)[:200]}` failed: {done.stderr.strip()}")
    return done.stdout


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


@contextmanager
def _returning_to_this_namespace() -> Iterator[None]:
    with open("/proc/thread-self/ns/net") as home:
        try:
            yield
        finally:
            _checked(_LIBC.setns(home.fileno(), _CLONE_NEWNET))


@contextmanager
def private_network() -> Iterator[None]:
    """Moves this thread, and the threads and processes that it starts, to a new network with only loopback."""
    with open("/proc/thread-self/ns/net") as home:
        if _LIBC.unshare(_CLONE_NEWNET) < 0:
            cause = os.strerror(ctypes.get_errno())
            raise LabError(f"cannot make a network namespace ({cause}): a container must be privileged")
        try:
            run("ip", "link", "set", "lo", "up")
            # Router solicitations and the like would show up in the switches' counters.
            set_sysctl("net/ipv6/conf/default/disable_ipv6", 1)
            yield
        finally:
            _checked(_LIBC.setns(home.fileno(), _CLONE_NEWNET))


@contextmanager
def network_of(pid: int) -> Iterator[None]:
    """Visits the network namespace of a process. Sockets opened meanwhile stay in it."""
    with _returning_to_this_namespace(), open(f"/proc/{pid}/ns/net") as namespace:
        _checked(_LIBC.setns(namespace.fileno(), _CLONE_NEWNET))
        yield


def set_sysctl(key: str, value: int) -> None:
    """Changes a setting of the current network namespace, if this kernel has it there."""
    with suppress(OSError):
        Path("/proc/sys", key).write_text(str(value))


def borrow_descriptor(pid: int, descriptor: int) -> int:
    """Duplicates a descriptor of a child process into this one."""
    handle = os.pidfd_open(pid)
    try:
        return _checked(_LIBC.syscall(_SYS_PIDFD_GETFD, handle, descriptor, 0))
    finally:
        os.close(handle)


class Processes:
    """Starts long-lived children and ends them by id. The kernel ends them if the lab itself is killed."""

    def __init__(self, logs: Path) -> None:
        self._logs = logs
        self._running: list[Process] = []
        # The parent-death signal follows the thread that forked, so one lasting thread does all the forking.
        self._parent = ThreadPoolExecutor(max_workers=1)

    def start(self, name: str, command: Sequence[object], urgency: int = 0, **options: Any) -> Process:
        """Starts a command whose output goes to NAME.out. `urgency` is taken off its niceness."""
        words = ["setpriv", "--pdeathsig", "KILL", "nice", "-n", str(-urgency), *map(str, command)]
        with open(self._logs / f"{name}.out", "ab") as log:
            options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log} | options
            # Its own session keeps Ctrl-C away, so that the lab can stop things in order.
            options["start_new_session"] = True
            process: Process = self._parent.submit(lambda: subprocess.Popen(words, **options)).result()
        # Where the scheduler shares the processors among sessions, only the session's niceness counts.
        with suppress(OSError):
            Path(f"/proc/{process.pid}/autogroup").write_text(str(max(-20, os.nice(0) - urgency)))
        self._running.append(process)
        return process

    def kill(self, process: Process) -> None:
        """Ends a child and its own children at once."""
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        if process in self._running:
            self._running.remove(process)

    def close(self) -> None:
        for process in self._running[::-1]:
            self.kill(process)
        self._parent.shutdown()
