"""Backups that share a thin link, and a declared risk."""

from ... import Cable, Lab, check, wait_until
from .scene import TRAFFIC, Scene


def thin_links(scene: Scene) -> None:
    """Two schemes send 6 Mbit/s each to a neighbour, from a switch whose two other links are thin."""
    lab = scene.lab
    source = next(host for host in lab.layout.hosts if len(lab.layout.cables_at(host.switch)) == 3)
    direct, first, second = lab.layout.cables_at(source.switch)
    receiver = lab.layout.host(next(switch for switch in direct.switches if switch != source.switch))
    streams = [
        lab.group("thin-group", "239.9.8.1", source, [receiver], scheme="frr-multicast", mbps=6),
        lab.demand("thin-demand", source, receiver, 7900, scheme="detour-planning", mbps=6),
    ]

    def exposed() -> list[str]:
        return [reason for stream in lab.settle()["streams"] for reason in stream["reasons"]]

    with lab.thin({first: 10, second: 1}):
        lab.declare(*streams)
        reasons = wait_until(exposed, "the overload to be reported")
        check(any("Mbit/s" in reason for reason in reasons), f"status says {reasons}")
    with lab.thin({first: 10, second: 10}):
        wait_until(lambda: not exposed(), "the backups to be planned apart")
        with scene.sending(streams, rate=100) as probe, lab.net.failing(direct):
            probe.wait_flowing()
            crossing = [probe.crossing(cable) for cable in (first, second)]
        check(all(len(some) <= 1 for some in crossing), f"the thin links carry {crossing}")
    _name_a_risk(lab, [direct, first, second])
    lab.withdraw(*streams)


def _name_a_risk(lab: Lab, cables: list[Cable]) -> None:
    document = lab.traffic()
    links = [" - ".join(switch.name for switch in cable.switches) for cable in cables]
    wrong = lab.onos.rest.request("POST", TRAFFIC, document | {"risks": [{"name": "duct", "links": ["No - Such"]}]})
    check(wrong.status == 400 and "No - Such" in wrong.text, f"netcfg answers {wrong}")
    lab.onos.rest.post(TRAFFIC, document | {"version": 2, "risks": [{"name": "duct", "links": links}]})
    wait_until(lambda: "no way round risk 'duct'" in str(lab.status()["streams"]), "the risk to be named")
    lab.onos.rest.post(TRAFFIC, document)
