"""ONOS and the apps fail, and operators make mistakes. The network does not, so no packet may be lost."""

import re
import time

from ... import check, wait_until
from .scene import TRAFFIC, Scene

_MARK = "ct_mark"


def mistakes(scene: Scene) -> None:
    """A mistake gets the same words from the shell and from netcfg, and changes nothing."""
    lab = scene.lab
    first, second = (switch.name for switch in lab.layout.switches[:2])
    before = lab.traffic(), scene.tables()
    for address, source, cause in (
        ("239.8.0.1", first + "x", f"did you mean '{first}'?"),
        ("10.1.2.3", first, "is a unicast address"),
        ("01:0c:cd:01", first, "is not an IPv4, IPv6 or Ethernet address"),
    ):
        said = lab.onos.shell(f'backstop-group-add wrong {address} "{source}" "{second}"', check=False)
        message = re.search(r"group 'wrong': .*", said)
        check(message and cause in said, f"the shell says {said!r}, not that {cause!r}")
        document = lab.traffic()
        document["groups"].append({"name": "wrong", "address": address, "source": source, "receivers": [second]})
        answer = lab.onos.rest.request("POST", TRAFFIC, document)
        check(answer.status == 400, f"netcfg answers {answer}")
        check(message and message[0].strip() in answer[1], f"netcfg says {answer[1]!r}, and the shell {said!r}")
    check((lab.traffic(), scene.tables()) == before, "a refused stream changed something")


def apps(scene: Scene) -> None:
    """Deactivating a scheme removes its rules and no others."""
    lab = scene.lab
    for scheme in scene.schemes if lab.full else scene.schemes[:1]:
        own = [stream for stream in scene.streams if stream.keys["scheme"] == scheme]
        with scene.sending() as probe:
            lab.onos.deactivate(f"org.backstop.{scheme}")
            wait_until(lambda: scheme not in {s["name"] for s in lab.status()["schemes"]}, f"{scheme} to go")
            scene.check_tables()
            states = {stream["name"]: stream["state"] for stream in lab.status()["streams"]}
            check(all(states[stream.name] == "WAITING" for stream in own), f"without {scheme} the states are {states}")
            lab.onos.activate(f"org.backstop.{scheme}")
            lab.settle("PROTECTED")
            probe.wait_flowing()
        others = [stream for stream in scene.streams if stream not in own]
        if others:
            scene.note(f"other schemes while {scheme} was deactivated", probe.report().of(*others), allow_loss=False)


def _without_marks(scene: Scene) -> set[str]:
    return {
        f"{switch}: {line}" for switch, lines in scene.tables().items() for line in lines if _MARK not in line.lower()
    }


def restart(scene: Scene) -> None:
    """The rules are adopted: each is older than the crash. Only conntrack marks, which count plans, start anew."""
    lab = scene.lab
    # A fresh start, so that no route is left from an earlier fault that a plan without history would not choose.
    lab.withdraw()
    lab.settle()
    lab.declare(*scene.streams)
    scene.check_whole("before the restart")
    before = _without_marks(scene)
    with scene.losing_nothing("ONOS killed and restarted"):
        lab.onos.kill()
        killed = time.monotonic()
        scene.start_onos()
        lab.settle("PROTECTED", timeout=120)
    since = time.monotonic() - killed
    changed = before ^ _without_marks(scene)
    events = [f"{event['type']} {event['subject']}: {event['detail']}" for event in lab.onos.json("backstop-events")]
    check(
        not changed,
        f"{len(changed)} rules and groups came or went, such as {sorted(changed)[:2]}, after {events[-12:]}",
    )
    for switch in lab.layout.switches:
        for rule in scene.rules(switch, counters=True):
            age = re.search(r"duration=([\d.]+)s", rule)
            check(
                _MARK in rule.lower() or (age and float(age[1]) >= since), f"{switch} had this rule rewritten: {rule}"
            )
    lab.figure(f"{len(before)} rules and groups adopted, {since:.0f} s after the crash")


def restart_installing(scene: Scene) -> None:
    """ONOS dies with part of a Program written. A slow control connection stretches the installation."""
    lab = scene.lab
    extras = scene.extras(24)
    with scene.losing_nothing("ONOS killed in the middle of an installation"):
        lab.controller.set_delay(400)
        lab.settle("PROTECTED")
        watched = lab.layout.switches[0]
        before = len(scene.rules(watched))
        lab.declare(*extras)
        wait_until(lambda: len(scene.rules(watched)) > before, "the first new rule", every=0.005)
        lab.onos.kill()
        written = sum(map(len, scene.tables().values()))
        lab.controller.set_delay(0)
        scene.start_onos()
        lab.settle("PROTECTED", timeout=120)
        scene.check_tables()
        wanted = sum(map(len, scene.tables().values()))
        check(written < wanted, "the installation was over before ONOS was killed")
        lab.figure(f"it died with {written} of {wanted} rules and groups written")
    lab.burst(*extras, count=5, rate=50).check_clean("the streams that were being installed")
    lab.withdraw(*extras)


def restart_during_failure(scene: Scene) -> None:
    """A link fails while ONOS is dead. Schemes that need no controller go on, and the others resume when it is back."""
    lab = scene.lab
    cable = scene.busiest_cable()
    alone = [stream for stream in scene.streams if stream.keys["scheme"] != "multicast-recovery"]
    with scene.sending() as probe:
        lab.onos.kill()
        lab.net.fail(cable)
        probe.wait_flowing(*alone, packets=10)
        recovered = probe.mark()
        scene.start_onos()
        lab.settle(timeout=120)
        probe.wait_flowing()
        check(all(cable not in lab.route(stream) for stream in scene.streams), f"a route still uses {cable}")
        scene.check_tables()
        lab.net.repair()
        lab.settle("PROTECTED")
        probe.report().check_clean("a link failed while ONOS was dead", allow_loss=True)
        scene.note(
            "from a failure without ONOS, over its restart, to the repair", probe.report(recovered).of(*alone), False
        )
