"""Unmodified programs on real ONOS, side by side through link and switch failures, under every scheme that fits."""

import itertools
import re
import time
from contextlib import ExitStack
from typing import Sequence

from .. import Cable, Lab, LabError, Needs, Stream, Switch, check, product, wait_until
from ..checks import NotYet
from ..layout import DEFAULT_MTU
from ._programs.audit import Audit
from ._programs.iperf import RoutedTcp, Tcp, Udp
from ._programs.program import Program, Site, require_programs
from ._programs.substation import Goose, Ptp, SampledValues
from ._programs.video import Video

_FRR, _RECOVERY, _DISASTER, _DETOUR = SCHEMES = (
    "frr-multicast",
    "multicast-recovery",
    "disaster-resilience",
    "detour-planning",
)
NEEDS = Needs(apps=SCHEMES, network=product.LAB / "networks" / "programs.json")

_RECOVERY_S = 1
"""Whatever is sent this long after a failure must arrive."""
_WATCHED_S = 1.5
_TWO_POLLS_S = 11
_JUMBO = 9000


def run(lab: Lab) -> None:
    require_programs()
    if lab.options.file:
        raise LabError("the suite programs has a network of its own: leave out the file")
    logged = len(lab.onos.log())
    lab.configure(holdDownMs=300)
    _prepare_hosts(lab)
    programs = _programs(lab)
    lab.declare(*(stream for program in programs for stream in program.streams))
    lab.settle("PROTECTED")
    _check_rules_stay(lab)

    # From North, unicast packets must turn back; from Source they need not.
    second, first = lab.layout.cable("North", "Near"), lab.layout.cable("Source", "North")
    failures: list[Cable | Switch] = [second, lab.layout.switch("North"), *([first] if lab.full else [])]
    for failure in failures:
        _run_through(lab, [p for p in programs if p.site.scheme != _RECOVERY], failure, stopped=True)
        _run_through(lab, [p for p in programs if p.site.scheme == _RECOVERY or lab.full], failure, stopped=False)

    _enable_conntrack(lab)
    for failure, stopped in itertools.product(failures, (True, False) if lab.full else (True,)):
        _run_through(lab, [p for p in programs if p.site.scheme == _DETOUR], failure, stopped, " with conntrack")

    lab.withdraw()
    _check_mpls(lab, second)
    check(not lab.onos.errors(logged), f"Backstop logged errors: {lab.onos.errors(logged)[:3]}")


def _site(lab: Lab, scheme: str) -> Site:
    """Each group scheme shares its hosts with one unicast scheme. The other hosts must get nothing of either."""
    return Site(scheme, *lab.layout.hosts[SCHEMES.index(scheme) % 2 :: 2])


def _prepare_hosts(lab: Lab) -> None:
    """Gives them IPv6, a route for groups, and each other's addresses, since nobody answers ARP for a stopped ONOS."""
    for number, host in enumerate(lab.layout.hosts, 1):
        device = f"dev {host.interface}"
        commands = [
            f"sysctl -q net.ipv6.conf.{host.interface}.disable_ipv6=0",
            f"ip address replace fd00::{number}/64 {device} nodad",
            f"ip route replace 224.0.0.0/4 {device}",
            *(f"ip neighbour replace {other.ip} lladdr {other.mac} {device}" for other in lab.layout.hosts),
        ]
        complaint = lab.net.on_host(host, " && ".join(commands)).strip()
        if complaint:
            raise LabError(f"cannot set up {host}: {complaint}")


def _programs(lab: Lab) -> list[Program]:
    programs: list[Program] = []
    for number, site in enumerate((_site(lab, _FRR), _site(lab, _RECOVERY)), 1):
        programs += [
            Udp(lab, site, "multicast UDP", 1472, 5001, f"239.{number}.0.1"),
            Udp(lab, site, "4000-byte datagrams", 4000, 5002, f"239.{number}.0.2"),
            Udp(lab, site, "IPv6 group", 1452, 5003, f"ff3e::8000:{number}"),
            Video(lab, site, 5004, f"239.{number}.0.3"),
            # Both schemes' publishers use the same addresses, as control blocks may.
            Goose(lab, site, "01:0c:cd:01:00:01", tagged=True),
            Goose(lab, site, "01:0c:cd:01:00:02", tagged=False),
            SampledValues(lab, site, "01:0c:cd:04:00:01"),
            Ptp(lab, site),
        ]
    for site in (_site(lab, _DISASTER), _site(lab, _DETOUR)):
        programs += [
            Tcp(lab, site),
            RoutedTcp(lab, site),
            Udp(lab, site, "4000-byte datagrams", 4000, 5010),
            Video(lab, site, 5012),
        ]
    return programs


def _run_through(lab: Lab, programs: Sequence[Program], failure: Cable | Switch, stopped: bool, mode: str = "") -> None:
    """Runs the programs through one failure, judges them, and repairs it."""
    kind = "link" if isinstance(failure, Cable) else "switch"
    when = f"{kind} {failure} fails, ONOS {'stopped' if stopped else 'running'}"
    lab.say(f"{len(programs)} programs{mode}: {when}")
    cables = {failure} if isinstance(failure, Cable) else set(lab.layout.cables_at(failure))
    for program in programs:
        check(cables & set(lab.route(program.streams[0])), f"{program.name} does not cross {failure}")
    with ExitStack() as stack:
        stack.enter_context(lab.capture.suspended())
        audit = stack.enter_context(Audit(lab))
        if stopped:
            stack.enter_context(lab.onos.stopped())
        stack.callback(lambda: wait_until(lab.net.is_quiet, "the last packets to arrive", every=0.01))
        for program in programs:
            stack.callback(program.stop)
            program.start()
        _wait_flowing(programs)
        failed_ns = time.time_ns()
        lab.net.fail(failure)
        time.sleep(_RECOVERY_S)
        for program in programs:
            program.mark_recovered()
        time.sleep(_WATCHED_S)
        ended_ns = time.time_ns()
    wait_until(lambda: lab.status()["links"], "Backstop to hear of the failure")
    lab.net.repair()

    frames = audit.check_deliveries([stream for program in programs for stream in program.streams], when)
    lines = [f"{when}: {frames} frames arrived as sent, none twice and none elsewhere"]
    for scheme, own in itertools.groupby(programs, lambda program: program.site.scheme):
        verdicts, last_ms = [], 0.0
        for program in own:
            first = audit.arrivals(program.streams[0], program.site.near)[:1]
            check(first and first[0].nanos < failed_ns, f"{when}: nothing of {program.name} had arrived before")
            lost = [nanos for stream in program.streams for nanos in audit.lost(stream, failed_ns, ended_ns)]
            late_ms = (max(lost, default=failed_ns) - failed_ns) / 1e6
            check(late_ms <= 1000 * _RECOVERY_S, f"{when}: {program.name} lost {len(lost)} frames in {late_ms:.0f} ms")
            last_ms = max(last_ms, late_ms)
            verdicts.append(f"    {program.title}: {program.verdict(audit)}")
        lines += [f"  {scheme}{mode}: nothing lost later than {last_ms:.0f} ms after the failure", *verdicts]
    lab.figure("\n".join(lines))
    lab.settle("PROTECTED")


def _wait_flowing(programs: Sequence[Program]) -> None:
    def flowing() -> bool:
        late = [program.name for program in programs if not program.is_flowing()]
        if late:
            raise NotYet(f"nothing yet from {', '.join(late)}")
        return True

    wait_until(flowing, "the programs' receivers to report", timeout=30, every=0.3)
    time.sleep(0.5)


def _check_rules_stay(lab: Lab) -> None:
    """At each poll, every 5 s, ONOS rewrites a rule that the switch reports differently from how it was sent."""
    lab.say("waiting for three polls")
    before, began = lab.net.tables(), time.monotonic()
    rules = [rule for switch in lab.layout.switches for rule in lab.net.flows(switch)]
    check(any("dl_vlan=0" in rule for rule in rules), "no rule matches VLAN 0")

    def recognised() -> bool:
        pending = [flow for flow in lab.onos.rest.get("flows")["flows"] if flow["state"] != "ADDED"]
        if pending:
            raise NotYet(f"{len(pending)} are pending, on {set(f['deviceId'] for f in pending)}, such as {pending[0]}")
        return True

    # ONOS suspends its polls for a while after a burst of changes.
    wait_until(recognised, "ONOS to read every rule back from its switch", every=1)
    time.sleep(_TWO_POLLS_S)
    check(lab.net.tables() == before, "the rules changed while nothing happened")
    elapsed = time.monotonic() - began
    for switch in lab.layout.switches:
        for rule in lab.net.flows(switch, counters=True):
            age = float(re.findall(r"duration=([\d.]+)s", rule)[0])
            check(age >= elapsed or "CONTROLLER" in rule, f"ONOS rewrote a rule of {switch}: {rule}")
    lab.figure(f"{len(rules)} rules, with matches on VLAN 0 among them, outlived three polls unchanged")


def _enable_conntrack(lab: Lab) -> None:
    """Gives the driver `ovs` to the switch where the detours start."""
    lab.controller.set_driver(lab.layout.switch("Source"), "ovs")
    wait_until(lambda: any("ct_mark" in rule for rule in lab.net.flows("Source")), "rules with state")
    lab.settle("PROTECTED")


def _check_mpls(lab: Lab, cable: Cable) -> None:
    """Labels need room: without it status must say so, and with it full-size packets must arrive."""
    lab.say("MPLS labels")
    streams = [_plain_stream(lab, scheme) for scheme in SCHEMES]
    lab.configure(encapsulation="mpls", linkMtu=DEFAULT_MTU)
    lab.net.set_mtu(DEFAULT_MTU)
    lab.declare(*streams)
    reasons = {entry["name"]: " ".join(entry["reasons"]) for entry in lab.settle("EXPOSED")["streams"]}
    for stream in streams:
        safe = [size for size in map(int, re.findall(r"\b1\d{3}\b", reasons[stream.name])) if size < DEFAULT_MTU]
        check(safe, f"{stream} is exposed, but the reason gives no safe size: {reasons[stream.name]}")
        _survive(lab, [stream], cable, safe[0], "EXPOSED")
        lab.figure(f"MPLS, MTU {DEFAULT_MTU}: {stream} is EXPOSED, and {safe[0]} bytes survive: {reasons[stream.name]}")

    lab.net.set_mtu(_JUMBO)
    lab.configure(linkMtu=_JUMBO)
    lab.settle("PROTECTED")
    check(any("push_mpls" in line for lines in lab.net.tables().values() for line in lines), "no label is pushed")
    _survive(lab, [stream for stream in streams if stream.name != _RECOVERY], cable, DEFAULT_MTU, "PROTECTED")
    _survive(lab, [stream for stream in streams if stream.name == _RECOVERY], cable, DEFAULT_MTU, "PROTECTED")
    lab.figure(f"MPLS, MTU {_JUMBO}: all four are PROTECTED, and {DEFAULT_MTU} bytes survive a link failure")
    lab.withdraw()
    lab.net.set_mtu(lab.options.link_mtu)
    lab.configure(encapsulation="auto", linkMtu=lab.options.link_mtu)
    lab.settle()


def _plain_stream(lab: Lab, scheme: str) -> Stream:
    site = _site(lab, scheme)
    if scheme in (_FRR, _RECOVERY):
        return lab.group(scheme, "239.9.0.1", site.source, [site.near, site.far], scheme=scheme)
    return lab.demand(scheme, site.source, site.near, scheme=scheme)


def _survive(lab: Lab, streams: Sequence[Stream], cable: Cable, size: int, state: str) -> None:
    """With ONOS stopped if the schemes can do without it, or else its next plan would hide a loss on the detour."""
    with lab.send(*streams, rate=200, size=size) as probe, ExitStack() as stack:
        if streams[0].name != _RECOVERY:
            stack.enter_context(lab.onos.stopped())
        lab.outage(probe, cable, timeout=10).check_clean(f"MPLS, {size} bytes", allow_loss=True)
    wait_until(lambda: lab.status()["links"], "Backstop to hear of the failure")
    lab.net.repair()
    lab.settle(state)
