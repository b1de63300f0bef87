"""Backup multicast trees: all four combinations recover real streams and leave no stale rule."""

import time
from dataclasses import replace
from statistics import median

from .. import Lab, Needs, check, wait_until
from ..checks import NotYet
from ..layout import Cable, Switch
from ..traffic.stream import Stream

NEEDS = Needs(apps=["multicast-recovery"])

SCHEME = "multicast-recovery"
COMPONENT = "org.backstop.recovery.RecoveryComponent"
RATE = 100
"""Packets a second on each stream, where no outage is timed."""

SETTING_LAG_S = 1.5
"""A component hears of a setting up to a second after ONOS shows it."""

Rules = dict[Switch, list[str]]


def run(lab: Lab) -> None:
    check(len(lab.layout.hosts) >= 7, "this suite needs a network with at least seven hosts")
    hosts = lab.layout.hosts
    streams = [
        lab.group(f"pmu{n}", f"239.1.0.{n + 1}", hosts[n], hosts[3 + n % 2 :: 3], scheme=SCHEME) for n in range(3)
    ]
    log_start = len(lab.onos.log())
    lab.configure(holdDownMs=300, replanDelayMs=200)
    for installation in ("reactive", "proactive"):
        for forwarding in ("basic", "merger"):
            lab.configure(COMPONENT, installation=installation, forwarding=forwarding)
            time.sleep(SETTING_LAG_S)
            survive_a_series(lab, streams, f"{installation} {forwarding}")
    activate_at_the_root(lab, streams[0])
    survive_a_switch(lab, streams)
    rewrite_for_unicast(lab, streams[0])
    compare_with_an_intent(lab, streams[0])
    errors = lab.onos.errors(log_start)
    check(not errors, f"Backstop logged errors: {errors[:3]}")


def survive_a_series(lab: Lab, streams: list[Stream], name: str) -> None:
    """Two failures in turn, the second on the tree that the first one led to; then repair and removal."""
    lab.say(name)
    lab.declare(*streams)
    lab.settle()
    healthy = wait_for_planned_rules(lab)
    with lab.send(*streams, rate=RATE) as probe:
        route = set(lab.route(streams[0]))
        for _ in range(2):
            cable = next_victim(lab, streams[0], avoid=route)
            lab.outage(probe, cable).check_clean(f"{name}: {cable} failed", allow_loss=True)
            recovered = probe.mark()
            lab.settle()
            wait_for_planned_rules(lab)
            probe.report(since=recovered).check_clean(f"{name}: while the backup became the primary")
        repairing = probe.mark()
        lab.net.repair()
        lab.settle("PROTECTED")
        wait_for_planned_rules(lab)
        probe.report(since=repairing).check_clean(f"{name}: after the repair")
    lab.figure(f"{name}: {sum(map(len, healthy.values()))} rules for {len(streams)} groups")
    remove_all(lab)


def next_victim(lab: Lab, stream: Stream, avoid: set[Cable]) -> Cable:
    """A link of the stream's tree whose loss splits nothing: if there is one, a link that the old tree lacked."""
    whole = len(lab.layout.switches)
    route = sorted(lab.route(stream), key=lambda cable: cable in avoid)
    down = lab.net.down_cables()
    harmless = [c for c in route if len(lab.layout.connected(c.src.switch, {*down, c})) == whole]
    check(harmless, f"every link of {stream} is a bridge; this suite needs a denser network")
    return harmless[0]


def activate_at_the_root(lab: Lab, stream: Stream) -> None:
    """With the next plan held back, recovery must take one changed rule, onto the tree that the shell showed."""
    lab.say("activation")
    lab.configure(replanDelayMs=60000)
    time.sleep(SETTING_LAG_S)
    lab.declare(stream)
    lab.settle("PROTECTED")
    before = wait_for_planned_rules(lab)
    tree = lab.onos.json(f"backstop-recovery-tree {stream.name}")
    check({named(lab, row) for row in tree} == set(lab.route(stream)), f"the shell shows another tree: {tree}")
    cable = lab.route(stream)[0]
    ends = " ".join(f"{port.switch.device}/{port.number}" for port in cable.ends)
    backup = lab.onos.json(f"backstop-recovery-backup {stream.name} {ends}")
    with lab.send(stream, rate=RATE) as probe:
        lab.outage(probe, cable).check_clean("activation", allow_loss=True)
        changed = [switch for switch, rules in our_rules(lab).items() if rules != before[switch]]
        check(lab.status()["schemes"][0]["state"] == "RECOVERING", "the next plan was not held back")
        check(changed == [stream.source.switch], f"activation changed the rules of {changed}")
        for row in (row for row in backup if row["new"]):
            check(probe.crossing(named(lab, row)), f"no packet crosses the backup's link {row}")
    lab.configure(replanDelayMs=200)
    lab.net.repair()
    lab.settle("PROTECTED")


def named(lab: Lab, row: dict[str, object]) -> Cable:
    return lab.layout.cable_from(f"{lab.layout.switch(str(row['from'])).device}/{row['port']}")


def survive_a_switch(lab: Lab, streams: list[Stream]) -> None:
    sources = {stream.source.switch for stream in streams}
    lab.declare(*streams)
    lab.settle("PROTECTED")
    victim = next(c.src.switch for stream in streams for c in lab.route(stream) if c.src.switch not in sources)
    lab.say(f"switch {victim} fails")
    with lab.send(*streams, rate=RATE) as probe:
        lab.outage(probe, victim).check_clean(f"{victim} failed", allow_loss=True)
        lab.settle()
        lab.net.repair()
        lab.settle("PROTECTED")
        probe.wait_flowing()
    wait_for_planned_rules(lab)
    remove_all(lab)


def rewrite_for_unicast(lab: Lab, stream: Stream) -> None:
    lab.say("unicast receivers")
    chosen = stream.receivers[0]
    lab.configure(COMPONENT, unicastReceivers=chosen.ip)
    time.sleep(SETTING_LAG_S)
    lab.declare(stream)
    lab.settle("PROTECTED")
    lab.burst(replace(stream, unicast_receivers=(chosen,))).check_clean("with a unicast receiver")
    remove_all(lab)
    lab.configure(COMPONENT, unicastReceivers="none")
    time.sleep(SETTING_LAG_S)


def compare_with_an_intent(lab: Lab, stream: Stream) -> None:
    """Each has the network to itself, so that neither waits for the other's rules. Timings fail nothing."""
    lab.say("outages")
    rival = replace(stream, name="intent", address="239.2.0.1", keys={})
    ours: list[float] = []
    theirs: list[float] = []
    failures = 20 if lab.full else 5
    lab.declare(stream)
    for n in range(failures):
        lab.settle("PROTECTED")
        ours.append(timed_outage(lab, stream, lab.route(stream), n))
    remove_all(lab)
    for n in range(failures):
        lab.intents.add(rival)
        theirs.append(timed_outage(lab, rival, lab.intents.route(rival), n))
        lab.intents.remove(rival)
    lab.figure(
        f"median outage of {failures} link failures: proactive {median(ours):.1f} ms, intent {median(theirs):.1f} ms, "
        f"ratio {median(ours) / median(theirs):.2f} (target: at most 0.5)"
    )


def timed_outage(lab: Lab, stream: Stream, route: list[Cable], turn: int) -> float:
    cable = sorted(route, key=str)[turn % len(route)]
    with lab.send(stream) as probe:
        report = lab.outage(probe, cable)
    if "scheme" in stream.keys:
        report.check_clean(f"{cable} failed", allow_loss=True)
    lab.net.repair()
    lab.controller.wait_topology()
    return report.gap_ms


def our_rules(lab: Lab) -> Rules:
    """What the switches really hold beyond ONOS's own rules, which all lead to the controller."""
    return {switch: [r for r in lab.net.flows(switch) if "CONTROLLER" not in r] for switch in lab.layout.switches}


def wait_for_planned_rules(lab: Lab) -> Rules:
    """Waits until each switch holds just as many rules as the plan has for it, which leaves room for no stale one."""

    def agree() -> Rules:
        planned = {lab.layout.switch(row["switch"]): row["total"] for row in lab.onos.json("backstop-recovery-rules")}
        found = our_rules(lab)
        wrong = {str(s): (len(found[s]), count) for s, count in planned.items() if len(found[s]) != count}
        if wrong or not planned:
            raise NotYet(f"rules found and planned: {wrong}")
        return found

    return wait_until(agree, "the switches to hold the plan's rules")


def remove_all(lab: Lab) -> None:
    lab.withdraw()
    lab.settle()
    wait_until(lambda: not any(our_rules(lab).values()), "the last rule to go")
