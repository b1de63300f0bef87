"""Three ONOS nodes: commands work on any, and no packet is lost when mastership moves or the writer goes.

A node that was cut off catches up on everything, and pcount finds a lossy link under either writer.
"""

import re
import time

from .. import Cable, Lab, Needs, Stream, Switch, check, product, wait_until
from ..benchmark.contenders import SCHEMES, SINGLE_COPY
from ..checks import NotYet
from ..onos import apps
from ..onos.node import Node
from ..traffic.probe import Mark, Probe
from ._faults.scene import POLLER

NEEDS = Needs(nodes=3, network=product.LAB / "networks" / "outage.json")

_CUT_OFF_S = 25
"""Gives the stores time to drop the node, which then misses their events for good."""
_RATE = 50
_REST_S = 2
_ELECTION_TIMEOUT_S = 120
_PCOUNT_SLOT = 4
_SHARED = ("backstop-watch", "backstop-events", "backstop-alarms", "backstop-loss-history", "backstop-links")


def run(lab: Lab) -> None:
    lab.configure(holdDownMs=500)
    lab.configure(POLLER, flowPollFrequency=1)
    lab.configure("org.backstop.pcount.PcountComponent", holdDownMs=1000, maxHoldDownMs=1000)
    streams = _declare_on_every_node(lab)
    with lab.send(*streams, rate=_RATE) as probe:
        probe.wait_flowing()
        _move_mastership(lab, probe)
        watched = lab.route(streams[0])[0]
        _cut_off_the_writer(lab, probe, watched)
        _kill_the_writer(lab, probe, watched)
    lab.onos.shell("backstop-unwatch --all")
    lab.withdraw()
    lab.settle()
    wait_until(lambda: not any(map(lab.net.groups, lab.layout.switches)), "the last groups to be removed")


def _declare_on_every_node(lab: Lab) -> list[Stream]:
    """Adds a stream of each scheme, taking the nodes' shells in turn."""
    nodes = lab.controller.nodes
    installed = [name for name in SINGLE_COPY if any(app.is_called(name) for app in lab.controller.apps)]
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
        # ONOS's own stores can time out on a node that has just come back. Only that is waited for.
        wait_until(
            lambda: "Timeout" not in node.shell("backstop-verify", check=False), f"{node.id}'s stores to answer again"
        )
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
    since, tables = probe.mark(), _tables_at_rest(lab)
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


def _cut_off_the_writer(lab: Lab, probe: Probe, watched: Cable) -> None:
    """The old writer comes back with an outdated plan, and must not impose it."""
    since, old, tables = probe.mark(), _writer(lab), _tables_at_rest(lab)
    lab.say(f"cutting off the writer {old.id}")
    lab.controller.cluster.isolate(old)
    began = time.monotonic()
    seconds = _take_over(lab, old, tables)
    missed = _check_writes(lab, lab.onos, 11)
    lab.onos.shell(f"backstop-watch {watched.src.switch.device} {watched.dst.switch.device}")
    _check_no_loss(lab, probe, since, f"writer cut off and replaced after {seconds:.1f} s")
    since = _find_lossy_link(lab, probe, watched, "with a node cut off")
    tables = _tables_at_rest(lab)
    time.sleep(max(0, _CUT_OFF_S - (time.monotonic() - began)))
    lab.say(f"letting {old.id} back in")
    lab.controller.cluster.rejoin(old)
    old.wait_ready()
    _check_agreed(lab)
    _check_tables(lab, tables, f"{old.id} came back")
    lab.burst(missed).check_clean(f"the stream that {old.id} had missed")
    _check_caught_up(lab)
    _check_no_loss(lab, probe, since, "old writer let back in")


def _find_lossy_link(lab: Lab, probe: Probe, cable: Cable, when: str) -> Mark:
    """Every live node shows the alarm and the link's return. Returns the moment from which the link is clean."""
    lab.say(f"losing packets on {cable}")

    def shown(state: str) -> None:
        for node in _live(lab):

            def shows() -> bool:
                rows = node.json("backstop-loss")
                if not any(row["state"] == state and row["totalSent"] for row in rows):
                    raise NotYet(f"it shows {rows}")
                return True

            wait_until(shows, f"{node.id} to show {cable} as {state} {when}", every=0.3)

    shown("OK")
    with lab.net.lose(cable, 20):
        began = time.monotonic()
        shown("LOSSY")
        lab.figure(f"20% loss {when}: shown on {len(_live(lab))} nodes after {time.monotonic() - began:.1f} s")
        wait_until(lambda: cable not in lab.route(probe.streams[0]), f"the stream to leave {cable}")
    probe.wait_flowing()
    clean = probe.mark()
    wait_until(lambda: not lab.status()["links"], f"{cable} to be used again", every=0.5)
    _check_agreed(lab)
    return clean


def _check_caught_up(lab: Lab) -> None:
    """All nodes give the same answers. Those that keep growing are compared as far as they went at first."""
    writer = _writer(lab)
    for command in _SHARED:

        def agree() -> bool:
            theirs = writer.json(command)
            views = {node.id: node.json(command) for node in _live(lab)}
            later = writer.json(command)
            for node, view in views.items():
                odd = [row for row in theirs if row not in view] + [row for row in view if row not in theirs + later]
                if odd:
                    raise NotYet(f"{node} differs in {len(odd)} rows, such as {odd[0]}")
            return True

        # A write that the node began while it was cut off takes 15 s to time out, and it catches up only after that.
        wait_until(agree, f"all nodes to agree on {command}", every=0.5)
    lab.figure(f"after the partition all nodes agree on {', '.join(_SHARED)}")


def _kill_the_writer(lab: Lab, probe: Probe, watched: Cable) -> None:
    since, old, tables = probe.mark(), _writer(lab), _tables_at_rest(lab)
    lab.say(f"killing the writer {old.id}")
    old.kill()
    seconds = _take_over(lab, old, tables)
    _check_writes(lab, lab.onos, 12)
    _check_no_loss(lab, probe, since, f"writer killed, replaced after {seconds:.1f} s")

    _find_lossy_link(lab, probe, watched, "after the writer was killed")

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
    since, tables = probe.mark(), _tables_at_rest(lab)
    node.start()
    for app in lab.controller.apps:
        apps.wait_started(app, node)
    _check_agreed(lab)
    _check_tables(lab, tables, f"{node.id} restarted")
    _check_no_loss(lab, probe, since, "killed node restarted")


def _take_over(lab: Lab, old: Node, tables: dict[Switch, list[str]]) -> float:
    """Waits for the successor, which must adopt the rules as they are. Returns the seconds until it was elected."""
    began = time.monotonic()
    new = _writer(lab)
    seconds = time.monotonic() - began
    _wait_masters(lab, _live(lab))
    _check_agreed(lab)
    _check_tables(lab, tables, f"{new.id} took over from {old.id}")
    return seconds


def _tables(lab: Lab) -> dict[Switch, list[str]]:
    """The switches' rules and groups, but for pcount's own rules, which change with every window.

    Groups are given by their content. One that returns while ONOS still deletes it gets another id, as happens when a
    returning node makes ONOS doubt a link, or when a successor's pcount starts afresh.
    """

    def is_pcounts(entry: str) -> bool:
        priority = re.search(r"priority=(5\d{4})\b", entry)
        return priority is not None and int(priority[1]) % 8 == _PCOUNT_SLOT

    def spelt_out(entries: list[str]) -> list[str]:
        groups = {found[1]: found[2] for entry in entries if (found := re.match(r"group_id=(\d+),(.*)", entry))}

        def spell(text: str) -> str:
            return re.sub(r"group:(\d+)", lambda used: f"group({spell(groups.get(used[1], 'missing'))})", text)

        return [spell(re.sub(r"^group_id=\d+,", "", entry)) for entry in entries if not is_pcounts(entry)]

    return {switch: spelt_out(entries) for switch, entries in lab.net.tables().items()}


def _tables_at_rest(lab: Lab) -> dict[Switch, list[str]]:
    """For a moment after mastership has moved, ONOS may call a port down, and Backstop then plans twice."""

    def unchanged() -> dict[Switch, list[str]]:
        _forget_failures(lab)
        before = _tables(lab)
        time.sleep(_REST_S)
        lab.settle("PROTECTED")
        return before if _tables(lab) == before else {}

    return wait_until(unchanged, "the tables to come to rest")


def _forget_failures(lab: Lab) -> None:
    """Once a link has been left, plans depend on what each node has seen, and only fresh ones can be compared.

    That also happens unasked: a returning node makes ONOS drop the links of the switches that it was master of.
    A fresh plan does not remove a rule that another node has written, so such a rule still shows.
    """
    writer = _writer(lab)
    if any(event["type"] in ("LINK_DOWN", "LINK_LOSSY") for event in writer.json("backstop-events")):
        writer.shell("backstop-replan")
        lab.settle("PROTECTED")


def _check_tables(lab: Lab, before: dict[Switch, list[str]], event: str) -> None:
    """The switches end up with the very rules and groups they had: no node has added or removed any of its own."""

    def same() -> bool:
        _forget_failures(lab)
        changes = [
            f"{switch} {'gained' if entry in entries else 'lost'} {entry}"
            for switch, entries in _tables(lab).items()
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
