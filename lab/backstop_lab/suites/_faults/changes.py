"""Upgrades, changes of scheme and changes of route, none of which may cost a packet."""

import io
import json
import random
import time
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any, Iterable

from ... import CheckFailed, Lab, Stream, check, product, wait_until
from ...benchmark.contenders import LIVE
from ...lab import CORE
from ...onos import apps
from .scene import FLOWS, HOLD_DOWN_MS, POLLER, TRAFFIC, WATCHES, Scene

_FAST = 1000
_SLOW_CONTROL_MS = 50
_MENDED = "is on switch but not in store"
"""What ONOS logs as it deletes a rule that differs from a switch's answer."""


def _one_of_each(scene: Scene) -> list[Stream]:
    return scene.streams[: len(scene.schemes)]


def _sent_twice(scene: Scene, scheme: str) -> Stream:
    """One more group, of which two copies may arrive."""
    source, receiver = scene.lab.layout.hosts[1:3]
    return replace(scene.lab.group("twice", "239.9.9.1", source, [receiver], scheme=scheme), copies=2)


def _install(lab: Lab, archives: Iterable[Path], *options: str) -> None:
    product.backstop("install", lab.onos.address, *options, *(f"--oar={file}" for file in archives))


def _own_archives(lab: Lab) -> list[Path]:
    return [app.file for app in lab.controller.apps]


def reinstall(scene: Scene) -> None:
    """Every app is replaced while pcount watches a link."""
    lab = scene.lab
    twice = _sent_twice(scene, LIVE)
    lab.declare(twice)
    lab.settle("PROTECTED")
    watched = lab.route(scene.streams[0])[0]
    lab.onos.shell(f"backstop-watch {watched.src.switch.device} {watched.dst.switch.device}")
    _wait_measuring(lab)
    with scene.losing_nothing(f"install --reinstall at {_FAST} packets a second", [*_one_of_each(scene), twice], _FAST):
        began = time.monotonic()
        _install(lab, _own_archives(lab), "--reinstall")
        lab.figure(f"install --reinstall took {time.monotonic() - began:.0f} s")
        lab.settle("PROTECTED")
        _wait_measuring(lab)
        lab.settle("PROTECTED")
    lab.onos.shell("backstop-unwatch --all")
    lab.withdraw(twice)


def _wait_measuring(lab: Lab) -> None:
    wait_until(lambda: any(row["state"] in ("OK", "IDLE") for row in lab.onos.json("backstop-loss")), "a measurement")


def failed_upgrade(scene: Scene) -> None:
    """The new core lacks a class. The earlier apps come back, and the command says what to do."""
    lab = scene.lab
    core, *others = _own_archives(lab)
    broken = lab.folder / "broken.oar"
    broken.write_bytes(_without(core.read_bytes(), CORE.replace(".", "/") + ".class"))
    with scene.losing_nothing("an upgrade whose core does not start"):
        try:
            _install(lab, [broken, *others], "--timeout=20")
            said = "that all is well"
        except CheckFailed as failure:
            said = str(failure)
        said = " ".join(said.split())
        check("did not start" in said and "run this command again" in said, f"the command says {said}")
        lab.settle("PROTECTED")


def _without(archive: bytes, name: str) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as source, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as sink:
        for entry in source.namelist():
            if entry != name:
                content = source.read(entry)
                sink.writestr(entry, _without(content, name) if entry.endswith(".jar") else content)
    return result.getvalue()


def first_release(scene: Scene) -> None:
    """An upgrade from 1.0.0, which takes its rules with it, keeps the documents and the settings."""
    lab = scene.lab
    archives = product.first_release()
    if not archives:
        print("Skipped: the upgrade from 1.0.0 needs a checkout with git's history")
        return
    ours = {app.name for app in lab.controller.apps}
    old = [app for app in apps.select(archives, None) if app.name in ours]
    streams = [stream for stream in _one_of_each(scene) if any(app.is_called(stream.keys["scheme"]) for app in old)]
    lab.withdraw()
    lab.settle()
    for app in reversed(lab.controller.apps):
        if app.name not in {earlier.name for earlier in old}:
            apps.uninstall(app, lab.onos)
    try:
        _install(lab, [app.file for app in old])
        for app in old:
            apps.wait_started(app, lab.onos)
        lab.onos.rest.post(TRAFFIC, {"version": 1})
        lab.declare(*streams)
        lab.configure(holdDownMs=HOLD_DOWN_MS + 1)
        lab.configure("org.backstop.pcount.PcountComponent", holdDownMs=1234)
        lab.onos.shell("backstop-watch --all")
        lab.settle("PROTECTED")
        before = _stored(lab)
        with scene.sending(streams, rate=100, size=lab.net.host_mtu - product.FIRST_RELEASE_LABEL_BYTES) as probe:
            _install(lab, _own_archives(lab))
            lab.settle("PROTECTED")
            probe.wait_flowing()
    finally:
        _install(lab, _own_archives(lab))
    after = _stored(lab)
    changed = {key: (value, after.get(key)) for key, value in before.items() if after.get(key) != value}
    check(not changed, f"the upgrade changed {changed}")
    report = probe.report()
    report.check_clean("the upgrade from 1.0.0", allow_loss=True)
    outages = {r.stream.keys["scheme"]: round(r.gap_ms / 1000, 1) for r in report.receptions}
    lab.figure(f"the upgrade from 1.0.0 kept {len(before)} documents and settings; outage in seconds: {outages}")
    lab.onos.shell("backstop-unwatch --all")
    scene.reset()


def _stored(lab: Lab) -> dict[str, Any]:
    settings = {
        f"{component} {name}": value
        for component, properties in lab.onos.rest.get("configuration").items()
        for name, value in properties.items()
        if component.startswith("org.backstop.")
    }
    return settings | {place: json.dumps(lab.onos.rest.get(place)) for place in (TRAFFIC, WATCHES)}


def other_scheme(scene: Scene) -> None:
    """Each scheme's stream goes round all schemes of its kind, and so comes back to its own.

    One more goes to live-live and back.
    """
    lab = scene.lab
    streams = _one_of_each(scene)
    kinds = {kind: [s.keys["scheme"] for s in streams if s.is_group == kind] for kind in (True, False)}
    twice = _sent_twice(scene, kinds[True][0])
    lab.declare(twice)
    lab.settle("PROTECTED")
    with scene.losing_nothing(f"changes of scheme at {_FAST} packets a second", [*streams, twice], _FAST):
        for step in [*range(1, max(map(len, kinds.values()))), 0]:
            moved = [_sent_twice(scene, LIVE) if step else twice]
            for stream in streams:
                ring = kinds[stream.is_group]
                scheme = ring[(ring.index(stream.keys["scheme"]) + step) % len(ring)]
                moved.append(replace(stream, keys=stream.keys | {"scheme": scheme}))
            lab.declare(*moved)

            def arrived() -> bool:
                shown = {stream["name"]: stream["scheme"] for stream in lab.status()["streams"]}
                return all(shown[stream.name] == stream.keys["scheme"] for stream in moved)

            wait_until(arrived, "the status to show the new schemes")
            lab.settle("PROTECTED")
            scene.check_tables()
    lab.withdraw(twice)


def polled_routes(scene: Scene) -> None:
    """Link metrics change until routes have moved 1000 times with --full, and otherwise 60, with a poll a second.

    A slow control connection keeps the switches' answers under way for longer, so that many cross a change.
    """
    lab = scene.lab
    rng = random.Random(1)
    extras = scene.extras(88 if lab.full else 24)
    streams = [*scene.streams, *extras]
    lab.declare(*extras)
    lab.configure(POLLER, flowPollFrequency=1)
    lab.controller.set_delay(_SLOW_CONTROL_MS)
    lab.settle("PROTECTED")
    logged = len(lab.onos.log())
    lab.onos.shell(f"log:set DEBUG {FLOWS}")
    links = {cable: [f"{link.src}-{link.dst}" for link in (cable, cable.reversed())] for cable in lab.layout.cables}
    original = lab.onos.rest.get("network/configuration/links")

    def set_metrics(metrics: Iterable[float]) -> None:
        document = {
            key: {"basic": original.get(key, {}).get("basic", {}) | {"metric": metric}}
            for keys, metric in zip(links.values(), metrics)
            for key in keys
        }
        lab.onos.rest.post("network/configuration/links", document)
        lab.settle("PROTECTED")

    changes = idle = 0
    try:
        with scene.losing_nothing("route changes with a poll a second", streams) as probe:
            since = probe.mark()
            routes = [set(lab.route(stream)) for stream in streams]
            while changes < (1000 if lab.full else 60):
                set_metrics([rng.choice((1, 4, 16)) for _ in links])
                before, routes = routes, [set(lab.route(stream)) for stream in streams]
                moved = sum(old != new for old, new in zip(before, routes))
                changes, idle = changes + moved, 0 if moved else idle + 1
                until = probe.mark()
                probe.report(since, until).check_clean(f"after {changes} route changes")
                since = until
                lab.say(f"{changes} routes have changed, and no packet is lost")
                check(idle < 5, "new metrics move no route")
    finally:
        lab.onos.shell(f"log:set INFO {FLOWS}")
        lab.configure(POLLER, flowPollFrequency=5)
        lab.controller.set_delay(0)
        set_metrics(cable.properties.get("metric", 1) for cable in links)
    lab.figure(f"{changes} route changes; ONOS deleted and rewrote {lab.onos.log()[logged:].count(_MENDED)} rules")
    lab.withdraw(*extras)
