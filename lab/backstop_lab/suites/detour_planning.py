"""Crankback detours with and without state in the switches, capacity, and loading an exact plan."""

import json
import re
import statistics
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from .. import Lab, Needs, check, product, wait_until
from ..layout import Cable
from ..traffic.report import Report
from ..traffic.stream import Stream

NEEDS = Needs(apps=["detour-planning"])

SCHEME = "detour-planning"
COMPONENT = "org.backstop.detour.DetourComponent"
PORT = 5000
TARGET = 0.25


@dataclass(frozen=True)
class Crankback:
    """A demand, and a failure on its primary path that sends packets back."""

    stream: Stream
    failed: Cable
    bounce: Cable
    """From the reroute switch towards the failure."""
    detour: list[Cable]
    """From the reroute switch to the destination."""


def run(lab: Lab) -> None:
    lab.configure(holdDownMs=300, replanDelayMs=300)
    source, *others = lab.layout.hosts
    demands = [lab.demand(f"d{n}", source, host, PORT, scheme=SCHEME, mbps=1) for n, host in enumerate(others)]
    lab.declare(*demands)
    lab.settle("PROTECTED")
    lab.burst(*demands, count=10, rate=100).check_clean("no failure")
    case = _crankback(lab, demands)
    lab.withdraw(*(demand for demand in demands if demand is not case.stream))
    lab.settle("PROTECTED")
    reports: dict[str, list[Report]] = {"ONOS intent": _intent_outages(lab, case)}

    if lab.options.driver is None:
        check('"driver": "ovs"' in " ".join(_plan(lab)["notes"]), "the operator is not told to set the driver")
    else:
        lab.configure(COMPONENT, stateful="false")
        lab.settle("PROTECTED")
    reports.update(_outages(lab, case, "stateless"))
    _controller_ends_the_bounce(lab, case)

    _enable_state(lab, case)
    reports.update(_outages(lab, case, "stateful"))
    _stale_state_does_no_harm(lab, case)
    _unseen_failure_is_forgotten(lab, case)
    _print_outages(lab, reports)

    lab.declare(*demands)
    lab.settle("PROTECTED")
    _what_does_not_fit_moves_nothing(lab, demands)
    _exact_plan_is_loaded(lab, demands)
    check(not lab.onos.errors(), f"ONOS logged errors: {lab.onos.errors()[:3]}")


def _plan(lab: Lab) -> dict[str, Any]:
    return dict(lab.onos.json("backstop-detour-plan"))


def _detours(lab: Lab, stream: Stream) -> list[dict[str, Any]]:
    return list(lab.onos.json(f"backstop-detours {stream.name}"))


def _cables(lab: Lab, path: str) -> list[Cable]:
    names = path.split(" > ")
    return [lab.layout.cable(a, b) for a, b in zip(names, names[1:])]


def _crankback(lab: Lab, demands: list[Stream]) -> Crankback:
    for stream in demands:
        primary = lab.route(stream)
        for hop, row in enumerate(_detours(lab, stream)):
            if row["hopsBack"] and row["avoids"] == "switch":
                start = hop - row["hopsBack"]
                return Crankback(stream, primary[hop], primary[start], _cables(lab, row["backupPath"])[start:])
    raise AssertionError("no detour of this network sends packets back; use another")


def _trials(lab: Lab) -> int:
    return 20 if lab.full else 3


def _intent_outages(lab: Lab, case: Crankback) -> list[Report]:
    stream = lab.demand("intent", case.stream.source, case.stream.receivers[0], PORT + 1)
    lab.intents.add(stream)
    reports = []
    for _ in range(_trials(lab)):
        route = lab.intents.route(stream)
        with lab.send(stream) as probe:
            reports.append(lab.outage(probe, case.failed if case.failed in route else route[0]))
        lab.net.repair()
        lab.settle("PROTECTED")
        lab.intents.refresh(stream)
    lab.intents.clear()
    return reports


def _bounced(lab: Lab, case: Crankback) -> int:
    """The labelled packets that the reroute switch's rules have counted coming back."""
    port = case.bounce.src
    labelled = rf"in_port={port.number},\S*dl_src=02:b5:e0:"
    rules = [rule for rule in lab.net.flows(port.switch, counters=True) if re.search(labelled, rule)]
    return sum(int(count) for rule in rules for count in re.findall(r"n_packets=(\d+)", rule))


def _outages(lab: Lab, case: Crankback, mode: str) -> dict[str, list[Report]]:
    """Fails the link and the switch behind it in turn."""
    reports: dict[str, list[Report]] = {}
    bounces: list[int] = []
    for stopped in (False, True):
        name = f"{mode}, controller {'stopped' if stopped else 'running'}"
        lab.say(name)
        for trial in range(_trials(lab)):
            with lab.send(case.stream) as probe, ExitStack() as pause:
                if stopped:
                    pause.enter_context(lab.onos.stopped())
                before = _bounced(lab, case)
                report = lab.outage(probe, case.failed.dst.switch if trial % 2 else case.failed)
                report.check_clean(name, allow_loss=True)
                reports.setdefault(name, []).append(report)
                if stopped:
                    mark = probe.mark()
                    bouncing = bool(probe.crossing(case.bounce, packets=100))
                    check(bouncing == (mode == "stateless"), f"{name}: packets still bounce: {bouncing}")
                    probe.wait_flowing(packets=900)
                    probe.report(since=mark).check_clean(f"{name}, on the detour")
                    wait_until(lambda: _bounced(lab, case) > before, "the counters to show the bounce")
                    bounces.append(_bounced(lab, case) - before)
                    check(bouncing or bounces[-1] < 900, f"{name}: the counters show {bounces[-1]} bounces")
            # An ONOS that has just resumed looks settled until it has read the news.
            wait_until(lambda: lab.status()["links"], "Backstop to hear of the failure")
            lab.settle()
            lab.net.repair()
            lab.settle("PROTECTED")
            _check_on_primary(lab, case)
    lab.figure(f"{mode}: of over 1000 packets after each failure, the reroute switch counted {bounces} coming back")
    return reports


def _check_on_primary(lab: Lab, case: Crankback) -> None:
    with lab.send(case.stream) as probe:
        probe.wait_flowing()
        wait_until(lambda: probe.crossing(case.failed), "the traffic to be back on its primary path")


def _controller_ends_the_bounce(lab: Lab, case: Crankback) -> None:
    """The next plan is put off, so that it is the reaction that does it."""
    lab.configure(replanDelayMs=8000)
    lab.settle("PROTECTED")
    with lab.send(case.stream) as probe:
        lab.outage(probe, case.failed).check_clean("the reaction", allow_loss=True)
        wait_until(lambda: not probe.crossing(case.bounce), "the controller to end the bounce")
    lab.configure(replanDelayMs=300)
    lab.net.repair()
    lab.settle("PROTECTED")
    _check_on_primary(lab, case)


def _enable_state(lab: Lab, case: Crankback) -> None:
    """Follows the advice, at the reroute switch alone: the mode is chosen per switch."""
    switch = case.bounce.src.switch
    lab.controller.set_driver(switch, "ovs")
    lab.configure(COMPONENT, stateful="true")
    wait_until(lambda: any("ct_mark" in rule for rule in lab.net.flows(switch)), "rules with state")
    lab.settle("PROTECTED")

    def ages() -> list[float]:
        rules = [rule for rule in lab.net.flows(switch, counters=True) if re.search(r"ct\(|ct_mark", rule)]
        return [float(age) for rule in rules for age in re.findall(r"duration=([\d.]+)s", rule)]

    # ONOS replaces a rule at each poll, every 5 s, if what the switch reports is not what it sent.
    wait_until(lambda: min(ages()) > 11, "the conntrack rules to outlive two polls", every=1)
    states = {flow["state"] for flow in lab.onos.rest.get(f"flows/{switch.device}")["flows"]}
    check(states == {"ADDED"}, f"ONOS has rules in the states {states}")


def _stale_state_does_no_harm(lab: Lab, case: Crankback) -> None:
    """With no controller the link comes back, and then a link of the detour fails."""
    lab.say("stale state")
    with lab.send(case.stream) as probe, lab.onos.stopped():
        for second in case.detour[:2]:
            lab.outage(probe, case.failed).check_clean("the first failure", allow_loss=True)
            lab.net.repair()
            lab.net.wait_noticed(case.failed.switches)
            lab.outage(probe, second).check_clean(f"{second} failed under stale state", allow_loss=True)
            check(probe.crossing(case.failed), "stale state keeps traffic from its repaired primary path")
            lab.net.repair()
            lab.net.wait_noticed(second.switches)
    lab.settle("PROTECTED")
    _check_on_primary(lab, case)


def _unseen_failure_is_forgotten(lab: Lab, case: Crankback) -> None:
    lab.say("a failure that ONOS does not see")
    with lab.send(case.stream) as probe:
        if lab.full:
            lab.onos.kill()
        else:
            lab.controller.disconnect(*case.failed.switches)
        lab.outage(probe, case.failed).check_clean("an unseen failure", allow_loss=True)
        lab.net.repair()
        if lab.full:
            lab.onos.start()
        else:
            lab.controller.connect(*case.failed.switches)
        wait_until(lambda: probe.crossing(case.failed), "the traffic to return to its primary path", timeout=120)
    lab.settle("PROTECTED")


def _print_outages(lab: Lab, reports: dict[str, list[Report]]) -> None:
    intent = statistics.median(report.gap_ms for report in reports["ONOS intent"])
    lines = [f"{'median of ' + str(_trials(lab)) + ' failures':32}outage ms  of intent  lost  reordered (most)"]
    for name, some in reports.items():
        gap = statistics.median(report.gap_ms for report in some)
        lost = statistics.median(report.lost for report in some)
        reordered = [report.reordered for report in some]
        lines.append(
            f"{name:32}{gap:9.1f}{gap / intent:11.2f}{lost:6g}{statistics.median(reordered):11g} ({max(reordered)})"
        )
    lab.figure("\n".join([*lines, f"the target is {TARGET} of the intent's outage"]))


def _what_does_not_fit_moves_nothing(lab: Lab, demands: list[Stream]) -> None:
    lab.say("a demand that does not fit")
    lab.configure(COMPONENT, capacity=100)
    wait_until(lambda: "maxOccupationPercent" in _plan(lab), "a plan with capacities")
    lab.settle("PROTECTED")
    loads = lab.onos.json("backstop-detour-loads")
    check(all(0 <= row["worstPercent"] <= 80 for row in loads), f"a link is overloaded: {loads[0]}")
    before = lab.net.tables()
    huge = lab.demand("huge", demands[0].source, demands[0].receivers[0], PORT + 2, scheme=SCHEME, mbps=90)
    lab.declare(huge)
    states = {stream["name"]: stream["state"] for stream in lab.settle()["streams"]}
    check(states.pop("huge") != "PROTECTED" and set(states.values()) == {"PROTECTED"}, f"the states are {states}")
    check(lab.net.tables() == before, "a demand that does not fit changed the rules of others")
    plan = _plan(lab)
    check(plan["infeasibilityProven"] and plan["sufficientCapacity"] > 100, f"the diagnosis is {plan}")
    lab.withdraw(huge)
    lab.settle("PROTECTED")


def _exact_plan_is_loaded(lab: Lab, demands: list[Stream]) -> None:
    """The plan is made under other weights than ONOS has, so that ONOS would not find it itself."""
    lab.say("loading an exact plan")
    traffic, file = lab.folder / "detour-traffic.json", lab.folder / "detour-plan.json"
    traffic.write_text(json.dumps(lab.traffic()))
    settings = ["--set", "solver=exact", "--set", "weights=1,0,0"]
    product.backstop("plan", SCHEME, lab.options.file or NEEDS.network, "--traffic", traffic, *settings, "--out", file)
    wanted = {
        entry["name"]: list(map(" > ".join, entry["backups"])) for entry in json.loads(file.read_text())["demands"]
    }

    def shown() -> dict[str, list[str]]:
        return {demand.name: [row["backupPath"] for row in _detours(lab, demand)] for demand in demands}

    own = shown()
    check(own != wanted, "the exact plan is the one that ONOS has already")
    check("not a detour plan" in lab.onos.shell(f"backstop-detour-load {traffic}", check=False), "any file is loaded")
    with lab.send(*demands, rate=50) as probe:
        lab.onos.shell(f"backstop-detour-load {file}")
        wait_until(lambda: shown() == wanted, "the loaded detours")
        lab.settle("PROTECTED")
        probe.report().check_clean("while the plan was loaded")
        with lab.onos.stopped():
            lab.outage(probe, lab.layout.cables_at(demands[0].source.switch)[0]).check_clean("loaded", allow_loss=True)
    lab.net.repair()
    lab.onos.shell("backstop-detour-load --clear")
    wait_until(lambda: shown() == own, "the detours that ONOS plans itself")
    lab.settle("PROTECTED")
