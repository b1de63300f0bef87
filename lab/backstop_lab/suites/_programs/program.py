"""What all programs have in common: streams to declare, processes on hosts, and a verdict on their own output."""

import shutil
from abc import ABC, abstractmethod
from typing import NamedTuple

from ... import Host, Lab, LabError, Stream
from ...system import Process
from .audit import Audit

_PACKAGES = {"iperf": "iperf", "ffmpeg": "ffmpeg", "ptp4l": "linuxptp", "tcpreplay": "tcpreplay", "tshark": "tshark"}


class Site(NamedTuple):
    """The hosts that a scheme's programs run on. Unicast goes from `source` to `near`, and groups to `far` too."""

    scheme: str
    source: Host
    near: Host
    far: Host


class Program(ABC):
    """A sender and its receivers, which can be run again and again."""

    def __init__(self, lab: Lab, site: Site, title: str) -> None:
        self.lab = lab
        self.site = site
        self.title = title
        self.name = f"{site.scheme}-{title}".replace(" ", "-")
        self.streams: list[Stream] = []
        """What must be declared for it. The first runs from the sender to the receivers."""
        self._running: list[Process] = []
        self._lines_before = 0

    @abstractmethod
    def start(self) -> None:
        """Starts the receivers and the sender, which go on until `stop`."""

    @abstractmethod
    def verdict(self, audit: Audit) -> str:
        """Fails unless the receiver itself says that all is well again. Returns a few words on what it saw."""

    def is_flowing(self) -> bool:
        return bool(self.output())

    def mark_recovered(self) -> None:
        """Notes that the time allowed for recovery is over."""
        self._lines_before = len(self.output())

    def stop(self) -> None:
        while self._running:
            self.lab.processes.kill(self._running.pop())

    def output(self) -> list[str]:
        """The whole lines that the receiver has printed in this run."""
        return (self.lab.logs / f"{self.name}.txt").read_text().split("\n")[:-1]

    def output_since_recovery(self) -> list[str]:
        return self.output()[self._lines_before :]

    def run_receiver(self, host: Host | int, *command: object) -> None:
        with open(self.lab.logs / f"{self.name}.txt", "wb") as output:
            self.run(host, *command, stdout=output)

    def run(self, host: Host | int, *command: object, **options: object) -> None:
        """Starts a command on a host, or in the network namespace of a process."""
        pid = self.lab.net.pid(host) if isinstance(host, Host) else host
        line = ["nsenter", f"--net=/proc/{pid}/ns/net", *command]
        self._running.append(self.lab.processes.start(self.name, line, 5, **options))

    def group(self, address: str, **keys: object) -> Stream:
        site = self.site
        return self.lab.group(self.name, address, site.source, [site.near, site.far], scheme=site.scheme, **keys)

    def demand(self, **keys: object) -> Stream:
        return self.lab.demand(self.name, self.site.source, self.site.near, None, scheme=self.site.scheme, **keys)


def require_programs(*tools: str) -> None:
    """These, or else all."""
    missing = [_PACKAGES[tool] for tool in tools or _PACKAGES if not shutil.which(tool)]
    if missing:
        raise LabError(f"this suite needs more packages: apt install {' '.join(missing)}")
