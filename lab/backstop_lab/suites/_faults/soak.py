"""Seeded random failures, repairs and traffic edits, and what they must not leave behind."""

import random
import re
import shutil
import subprocess
import time
from collections import Counter
from typing import NamedTuple

from ... import Cable, Stream, Switch, check
from .scene import Scene

_SEED = 1
_MOST_FAILED = 3
_GROWTH_ALLOWED = 1.5


class _Footprint(NamedTuple):
    threads: int
    """Backstop's threads."""
    sizes: Counter[str]
    """The live bytes of each class."""

    @property
    def ours(self) -> int:
        return sum(size for name, size in self.sizes.items() if "org.backstop." in name)


def soak(scene: Scene) -> None:
    """200 steps with --full, and 30 otherwise. Every tenth step all reachable receivers must be served."""
    lab = scene.lab
    steps = 200 if lab.full else 30
    rng = random.Random(_SEED)
    spare = scene.extras(16)
    extra: list[Stream] = []
    before = _footprint(scene)
    elements: list[Cable | Switch] = [*lab.layout.cables, *lab.layout.cables, *lab.layout.switches]
    for step in range(1, steps + 1):
        failed = sorted(lab.net.failed, key=str)
        choice = rng.random()
        if choice < 0.3:
            stream = rng.choice(spare)
            (lab.withdraw if stream in extra else lab.declare)(stream)
            (extra.remove if stream in extra else extra.append)(stream)
        elif failed and (choice < 0.6 or len(failed) == _MOST_FAILED):
            lab.net.repair(rng.choice(failed))
        else:
            lab.net.fail(rng.choice(elements))
        time.sleep(rng.choice((0, 0.05, 0.3, 0.8)))
        if step % 10 == 0:
            _check_served(scene, [*scene.streams, *extra], f"step {step}")
    lab.net.repair()
    if extra:
        lab.withdraw(*extra)
    scene.check_whole("after the soak")
    after = _footprint(scene)
    lab.figure(f"soak of {steps} steps: every reachable receiver served at each tenth, tables equal to the Programs")
    if before and after:
        check(after.threads == before.threads, f"Backstop had {before.threads} threads, and has {after.threads}")
        check(after.ours <= _GROWTH_ALLOWED * before.ours, f"its objects took {before.ours} bytes, now {after.ours}")
        grown = ", ".join(f"{name} {size // 1000}" for name, size in (after.sizes - before.sizes).most_common(12))
        lab.figure(
            f"Backstop's classes took {before.ours // 1000} kB and take {after.ours // 1000}, the live heap"
            f" {before.sizes.total() // 1000} and {after.sizes.total() // 1000}; most growth: {grown}"
        )
    else:
        lab.figure("threads and heap not checked: there is no jcmd on the PATH")


def _check_served(scene: Scene, streams: list[Stream], when: str) -> None:
    lab = scene.lab
    status = lab.settle(timeout=120)
    blocked = [scheme for scheme in status["schemes"] if scheme["state"] == "BLOCKED"]
    check(not blocked, f"{when}: {blocked}")
    scene.check_tables()
    sending = [stream for stream in streams if lab.net.reachable(stream.source)]
    report = lab.burst(*sending, count=5, rate=100)
    report.check_clean(when, allow_loss=True)
    starved = [str(r) for r in report.receptions if r.lost and r.host in lab.net.reachable(r.stream.source)]
    check(not starved, f"{when}, with {[str(e) for e in lab.net.failed]} failed: {starved}")


def _footprint(scene: Scene) -> _Footprint | None:
    jcmd = shutil.which("jcmd")
    if not jcmd:
        return None
    pid = str(scene.lab.onos.pid)
    threads = subprocess.run([jcmd, pid, "Thread.print"], capture_output=True, text=True, check=True).stdout
    classes = subprocess.run([jcmd, pid, "GC.class_histogram"], capture_output=True, text=True, check=True).stdout
    sizes: Counter[str] = Counter()
    for size, name in re.findall(r"^ *\d+: +\d+ +(\d+) +(\S+)", classes, re.MULTILINE):
        sizes[name] += int(size)
    return _Footprint(len(re.findall(r'^"backstop', threads, re.MULTILINE)), sizes)
