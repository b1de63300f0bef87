"""ONOS's own multicast routes and intents."""

from ... import check, wait_until
from ...system import run
from .scene import Scene

_APP = "org.onosproject.cli"


def route_and_intent(scene: Scene) -> None:
    """Each survives a failure while ONOS is stopped, and its protection goes with it."""
    lab = scene.lab
    lab.say("a multicast route and a host-to-host intent")
    group = "239.7.0.1"
    source, viewer, one, two, *others = lab.layout.hosts
    scene.post(follow={"multicastRoutes": True, "intents": [_APP]})
    for host, peer in ((one, two), (two, one)):
        with lab.net.inside(host):
            run("ip", "neighbour", "replace", peer.ip, "lladdr", peer.mac, "dev", host.interface)
    lab.onos.shell(f"mcast-join {source.ip} {group} {source.port} {viewer.port} {others[0].port}")
    lab.onos.shell(f"add-host-intent --key pair {one.mac}/None {two.mac}/None")
    lab.onos.shell(f"add-point-intent --key marked --setVlan 7 {others[1].port} {others[2].port}")
    route, intent = f"route:{source.ip}@{group}", f"{_APP}:pair"
    cases = [(route, scene.join(viewer, group)), (intent, scene.join(two, two.ip)), (intent, scene.join(one, one.ip))]
    for host, address in ((source, group), (one, two.ip), (two, one.ip)):
        scene.send(host, address)
    for _, receiver in cases:
        receiver.wait_flowing()
    gap = scene.survive_without_onos(*cases)
    scene.figure(f"ONOS stopped: a route, and an intent in both directions, survived; longest gap {gap:.0f} ms")

    origins = {stream["name"]: stream["origin"] for stream in lab.status()["streams"]}
    check(origins == {route: "route", intent: "intent"}, f"status shows {origins}")
    reasons = {row["what"]: row["leftAlone"] for row in lab.onos.json("backstop-followed")}
    check("treatment" in str(reasons.get(f"intent {_APP}:marked")), f"backstop-followed shows {reasons}")

    lab.onos.shell(f"mcast-delete {source.ip} {group}")
    for key in ("pair", "marked"):
        lab.onos.rest.delete(f"intents/{_APP}/{key}")
    wait_until(lambda: not lab.status()["streams"], "their streams to go")
    wait_until(lambda: not scene.rules("02:b5:"), "their rules to go")
