"""Seeded random failures, repairs and traffic edits, and what they must not leave behind."""

import random
import re
import shutil
import subprocess
import time

from ... import Cable, Stream, Switch, check
from .scene import Scene

_SEED = 1
_MOST_FAILED = 3
_GROWTH_ALLOWED = 1.5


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
        check(after[0] == before[0], f"Backstop had {before[0]} threads, and has {after[0]}")
        check(after[1] <= _GROWTH_ALLOWED * before[1], f"its objects took {before[1]} bytes, and take {after[1]}")
        lab.figure(f"threads, bytes in Backstop's classes and live heap: {before} before, {after} after")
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


def _footprint(scene: Scene) -> tuple[int, int, int] | None:
    """Backstop's threads, the bytes in objects of its classes, and all live bytes."""
    jcmd = shutil.which("jcmd")
    if not jcmd:
        return None
    pid = str(scene.lab.onos.pid)
    threads = subprocess.run([jcmd, pid, "Thread.print"], capture_output=True, text=True, check=True).stdout
    classes = subprocess.run([jcmd, pid, "GC.class_histogram"], capture_output=True, text=True, check=True).stdout
    sizes = [(int(size), name) for size, name in re.findall(r"^ *\d+: +\d+ +(\d+) +(\S+)", classes, re.MULTILINE)]
    ours = sum(size for size, name in sizes if "org.backstop." in name)
    return len(re.findall(r'^"backstop', threads, re.MULTILINE)), ours, sum(size for size, _ in sizes)
