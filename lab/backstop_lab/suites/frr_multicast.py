"""Multicast fast reroute: link and switch failures with and without ONOS, the move to a new tree, and the way back."""

import re
import time
from contextlib import ExitStack
from statistics import median
from typing import Sequence

from .. import Cable, Lab, Needs, Probe, Stream, Switch, check, wait_until
from ._programs.audit import Audit
from ._programs.iperf import Udp
from ._programs.program import Site, require_programs

NEEDS = Needs(apps=["frr-multicast"])

_SCHEME = "frr-multicast"
_COMPONENT = "org.backstop.frr.FrrComponent"
_TAG = "02:b5:1"
_ANY_TAG = r"dl_dst=\S*/ff:ff:..:00:00:00"
_LABEL = "02:b5:e0:"
_RATE = 80
# Long enough to see the switches and the reaction at work before the new tree comes.
_SLOW_REPLAN_MS = 3000
_TRAFFIC = "network/configuration/apps/org.backstop.core/traffic"
_RECOVERY_S = 1
"""Whatever iperf sends this long after a failure must arrive."""


def run(lab: Lab) -> None:
    require_programs("iperf")
    lab.configure(holdDownMs=300)
    _beside_an_intent(lab)
    lab.withdraw()
    lab.settle()
    wait_until(lambda: not _ours(lab), "the rules and groups to go with the last stream")

    first, *others = lab.layout.switches
    everyone = lab.group("everyone", "239.1.0.1", first, others, scheme=_SCHEME)
    some = lab.group("some", "239.1.0.2", others[-1], lab.layout.switches[:-1:3], scheme=_SCHEME)
    lab.configure(replanDelayMs=_SLOW_REPLAN_MS)
    _declare(lab, everyone, some)
    shown = lab.onos.json(f"backstop-protection {first.device}")
    check(len(shown) == len(lab.layout.cables_at(first)) + 1, f"backstop-protection shows {shown}")
    best = lab.route(everyone)
    with lab.send(everyone, some, rate=_RATE) as probe:
        _with_onos(lab, probe, everyone, best)
        _without_onos(lab, probe, everyone, best)
        _paper_variant(lab, probe, everyone, best)
    probe.report().check_clean("over all failures and repairs", allow_loss=True)
    lab.withdraw()
    _several_cables(lab)
    lab.configure(holdDownMs=5000, replanDelayMs=200)
    lab.settle()


def _ours(lab: Lab) -> set[tuple[Switch, str]]:
    """The scheme's rules and groups in the switches."""
    tables = lab.net.tables()
    return {(at, line) for at in tables for line in tables[at] if _TAG in line or _LABEL in line or "group" in line}


def _declare(lab: Lab, first: Stream, second: Stream) -> None:
    lab.say("declaring two groups")
    lab.declare(first)
    lab.settle("PROTECTED")
    before = _ours(lab)
    lab.declare(second)
    lab.settle("PROTECTED")
    after = _ours(lab)
    check(before <= after, "a second group changed rules of the first")
    rules = [line for _, line in after - before if not line.lstrip().startswith("group_id")]
    check(
        rules and all(_TAG in line and not re.search(_ANY_TAG, line) for line in rules),
        "a second group added tunnel rules",
    )
    lab.burst(first, second, count=50, rate=_RATE).check_clean("with no failure")


def _targets(lab: Lab, stream: Stream, route: Sequence[Cable], most: int) -> list[Cable | Switch]:
    """Cables of the stream's tree, then switches that feed others; all of them with --full."""
    feeding = {cable.src.switch for cable in route} - {stream.source.switch}
    transit = [switch for switch in lab.layout.switches if switch in feeding]
    return [*route, *transit] if lab.full else [*route[:: max(1, len(route) // most)][:most], *transit[:most]]


def _survive_stopped(lab: Lab, probe: Probe, elements: Sequence[Cable | Switch]) -> None:
    """Fails and repairs the elements one by one, while ONOS cannot act."""
    # A few at a time, so that the pause is too short for the switches to give up on their controller.
    for first in range(0, len(elements), 4):
        with lab.onos.stopped():
            for element in elements[first : first + 4]:
                lab.outage(probe, element).check_clean(f"{element} fails with ONOS stopped", allow_loss=True)
                lab.net.repair(element)
                lab.net.wait_noticed(lab.layout.switches)
                probe.wait_flowing(packets=5)
        lab.settle()


def _settle_on(lab: Lab, stream: Stream, tree: Sequence[Cable]) -> None:
    lab.settle("PROTECTED")
    wait_until(lambda: set(lab.route(stream)) == set(tree), f"{stream} to be back on its best tree")
    lab.settle("PROTECTED")


def _without_onos(lab: Lab, probe: Probe, stream: Stream, best: Sequence[Cable]) -> None:
    lab.say("failures with ONOS stopped")
    elements = _targets(lab, stream, best, 2)
    _survive_stopped(lab, probe, elements)
    _settle_on(lab, stream, best)
    lab.figure(f"ONOS stopped: {len(elements)} link and switch failures survived, no duplicate")


def _last_event(lab: Lab, kind: str) -> object:
    return [event for event in lab.onos.json("backstop-events -n 1000") if event["type"] == kind][-1:]


def _last_plan(lab: Lab) -> object:
    """The latest event that says that a plan made after a failure is in the switches."""
    return _last_event(lab, "REPROTECTED")


def _floods_at_once(lab: Lab, parent: Switch) -> bool:
    """Only the reaction sets a label in a rule for one tag; otherwise failover groups and tunnels do."""
    return any(f"set_field:{_LABEL}" in line and not re.search(_ANY_TAG, line) for line in lab.net.flows(parent))


def _with_onos(lab: Lab, probe: Probe, stream: Stream, best: Sequence[Cable]) -> None:
    lab.say("failures with ONOS running")
    elements = _targets(lab, stream, best, 1)
    moves = reactions = 0
    for element in elements:
        lab.say(f"failing {element}")
        old, reacted = _last_plan(lab), _last_event(lab, "REACTED")
        lab.outage(probe, element).check_clean(f"{element} fails", allow_loss=True)
        recovered = probe.mark()
        moves += _last_plan(lab) == old
        if isinstance(element, Switch):
            parent = next(cable.src.switch for cable in best if cable.dst.switch == element)
            wait_until(lambda: _floods_at_once(lab, parent) or _last_plan(lab) != old, "the reaction")
            # If ONOS hears of the switch's links one by one, the next plan replaces the reaction at once.
            reactions += _floods_at_once(lab, parent) or _last_event(lab, "REACTED") != reacted
        wait_until(lambda: _last_plan(lab) != old, f"a new tree without {element}")
        lab.settle()
        served = lab.net.reachable(stream.source)
        probe.report(since=recovered).of(stream).at(served).check_clean(f"moving round {element}")
        if element == elements[0]:
            _second_failure(lab, probe, stream)
        repaired = probe.mark()
        lab.net.repair()
        _settle_on(lab, stream, best)
        probe.report(since=repaired).of(stream).at(served).check_clean(f"moving back to {element}")
    check(moves, "every move to a new tree was over before it could be watched")
    check(reactions, "no switch failure put its parent straight onto the protection tree")
    lab.figure(
        f"ONOS running: {len(elements)} failures survived; {moves} moves to a new tree, {reactions} of them by way of "
        f"the protection tree, and {len(elements)} moves back lost and duplicated nothing"
    )


def _second_failure(lab: Lab, probe: Probe, stream: Stream) -> None:
    """The new tree is protected like the first."""
    down = lab.net.down_cables()
    for cable in lab.route(stream):
        if cable.dst.switch in lab.layout.connected(cable.src.switch, {cable, *down}):
            _survive_stopped(lab, probe, [cable])
            return


def _paper_variant(lab: Lab, probe: Probe, stream: Stream, best: Sequence[Cable]) -> None:
    lab.say("the paper's coloured trees")
    before, start = _ours(lab), probe.mark()
    lab.configure(_COMPONENT, detours="colored-trees", protectionTrees="augmented")
    wait_until(lambda: _ours(lab) != before, "the new settings to reach the switches")
    lab.settle("PROTECTED")
    probe.report(since=start).check_clean("changing to the paper's algorithms")
    _survive_stopped(lab, probe, _targets(lab, stream, best, 1))
    lab.configure(_COMPONENT, detours="shortest", protectionTrees="minimum")


def _several_cables(lab: Lab) -> None:
    """Pulls the cable that feeds a receiver's switch together with the one by which its detour would come."""
    lab.say("iperf through several cables at once")
    hub = max(lab.layout.switches, key=lambda switch: len(lab.layout.cables_at(switch)))
    source, *_, far = (switch for switch in lab.layout.switches if switch != hub)
    site = Site(_SCHEME, *map(lab.layout.host, (source, hub, far)))
    for host in (site.source, site.near, site.far):
        lab.net.on_host(host, f"ip route replace 224.0.0.0/4 dev {host.interface}")
    iperf = Udp(lab, site, "iperf", 1472, 5001, "239.1.0.4")
    lab.configure(replanDelayMs=200)
    lab.declare(*iperf.streams)
    lab.settle("PROTECTED")
    feed = next(cable for cable in lab.route(iperf.streams[0]) if cable.dst.switch == hub)
    ways = [row["way"].split(" > ") for row in lab.onos.json(f"backstop-protection {hub.device}")]
    last = lab.layout.cable(next(way[-2] for way in ways if way[0] == feed.src.switch.name), hub)
    duct = [feed, last]
    for cable in (*lab.layout.cables_at(hub), *lab.layout.cables):
        if cable not in duct and lab.layout.connected(hub, {*duct, cable}) == set(lab.layout.switches):
            duct.append(cable)
    duct = duct[:3]

    before = _ours(lab)
    risk = {"name": "duct", "links": [f"{cable.src.switch.name} - {cable.dst.switch.name}" for cable in duct]}
    lab.onos.rest.post(_TRAFFIC, {"groups": lab.traffic()["groups"], "risks": [risk]})
    _pull_together(lab, iperf, duct, before, "a declared duct of three")

    before = _ours(lab)
    lab.configure(_COMPONENT, tolerate=2)
    lab.onos.rest.post(_TRAFFIC, {"groups": lab.traffic()["groups"]})
    _pull_together(lab, iperf, [feed, last], before, "two cables with tolerate=2")
    lab.withdraw()
    lab.configure(_COMPONENT, tolerate=1)


def _pull_together(lab: Lab, iperf: Udp, cables: Sequence[Cable], old: set[tuple[Switch, str]], what: str) -> None:
    """Waits for other rules than the old ones, and then runs iperf through the failure with ONOS stopped."""
    stream = iperf.streams[0]
    wait_until(lambda: _ours(lab) != old, f"the protection against {what}")
    lab.settle("PROTECTED")
    check(cables[0] in lab.route(stream), f"{stream} does not cross {cables[0]}")
    with ExitStack() as stack:
        stack.enter_context(lab.capture.suspended())
        audit = stack.enter_context(Audit(lab))
        stack.enter_context(lab.onos.stopped())
        stack.callback(lambda: wait_until(lab.net.is_quiet, "the last packets to arrive", every=0.01))
        stack.callback(iperf.stop)
        iperf.start()
        wait_until(iperf.is_flowing, "iperf's first report", every=0.02)
        lab.net.fail(*cables)
        time.sleep(_RECOVERY_S)
        iperf.mark_recovered()
        recovered_ns = time.time_ns()
        wait_until(lambda: len(iperf.output_since_recovery()) >= 10, f"iperf's reports after {what}", 5, 0.02)
        ended_ns = time.time_ns()
    wait_until(lambda: lab.status()["links"], "Backstop to hear of the failure")
    lab.net.repair()
    audit.check_deliveries([stream], what)
    check(not audit.lost(stream, recovered_ns, ended_ns), f"datagrams are still lost a second after {what}")
    lab.figure(f"ONOS stopped: iperf's multicast survives {what}: {iperf.verdict(audit)}, no duplicate")
    lab.settle("PROTECTED")


def _beside_an_intent(lab: Lab) -> None:
    """Cuts a cable that carries both a protected group and an intent with the same ends."""
    lab.say("outage beside an intent")
    source, *others = lab.layout.switches
    receivers = others[3::6]
    ours = lab.group("protected", "239.1.0.3", source, receivers, scheme=_SCHEME)
    theirs = lab.group("intent", "239.2.0.3", source, receivers)
    lab.declare(ours)
    lab.settle("PROTECTED")
    lab.intents.add(theirs)
    gaps: dict[str, list[float]] = {ours.name: [], theirs.name: []}
    for turn in range(15 if lab.full else 5):
        by_intent = set(lab.intents.route(theirs))
        shared = [cable for cable in lab.route(ours) if cable in by_intent]
        check(shared, "the intent and the protected group share no cable")
        with lab.send(ours, theirs, rate=1000 if lab.full else 500) as probe:
            report = lab.outage(probe, shared[turn % len(shared)])
        report.of(ours).check_clean("beside the intent", allow_loss=True)
        for stream in (ours, theirs):
            gaps[stream.name].append(report.of(stream).gap_ms)
        lab.say(f"outage {report.of(ours).gap_ms:.1f} ms, the intent's {report.of(theirs).gap_ms:.1f} ms")
        lab.net.repair()
        lab.settle("PROTECTED")
        lab.intents.refresh(theirs)
    lab.intents.remove(theirs)
    mine, intent = median(gaps[ours.name]), median(gaps[theirs.name])
    lab.figure(
        f"median outage over {len(gaps[ours.name])} link failures: {mine:.1f} ms, an intent's {intent:.1f} ms, "
        f"ratio {mine / intent:.2f} (target: at most 0.25)"
    )
