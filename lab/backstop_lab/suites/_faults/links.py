"""Links and hosts that misbehave in less tidy ways than simply failing."""

import time

from ... import Cable, check, wait_until
from .scene import HOLD_DOWN_MS, Scene

_FLAPS = 40
_HALF_FLAP_S = 0.05


def _avoided(scene: Scene, cable: Cable) -> bool:
    return all(cable not in scene.lab.route(stream) for stream in scene.streams)


def waiting(scene: Scene) -> None:
    """A stream to an unknown host waits, says why, and starts when the host appears."""
    lab = scene.lab
    stream = scene.extras(1)[0]
    host = stream.source
    key = f"network/configuration/hosts/{host.mac}%2FNone"
    known = lab.onos.rest.get(key)
    # Core remembers the hosts of declared streams, so this one must be nobody's.
    lab.withdraw()
    lab.settle()
    lab.onos.rest.delete(key)
    lab.onos.rest.request("DELETE", f"hosts/{host.mac}/None")
    wait_until(lambda: host.mac.upper() not in lab.onos.shell("hosts").upper(), f"ONOS to forget {host}")
    lab.settle()
    lab.declare(stream)
    (state,) = lab.settle("WAITING")["streams"]
    check(host.ip in " ".join(state["reasons"]), f"the reasons do not name {host.ip}: {state}")
    lab.onos.rest.post(key, known)
    lab.settle("PROTECTED")
    lab.burst(stream, count=10).check_clean("the stream that had waited")
    lab.withdraw(stream)
    lab.declare(*scene.streams)


def flapping(scene: Scene) -> None:
    """Ten times a second. Traffic leaves the link once, and stays off it until it has held."""
    lab = scene.lab
    cable = scene.busiest_cable()
    lab.configure(holdDownMs=4000)
    logged = len(lab.onos.json("backstop-events"))

    def flap() -> None:
        for _ in range(_FLAPS):
            lab.net.fail(cable)
            time.sleep(_HALF_FLAP_S)
            lab.net.repair()
            time.sleep(_HALF_FLAP_S)

    def moved() -> bool:
        flap()
        return all(scheme["state"] in ("ACTIVE", "IDLE") for scheme in lab.status()["schemes"])

    with scene.sending() as probe:
        wait_until(moved, "every scheme to have a plan without the flapping link")
        off = probe.mark()
        flap()
        scene.note(f"{cable} flapping, once traffic had left it", probe.report(off), allow_loss=False)
        probe.report().check_clean(f"{cable} flapping", allow_loss=True)
    events = [event["type"] for event in lab.onos.json("backstop-events")[logged:]]
    check(events.count("LINK_DOWN") == 1, f"the flapping was logged as {events}")
    lab.configure(holdDownMs=HOLD_DOWN_MS)


def second_failure(scene: Scene) -> None:
    """The second failure hits a backup route, at several moments of the recovery from the first."""
    lab = scene.lab
    first = scene.busiest_cable()
    before = {cable for stream in scene.streams for cable in lab.route(stream)}
    with lab.net.failing(first):
        lab.settle()
        after = [cable for stream in scene.streams for cable in lab.route(stream)]
    second = max(after, key=lambda cable: (cable not in before, after.count(cable)))
    for pause in (0.0, 0.05, 0.3, 0.6, 1.0) if lab.full else (0.05, 0.6):
        lab.settle("PROTECTED")
        with scene.sending() as probe:
            lab.net.fail(first)
            time.sleep(pause)
            lab.net.fail(second)
            probe.wait_flowing()
            lab.settle()
            probe.wait_flowing()
            scene.check_tables()
            lab.net.repair()
        probe.report().check_clean(f"{second} failed {pause} s after {first}", allow_loss=True)
    lab.figure(f"{second} failing during the recovery from {first}: every reachable receiver served")


def moving_host(scene: Scene) -> None:
    """Streams follow a host that is a source of some and a receiver of others."""
    lab = scene.lab
    ends = [host for stream in scene.streams for host in (stream.source, *stream.receivers)]
    host = max((stream.source for stream in scene.streams), key=ends.count)
    for switch in (lab.layout.cables_at(host.switch)[0].dst.switch, host.switch):
        lab.move_host(host, switch)
        with scene.sending():
            lab.settle("PROTECTED")
        lab.burst(*scene.streams, count=10).check_clean(f"{host} on {switch}")
    lab.figure(f"{host} moved to another switch and back, and its streams followed")


def silent_with_bfd(scene: Scene) -> None:
    """With BFD the switch sees the failure, so schemes that recover in the switches need no controller."""
    lab = scene.lab
    cable = scene.busiest_cable()
    alone = [stream for stream in scene.streams if stream.keys["scheme"] != "multicast-recovery"]
    lab.net.bfd(cable, 300)
    with scene.sending() as probe:
        with lab.net.silence(cable):
            with lab.onos.stopped():
                probe.wait_flowing(*alone, packets=10)
            report = probe.report().of(*alone)
            probe.wait_flowing(timeout=60)
        report.check_clean(f"{cable} silent, with BFD", allow_loss=True)
    lab.net.bfd(cable, None)
    lab.figure(f"silent link with BFD at 300 ms, ONOS stopped: longest gap {report.gap_ms:.0f} ms")


def silent(scene: Scene) -> None:
    """Without BFD only ONOS's link discovery notices."""
    lab = scene.lab
    cable = scene.busiest_cable()
    with scene.sending() as probe:
        with lab.net.silence(cable):
            probe.wait_flowing(packets=10, timeout=60)
            wait_until(lambda: _avoided(scene, cable), f"the routes to leave {cable}")
            reasons = [link["reason"] for link in lab.status()["links"]]
            check(any("discovery" in reason for reason in reasons), f"the status says {reasons}")
        report = probe.report()
    report.check_clean(f"{cable} silent", allow_loss=True)
    lab.figure(f"silent link without BFD: longest gap {report.gap_ms / 1000:.1f} s")
