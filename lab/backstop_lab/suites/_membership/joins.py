"""Hosts join and leave."""

import re
import socket
import time

from ... import Host, Stream, check, wait_until
from .scene import Scene
from .sockets import Receiver, igmp_frame, tagged

_IGMP_REPORT = 0x16
_IGMP_LEAVE = 0x17
_TOGGLES = 400


def each_version(scene: Scene) -> None:
    """Each version of each protocol brings a running group, which then survives a failure without ONOS."""
    lab = scene.lab
    lab.say("joins in each version")
    began = time.monotonic()
    source, rival, *viewers = lab.layout.hosts
    source6 = scene.give_ipv6(source)
    for host in (rival, *viewers[3:6]):
        scene.give_ipv6(host)
    scene.sysctl(viewers[0], "ipv4/force_igmp_version", 2, 0)
    scene.sysctl(viewers[3], "ipv6/force_mld_version", 1, 0)
    cases = [
        ("IGMPv2", "239.2.0.1", source.ip, False),
        ("IGMPv3", "239.2.0.2", source.ip, False),
        ("IGMPv3", "239.2.0.3", source.ip, True),
        ("MLDv1", "ff1e::1", source6, False),
        ("MLDv2", "ff1e::2", source6, False),
        ("MLDv2", "ff1e::3", source6, True),
    ]
    for _, group, _, specific in cases:
        scene.send(source, group)
        if specific:
            scene.send(rival, group, rate=20)
    wait_until(lambda: len(lab.onos.json("backstop-senders")) == len(cases) + 2, "the senders to be found")
    _check_dropped_at_the_switch(scene, source)

    lab.onos.activate("org.onosproject.fwd")  # It floods whatever reaches it.
    wait_until(lambda: scene.rules("priority=5,ip", viewers[0].switch), "fwd to start")
    bystander = scene.tap(viewers[-1])
    taps = {group: scene.tap(host) for host, (_, group, _, specific) in zip(viewers, cases) if specific}
    streams: list[tuple[str, Receiver]] = []
    times = []
    for host, (version, group, address, specific) in zip(viewers, cases):
        scene.settle()
        receiver = scene.join(host, group, address if specific else None)
        times.append(f"{version}{' for one source' if specific else ''} {receiver.first_packet_ms():.0f} ms")
        streams.append((f"{address}@{group}", receiver))
    scene.figure("join to first packet: " + ", ".join(times))
    spoken = {member["group"]: member["version"] for member in lab.onos.json("backstop-members")}
    check(spoken == {group: version for version, group, _, _ in cases}, f"backstop-members shows {spoken}")
    leaked = [f for f in bystander.incoming() if f[0] & 1 and f[6:12].hex(":") in {h.mac for h in lab.layout.hosts}]
    check(not leaked, f"a host that has joined nothing got {len(leaked)} frames: {[f[:60].hex() for f in leaked[:2]]}")
    lab.onos.deactivate("org.onosproject.fwd")
    for group, tap in taps.items():
        senders = {frame[6:12].hex(":") for frame in tap.incoming() if len(frame) > 1000}
        check(senders == {source.mac}, f"the join of {group} for one source brought packets from {senders}")

    gap = scene.survive_without_onos(*streams)
    scene.figure(f"ONOS stopped: all {len(streams)} learnt streams survived a failure; longest gap {gap:.0f} ms")
    check(not lab.traffic()["groups"], "learnt streams were written into the traffic document")
    traps = scene.rules("CONTROLLER", rival.switch, counters=True)
    ages = [float(re.findall(r"duration=([\d.]+)", rule)[0]) for rule in traps if "push_vlan" in rule]
    check(ages and min(ages) > time.monotonic() - began - 3, f"ONOS has rewritten a rule that sends packets up: {ages}")


def _check_dropped_at_the_switch(scene: Scene, source: Host) -> None:
    def counted(action: str) -> int:
        rules = scene.rules(action, source.switch, counters=True)
        return sum(int(re.findall(r"n_packets=(\d+)", rule)[0]) for rule in rules if re.search("239.2.|ff1e:", rule))

    wait_until(lambda: counted("drop") > 300, "the switch to drop the senders")
    punted, dropped = counted("CONTROLLER"), counted("drop")
    wait_until(lambda: counted("drop") > dropped + 300, "the switch to go on dropping them")
    check(counted("CONTROLLER") == punted, "senders without receivers go on loading the controller")


def churn(scene: Scene) -> None:
    """The last leave takes a group's rules with it, and a receiver that stays notices nothing of others."""
    lab = scene.lab
    lab.say("200 joins and 200 leaves")
    group = "239.2.1.1"
    source, stayer, *others = lab.layout.hosts
    name = f"{source.ip}@{group}"
    scene.settle()
    before = lab.net.tables()
    staying = scene.join(stayer, group)
    scene.send(source, group)
    scene.figure(f"a sender that starts after the join arrives in {staying.first_packet_ms():.0f} ms")
    scene.settle(name)

    cable = scene.tap(stayer)
    cable.socket.send(igmp_frame(_IGMP_LEAVE, group, "224.0.0.2"))
    staying.wait_flowing(packets=300)
    asked = [f for f in cable.incoming() if f[23] == socket.IPPROTO_IGMP and f[30:34] == socket.inet_aton(group)]
    check(asked, "no query followed a leave")
    staying.check_clean("after a neighbour on its port had left")

    left = time.monotonic()
    staying.close()
    wait_until(
        lambda: not lab.net.groups(stayer.switch) and not scene.rules("02:b5:", stayer.switch), "its rules to go"
    )
    scene.figure(f"the group's rules were gone {time.monotonic() - left:.1f} s after the last leave")

    def only_the_sender_is_dropped() -> bool:
        added = [line for at, lines in lab.net.tables().items() for line in lines if line not in before[at]]
        return len(added) == 1 and added[0].endswith("actions=drop")

    wait_until(only_the_sender_is_dropped, "nothing but the rule that drops the sender to be left")

    staying = scene.join(stayer, group)
    staying.wait_flowing()
    # A leave must take effect before its host joins again, or the tree would never change.
    scene.configure(lastMemberQueryMs=100)
    plans = len(lab.onos.json("backstop-events -n 1000"))
    watching: dict[Host, Receiver] = {}
    for n in range(_TOGGLES):
        host = others[:10][n % 10]
        if host in watching:
            watching.pop(host).close()
        else:
            watching[host] = scene.join(host, group)
        time.sleep(0.05)
    wait_until(lambda: len(scene.stream(name)["receivers"]) == 1, "the others to have left")
    scene.settle(name)
    plans = len(lab.onos.json("backstop-events -n 1000")) - plans
    check(plans >= 10, f"the tree changed only {plans} times")
    count = staying.check_clean("while others joined and left")
    scene.figure(f"200 joins and 200 leaves, {plans} plans: 0 of {count} packets lost, none twice")


def on_a_vlan(scene: Scene) -> None:
    """A tagged sender reaches who has joined on its VLAN, and nobody else."""
    lab = scene.lab
    group = "239.2.5.1"
    source, viewer, untagged = lab.layout.hosts[:3]
    scene.configure(vlans="7")
    wait_until(lambda: scene.rules("dl_vlan=7", viewer.switch), "the rules for VLAN 7")
    stream = Stream("tagged", source, (viewer,), group, vlan=7)
    scene.join(untagged, group)
    scene.tap(viewer).socket.send(tagged(igmp_frame(_IGMP_REPORT, group, group), 7))
    with lab.send(stream, rate=100) as probe:
        probe.wait_flowing(packets=5)
        scene.settle(f"{source.ip}@{group}@vlan7")
        before = probe.mark()
        probe.wait_flowing(packets=50)
    probe.report(since=before).check_clean("on VLAN 7")


def ageing(scene: Scene) -> None:
    """A silent sender is forgotten, and one that sends is not, with or without receivers."""
    lab = scene.lab
    lab.say("a sender falls silent")
    source, viewer = lab.layout.hosts[:2]
    scene.configure(senderTimeoutMs=15_000)
    scene.send(source, "239.2.2.1", "239.2.2.2")
    watched = scene.join(viewer, "239.2.2.1")
    watched.wait_flowing()
    brief = scene.send(source, "239.2.2.3")
    scene.join(viewer, "239.2.2.3").wait_flowing()
    brief.close()
    wait_until(lambda: not scene.rules("239.2.2.3", source.switch), "the silent sender to be forgotten")
    watched.check_clean("while another sender aged out")
    silences = {sender["stream"]: sender["silentS"] for sender in lab.onos.json("backstop-senders")}
    check(len(silences) == 2, f"the senders are {silences}")


def restart(scene: Scene) -> None:
    """A stream flows on while ONOS is away, and a receiver that has left meanwhile is found out by a query."""
    lab = scene.lab
    lab.say("ONOS is killed and started")
    group = "239.2.3.1"
    source, stayer, leaver = lab.layout.hosts[:3]
    name = f"{source.ip}@{group}"
    scene.configure(queryIntervalMs=20_000, queryResponseMs=3000)
    scene.send(source, group, "239.2.3.2")
    staying, leaving = scene.join(stayer, group), scene.join(leaver, group)
    leaving.wait_flowing()
    scene.settle(name)
    writer = next(node for node in lab.controller.nodes if node.id == lab.status()["writer"])
    writer.kill()
    leaving.close()
    if len(lab.controller.nodes) == 1:
        writer.start()
    wait_until(lambda: scene.stream(name)["receivers"] == [str(stayer.port)], "the receivers to be confirmed", 150)
    scene.settle(name)
    count = staying.check_clean("over the loss of the writer")
    scene.join(leaver, "239.2.3.2").wait_flowing()
    scene.figure(f"the writer was killed: 0 of {count} packets lost, and who had left meanwhile was dropped")
    writer.start()
