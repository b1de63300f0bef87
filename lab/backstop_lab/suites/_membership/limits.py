"""One host asks for too much."""

import sys
from typing import Any

from ... import check, wait_until
from .scene import Scene
from .sockets import Receiver, igmp_frame, tagged

_MAX_GROUPS_PER_PORT = 512
_IGMP_REPORT = 0x16
_FLOOD = """
import os, sys, time
frame, end = bytes.fromhex(sys.argv[2]), time.monotonic() + float(sys.argv[3])
while time.monotonic() < end:
    try:
        os.write(int(sys.argv[1]), frame)
    except OSError:
        pass
"""


def too_many_and_too_fast(scene: Scene) -> None:
    lab = scene.lab
    lab.say("a host joins ten times the limit, and another floods reports")
    group = "239.2.4.1"
    source, viewer, greedy, flooder, *_ = lab.layout.hosts
    name = f"{source.ip}@{group}"
    scene.send(source, group)
    watching = scene.join(viewer, group)
    watching.wait_flowing()
    scene.figure(f"a failure in peace: {_fail(scene, name, watching)}")

    before = watching.mark()
    scene.join_all(greedy, [f"239.2.{100 + n // 250}.{1 + n % 250}" for n in range(10 * _MAX_GROUPS_PER_PORT)])
    wait_until(lambda: _events(scene, "NOTICE", "maxGroupsPerPort"), "an event about the refused joins")
    held = scene.counters()["memberships"]
    check(held == _MAX_GROUPS_PER_PORT + 1, f"Backstop holds {held} memberships")
    cable = scene.tap(flooder).socket
    report = igmp_frame(_IGMP_REPORT, "239.2.4.2", "239.2.4.2")
    logged, malformed = len(lab.onos.log()), scene.counters()["malformed"]
    for damaged in (report[:-1] + b"\xff", tagged(report[:-1] + b"\xff", 0)):
        cable.send(damaged)
    wait_until(lambda: scene.counters()["malformed"] == malformed + 2, "the malformed reports to be counted", 20)
    check("deserialization" not in lab.onos.log()[logged:], "ONOS saw a malformed report, and so dropped the switch")
    watching.check_clean("while another host joined ten times the limit", before)

    def flood(seconds: float) -> Any:
        command = [sys.executable, "-c", _FLOOD, cable.fileno(), report.hex(), seconds]
        process = lab.processes.start("flood", command, pass_fds=[cable.fileno()])
        scene.callback(lab.processes.kill, process)
        return process

    before = watching.mark()
    flood(3).wait()
    check(_events(scene, "NOTICE", "maxRatePerPort"), "no event tells of the flood")
    watching.check_clean("while another host flooded reports", before)
    wait_until(lambda: not scene.rules("nw_proto=2 actions=drop", flooder.switch), "the port to be heard again")
    flooding = flood(4)
    watching.wait_flowing()
    scene.figure(f"a failure in a flood of reports: {_fail(scene, name, watching)}")
    flooding.wait()
    scene.join(flooder, group).wait_flowing()


def no_room(scene: Scene) -> None:
    lab = scene.lab
    lab.say("a second group does not fit into the viewer's links")
    source, viewer, *_ = lab.layout.hosts
    with lab.thin({cable: 10 for cable in lab.layout.cables_at(viewer.switch)}):
        scene.post(learn=[{"groups": "239.2.0.0/16", "mbps": 8}])
        scene.send(source, "239.2.5.1", "239.2.5.2")
        watching = scene.join(viewer, "239.2.5.1")
        watching.wait_flowing()
        before = watching.mark()
        refused = scene.join(viewer, "239.2.5.2")
        wait_until(lambda: _events(scene, "REFUSED", "there is no room"), "an event about the refused stream")
        watching.wait_flowing()
        check(not refused.arrivals(), "the refused group arrives")
        watching.check_clean("while another group was refused", before)
        watching.close()
        refused.wait_flowing()
        scene.post()


def _events(scene: Scene, kind: str, text: str = "") -> list[dict[str, Any]]:
    events = scene.lab.onos.json("backstop-events -n 1000")
    return [event for event in events if event["type"] == kind and text in event["detail"]]


def _fail(scene: Scene, name: str, receiver: Receiver) -> str:
    """Fails the stream's last cable until it is protected again, and says how that went."""
    cable = wait_until(lambda: scene.last_cable(name, receiver), "the stream's route")
    earlier, before = _events(scene, "REPROTECTED"), receiver.mark()
    with scene.lab.net.failing(cable):
        events = wait_until(lambda: [e for e in _events(scene, "REPROTECTED") if e not in earlier], "a new plan")
        receiver.check_clean(f"with {cable} down", before, allow_loss=True)
    gap = receiver.longest_gap_ms(before)
    scene.settle(name)
    return f"longest gap {gap:.0f} ms, protected again after {events[0]['millis']:.0f} ms"
