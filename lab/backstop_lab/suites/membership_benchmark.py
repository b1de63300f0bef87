"""The time from a join to the first packet, with one learnt group running and with 500."""

import os
from statistics import median

from .. import Lab, Needs, wait_until
from ._membership.scene import Scene

NEEDS = Needs(apps=["membership", "frr-multicast"], stock_jvm=True)
IN_ALL = False

_GROUP = "239.2.0.1"
_MANY = 500


def run(lab: Lab) -> None:
    with Scene(lab) as scene:
        source, stayer, *others = lab.layout.hosts
        scene.configure(lastMemberQueryMs=100)
        scene.send(source, _GROUP, rate=500)
        scene.join(stayer, _GROUP).wait_flowing()
        _join_times(scene, 20)  # Warms the JVM up, or the first figure would flatter the second.
        samples = 30 if lab.full else 12
        few = _join_times(scene, samples)
        crowd = [f"239.2.{1 + n // 250}.{1 + n % 250}" for n in range(_MANY - 1)]
        for index, host in enumerate(others):
            scene.join_all(host, crowd[index :: len(others)])
        scene.send(source, *crowd, rate=100)
        wait_until(lambda: len(lab.status()["streams"]) == _MANY, f"{_MANY} groups to run", timeout=120, every=1)
        lab.say(f"{_MANY} groups run")
        many = _join_times(scene, samples)
    for count, times in ((1, few), (_MANY, many)):
        lab.figure(f"{count} running: median {median(times):.0f} ms, longest {max(times):.0f} ms of {len(times)} joins")
    lab.figure(f"ratio of the medians {median(many) / median(few):.2f}, at a load of {os.getloadavg()[0]:.1f}")


def _join_times(scene: Scene, count: int) -> list[float]:
    hosts = scene.lab.layout.hosts
    times = []
    for n in range(count):
        wait_until(lambda: len(scene.stream(f"{hosts[0].ip}@{_GROUP}")["receivers"]) == 1, "the leave to take effect")
        scene.settle()
        receiver = scene.join(hosts[2 + n % (len(hosts) - 2)], _GROUP)
        times.append(receiver.first_packet_ms())
        receiver.close()
    return times
