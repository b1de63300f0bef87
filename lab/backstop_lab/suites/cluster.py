"""Three ONOS nodes: commands work on any, and no packet is lost when mastership moves or the writer goes."""

import time

from .. import Lab, Needs, Stream, Switch, check, product, wait_until
from ..benchmark.contenders import SCHEMES
from ..checks import NotYet
from ..onos import apps
from ..onos.node import Node
from ..traffic.probe import Mark, Probe

NEEDS = Needs(nodes=3, network=product.LAB / "networks" / "outage.json")

_CUT_OFF_S = 25
"""Gives the stores time to drop the node, which then misses their events for good."""
_RATE = 50
_ELECTION_TIMEOUT_S = 120


def run(lab: Lab) -> None:
    lab.configure(holdDownMs=500)
    streams = _declare_on_every_node(lab)
    with lab.send(*streams, rate=_RATE) as probe:
        probe.wait_flowing()
        _move_mastership(lab, probe)
        _cut_off_the_writer(lab, probe)
        _kill_the_writer(lab, probe)
    lab.withdraw()
    lab.settle()
    wait_until(lambda: not any(map(lab.net.groups, lab.layout.switches)), "the last groups to be removed")


def _declare_on_every_node(lab: Lab) -> list[Stream]:
    """Adds a stream of each scheme, taking the nodes' shells in turn."""
    nodes = lab.controller.nodes
    installed = [name for name in SCHEMES if any(app.is_called(name) for app in lab.controller.apps)]
    check(installed, "no scheme is installed")
    streams = []
    for number in range(max(len(nodes), len(installed))):
        streams.append(_add(lab, nodes[number % len(nodes)], installed[number % len(installed)], number))
    _check_agreed(lab)
    lab.figure(f"{len(streams)} streams of {', '.join(installed)}, declared on {len(nodes)} different nodes")
    return streams


def _add(lab: Lab, node: Node, scheme: str, number: int) -> Stream:
    hosts = lab.layout.hosts
    source, *others = (hosts[(number + step * len(hosts) // 3) % len(hosts)] for step in range(3))
    name = f"{scheme}-{number}"
    if SCHEMES[scheme]:
        stream = lab.group(name, f"239.9.0.{number + 1}", source, others, scheme=scheme)
        ends = " ".join(host.ip for host in (source, *others))
        node.shell(f"backstop-group-add --scheme {scheme} {name} {stream.address} {ends}")
    else:
        stream = lab.demand(name, source, others[0], 7000 + number, scheme=scheme)
        options = f"--scheme {scheme} --udp-port {stream.udp_port}"
        node.shell(f"backstop-demand-add {options} {name} {source.ip} {stream.address}")
    for other in _live(lab):
        wait_until(lambda: name in other.shell("backstop-streams"), f"{other.id} to list {name}")
    return stream


def _live(lab: Lab) -> list[Node]:
    return [node for node in lab.controller.nodes if node.available]


def _writer(lab: Lab) -> Node:
    """The node that all live nodes name as the writer, once it is one of them."""

    def agreed() -> Node:
        views = {node.id: node.json("backstop-status")["writer"] for node in _live(lab)}
        for node in _live(lab):
            if set(views.values()) == {node.id}:
                return node
        raise NotYet(f"they name {views}")

    return wait_until(agreed, "the nodes to agree on a live writer", _ELECTION_TIMEOUT_S, every=0.5)


def _check_agreed(lab: Lab) -> None:
    """Every live node reports all streams protected, and any of them can verify the Programs."""
    _writer(lab)
    wanted = {stream["name"]: "PROTECTED" for stream in lab.settle("PROTECTED", _ELECTION_TIMEOUT_S)["streams"]}
    for node in _live(lab):

        def agrees() -> bool:
            found = {stream["name"]: stream["state"] for stream in node.json("backstop-status")["streams"]}
            if found != wanted:
                raise NotYet(f"it reports {found}")
            return True

        wait_until(agrees, f"{node.id} to report every stream protected")
        node.shell("backstop-verify")


def _wait_masters(lab: Lab, among: list[Node]) -> None:
    def mastered() -> bool:
        masters = {role["id"]: role["master"] for role in lab.onos.json("roles")}
        orphans = [s.name for s in lab.layout.switches if masters.get(s.device) not in {node.id for node in among}]
        if orphans:
            raise NotYet(f"not {', '.join(orphans)}")
        return True

    wait_until(mastered, "the switches to have their new masters", _ELECTION_TIMEOUT_S, every=0.5)


def _move_mastership(lab: Lab, probe: Probe) -> None:
    """Gives every switch to a node that is not the writer, and then spreads them."""
    lab.say("moving mastership")
    since, tables = probe.mark(), lab.net.tables()
    writer = _writer(lab)
    other = next(node for node in _live(lab) if node is not writer)
    for switch in lab.layout.switches:
        other.shell(f"device-role {switch.device} {other.id} master")
    _wait_masters(lab, [other])
    _check_agreed(lab)
    _check_tables(lab, tables, "mastership moved")
    _check_writes(lab, other, 10)
    other.shell("balance-masters")
    _check_agreed(lab)
    _check_no_loss(lab, probe, since, "mastership moved")


def _cut_off_the_writer(lab: Lab, probe: Probe) -> None:
    """The old writer comes back with an outdated plan, and must not impose it."""
    since, old = probe.mark(), _writer(lab)
    lab.say(f"cutting off the writer {old.id}")
    lab.controller.cluster.isolate(old)
    began = time.monotonic()
    seconds = _take_over(lab, old)
    missed = _check_writes(lab, lab.onos, 11)
    tables = lab.net.tables()
    time.sleep(max(0, _CUT_OFF_S - (time.monotonic() - began)))
    lab.say(f"letting {old.id} back in")
    lab.controller.cluster.rejoin(old)
    old.wait_ready()
    _check_agreed(lab)
    _check_tables(lab, tables, f"{old.id} came back")
    lab.burst(missed).check_clean(f"the stream that {old.id} had missed")
    _check_no_loss(lab, probe, since, f"writer cut off, replaced after {seconds:.1f} s, and let back in")


def _kill_the_writer(lab: Lab, probe: Probe) -> None:
    since, old = probe.mark(), _writer(lab)
    lab.say(f"killing the writer {old.id}")
    old.kill()
    seconds = _take_over(lab, old)
    _check_writes(lab, lab.onos, 12)
    _check_no_loss(lab, probe, since, f"writer killed, replaced after {seconds:.1f} s")

    cable = lab.route(probe.streams[0])[0]
    lab.say(f"failing {cable} under the new writer")
    lab.outage(probe, cable).check_clean(f"{cable} failed under the new writer", allow_loss=True)
    lab.settle()
    check(cable not in lab.route(probe.streams[0]), f"the new writer still routes over {cable}")
    lab.net.repair()
    _check_agreed(lab)
    if lab.full:
        _restart(lab, probe, old)


def _restart(lab: Lab, probe: Probe, node: Node) -> None:
    lab.say(f"restarting {node.id}")
    since, tables = probe.mark(), lab.net.tables()
    node.start()
    for app in lab.controller.apps:
        apps.wait_started(app, node)
    _check_agreed(lab)
    _check_tables(lab, tables, f"{node.id} restarted")
    _check_no_loss(lab, probe, since, "killed node restarted")


def _take_over(lab: Lab, old: Node) -> float:
    """Waits for the successor, which must adopt the rules as they are. Returns the seconds until it was elected."""
    began, tables = time.monotonic(), lab.net.tables()
    new = _writer(lab)
    seconds = time.monotonic() - began
    _wait_masters(lab, _live(lab))
    _check_agreed(lab)
    _check_tables(lab, tables, f"{new.id} took over from {old.id}")
    return seconds


def _check_tables(lab: Lab, before: dict[Switch, list[str]], event: str) -> None:
    """The switches end up with the very rules and groups they had: no node has added or removed any of its own."""

    def same() -> bool:
        changes = [
            f"{switch} {'gained' if entry in entries else 'lost'} {entry}"
            for switch, entries in lab.net.tables().items()
            for entry in sorted(set(entries) ^ set(before[switch]))
        ]
        if changes:
            raise NotYet("\n  ".join([f"{len(changes)} differences", *changes[:12]]))
        return True

    wait_until(same, f"the tables to be as they were before {event}", timeout=30, every=1)


def _check_writes(lab: Lab, node: Node, number: int) -> Stream:
    """A stream declared now is installed and carries packets."""
    stream = _add(lab, node, lab.status()["streams"][0]["scheme"], number)
    _check_agreed(lab)
    lab.burst(stream).check_clean(f"the new stream {stream}")
    return stream


def _check_no_loss(lab: Lab, probe: Probe, since: Mark, what: str) -> None:
    report = probe.report(since)
    report.check_clean(what)
    lab.figure(f"{what}: {report.lost} of {sum(r.sent for r in report.receptions)} deliveries lost")
