"""PCOUNT: exact counts, traffic moved off a lossy link and back, inference on paths, and no harm on clean links."""

import itertools
import statistics
import time
from dataclasses import replace
from typing import Any

from .. import Cable, Lab, Needs, Probe, Stream, check, wait_until
from ..checks import NotYet
from ..traffic.probe import Mark

GROUP_SCHEMES = ("frr-multicast", "multicast-recovery")
DEMAND_SCHEMES = ("detour-planning", "disaster-resilience")
NEEDS = Needs(apps=["pcount", *GROUP_SCHEMES, *DEMAND_SCHEMES])

APP = "org.backstop.pcount"
SETTINGS = "org.backstop.pcount.PcountComponent"
POLLER = "org.onosproject.provider.of.flow.impl.OpenFlowRuleProvider"
POLL_S = 1
COLOURS = ("dl_vlan=4090", "dl_vlan=4091")
Row = dict[str, Any]


def run(lab: Lab) -> None:
    logged = len(lab.onos.log())
    lab.configure(holdDownMs=300)
    lab.configure(POLLER, flowPollFrequency=POLL_S)
    lab.configure(SETTINGS, holdDownMs=1000, maxHoldDownMs=1000)
    for part in (exact_counts, detection, inference, clean_links):
        lab.say(part.__name__.replace("_", " "))
        lab.onos.shell("backstop-unwatch --all")
        lab.withdraw()
        lab.intents.clear()
        lab.settle()
        part(lab)
    check(not lab.onos.errors(logged), f"Backstop logged errors: {lab.onos.errors(logged)[:3]}")


def exact_counts(lab: Lab) -> None:
    """Two schemes, a stream with a VLAN of its own and an intent share one lossy link."""
    cable = lab.layout.cables[0]
    a, b = cable.switches
    streams = [lab.group(f"g{i}", f"239.4.0.{i + 1}", a, [b], scheme=name) for i, name in enumerate(GROUP_SCHEMES)]
    streams.append(replace(lab.demand("tagged", a, b, 6001, scheme=DEMAND_SCHEMES[0]), vlan=10))
    intent = lab.demand("intent", a, b, 6002)
    lab.declare(*streams)
    lab.intents.add(intent)
    lab.settle()
    streams.append(intent)
    check(lab.intents.route(intent) == [cable], f"the intent does not use {cable}")
    watch(lab, f"--threshold 1 {a.device} {b.device}")
    for percent in (1, 5, 10):
        before = row_of(lab, cable)
        with lab.net.lose(cable, percent) as loss:
            report = lab.burst(*streams, count=750, rate=125)
        report.check_clean(f"{percent}% loss", allow_loss=True)
        sent, lost = wait_counted(lab, cable, before, 750 * len(streams))
        check(lost == loss.dropped() == report.lost, f"PCOUNT counts {lost} lost, the link {loss.dropped()}: {report}")
        lab.figure(f"{percent:2}% loss: {lost} of {sent} packets reported lost, {loss.dropped()} dropped")

    watch(lab, f"--threshold 1 -k 1 {a.device} {b.device}")
    wait_until(lambda: samples(lab, cable) == 1, "one flow to be chosen")
    before = row_of(lab, cable)
    lab.burst(*streams, count=100, rate=125).check_clean("one flow measured")
    wait_counted(lab, cable, before, 100)


def detection(lab: Lab) -> None:
    cable = lab.layout.cables[0]
    a, b = cable.switches
    streams = [lab.group(name, f"239.4.1.{i + 1}", a, [b], scheme=name) for i, name in enumerate(GROUP_SCHEMES)]
    streams += [lab.demand(name, a, b, 6010 + i, scheme=name) for i, name in enumerate(DEMAND_SCHEMES)]
    intent = lab.demand("intent", a, b, 6002)
    lab.declare(*streams)
    lab.intents.add(intent)
    lab.settle("PROTECTED")
    watch(lab, f"{a.device} {b.device}")
    moved = []
    for stream in streams if lab.full else streams[:1]:
        with lab.send(stream) as probe:
            wait_until(lambda: row_of(lab, cable)["sent"], "a window of the stream")
            with lab.net.lose(cable, 5):
                began = time.monotonic()
                wait_until(lambda: not probe.crossing(cable, packets=20), f"{stream} to leave {cable}", every=0)
                moved.append(time.monotonic() - began)
                lab.settle()
                check(all(cable not in lab.route(other) for other in streams), f"a scheme still uses {cable}")
                on_backup = probe.mark()
                unprotected = lab.burst(intent, count=1000)
                check(unprotected.lost > 0, "the intent lost nothing")
                check(row_of(lab, cable)["state"] == "LOSSY", f"{cable} is back while it still loses packets")
            began = time.monotonic()
            wait_until(lambda: probe.crossing(cable, packets=20), f"{stream} to return to {cable}", every=0)
            returned = time.monotonic() - began
            lab.settle("PROTECTED")
            probe.report(since=on_backup).check_clean("on the backup and on the way back")
            probe.report().check_clean("a lossy link", allow_loss=True)
        lab.figure(
            f"5% loss, {stream}: on its backup after {moved[-1] / POLL_S:.1f} polls, {probe.report().lost} lost;"
            f" back {returned:.1f} s after healing; the intent still lost {unprotected.lost} of 1000"
        )
    if len(moved) > 1:
        lab.figure(f"polls until on the backup: median {statistics.median(moved):.1f}, most {max(moved):.1f}")


def inference(lab: Lab) -> None:
    """Counts at one switch and two others, two hops away, point at the link between that loses packets."""
    source, *others = lab.layout.switches
    stream = lab.group("tree", "239.4.2.1", source, others, scheme=GROUP_SCHEMES[0])
    lab.declare(stream)
    lab.settle("PROTECTED")
    route = lab.route(stream)
    forks = {stem: [c for c in route if c.src.switch == stem.dst.switch] for stem in route}
    stem = next(cable for cable in route if len(forks[cable]) > 1)
    left, right = forks[stem][:2]
    with lab.send(stream, rate=100) as probe:
        watch(lab, f"{stem.src.switch.device} {left.dst.switch.device} {right.dst.switch.device}")
        wait_until(lambda: row_of(lab, right)["sent"], "a window of the tree")
        probe.report().check_clean("a watched tree")
        with lab.net.lose(right, 10):
            alarms = wait_until(lambda: open_alarms(lab), "an alarm")
            check([joins(alarm, right) for alarm in alarms] == [True], f"{right} is lossy, but the alarms are {alarms}")
            wait_until(lambda: right not in lab.route(stream), f"{stream} to leave {right}")
        probe.report().check_clean("a lossy branch", allow_loss=True)
    lab.figure(f"inferred in a tree:  {alarms[0]['link']}, {alarms[0]['lost']} of {alarms[0]['sent']} lost")


def clean_links(lab: Lab) -> None:
    """Every link is watched while streams come, go and move. Then the controller stops, and then the app."""
    switches = lab.layout.switches
    steady = [stream_of(lab, i, name) for i, name in enumerate(GROUP_SCHEMES + DEMAND_SCHEMES)]
    intent = lab.demand("intent", switches[1], switches[-2], 6002)
    lab.declare(*steady)
    lab.intents.add(intent)
    lab.settle("PROTECTED")
    raised = len(lab.onos.json("backstop-alarms"))
    with lab.send(*steady, intent, rate=25) as probe:
        watch(lab, "--all")
        since, began, rounds = None, time.monotonic(), 0
        for rounds, scheme in enumerate(itertools.cycle(GROUP_SCHEMES + DEMAND_SCHEMES), start=1):
            visitor = stream_of(lab, 10 + rounds % 200, scheme)
            lab.declare(visitor)
            lab.settle()
            lab.burst(visitor, count=50, rate=200).check_clean(f"{visitor}, just added")
            lab.withdraw(visitor)
            lab.settle()
            probe.report(since=since).check_clean("streams came and went")
            route = lab.route(steady[rounds % len(steady)])
            since = reroute(lab, probe, route[rounds % len(route)])
            if time.monotonic() - began > (300 if lab.full else 15):
                break
        rows = lab.onos.json("backstop-loss")
        check(len(lab.onos.json("backstop-alarms")) == raised, f"false alarms: {lab.onos.json('backstop-alarms')}")
        sent, lost = sum(row["totalSent"] for row in rows), sum(row["totalLost"] for row in rows)
        check(sent > 0, "nothing was measured")
        lab.figure(
            f"{time.monotonic() - began:.0f} s on {len(rows)} clean arcs, {rounds} streams added and removed,"
            f" {rounds} failures and repairs: no alarm, {lost} of {sent} counted as lost, none lost to monitoring"
        )

        with lab.onos.stopped():
            probe.wait_flowing(packets=50)
        if lab.full:
            lab.onos.kill()
            lab.onos.start()
            lab.settle("PROTECTED", timeout=180)
            lab.configure(POLLER, flowPollFrequency=POLL_S)
            watch(lab, "--all")
            check(not open_alarms(lab), f"false alarms after a restart: {open_alarms(lab)}")
            probe.report(since=since).check_clean("ONOS was killed and started again")
        lab.onos.deactivate(APP)
        wait_until(lambda: not leftovers(lab), "PCOUNT's rules and groups to go")
        probe.wait_flowing(packets=10)
        probe.report(since=since).check_clean("ONOS stopped, and then the app was deactivated")
    lab.onos.activate(APP)


def stream_of(lab: Lab, number: int, scheme: str) -> Stream:
    switches = lab.layout.switches
    first, second, third = (switches[(number + step * len(switches) // 3) % len(switches)] for step in range(3))
    if scheme in GROUP_SCHEMES:
        return lab.group(f"s{number}", f"239.4.3.{number + 1}", first, [second, third], scheme=scheme)
    return lab.demand(f"s{number}", first, third, 7000 + number, scheme=scheme)


def reroute(lab: Lab, probe: Probe, cable: Cable) -> Mark:
    """Fails and repairs a cable. Returns the moment from which no packet may be lost: the way back must be clean."""
    lab.outage(probe, cable).check_clean(f"{cable} failed", allow_loss=True)
    lab.settle()
    probe.wait_flowing(packets=5)
    recovered = probe.mark()
    lab.net.repair()
    lab.settle("PROTECTED")
    return recovered


def watch(lab: Lab, arguments: str) -> None:
    lab.onos.shell(f"backstop-watch {arguments}")

    def measuring() -> bool:
        rows = lab.onos.json("backstop-loss")
        late = [row for row in rows if row["state"] not in ("OK", "IDLE")]
        if late or not rows:
            raise NotYet(f"the loss table has {late[:3]}")
        return True

    wait_until(measuring, f"the watch on {arguments} to start", every=0.3)


def joins(row: Row, cable: Cable) -> bool:
    """Whether the row is about that direction of the cable."""
    return bool(row["link"] == " > ".join(f"{port.switch.name}/{port.number}" for port in cable.ends))


def row_of(lab: Lab, cable: Cable) -> Row:
    rows: list[Row] = [row for row in lab.onos.json("backstop-loss") if joins(row, cable)]
    if not rows:
        raise NotYet(f"the loss table has no row for {cable}")
    return rows[0]


def wait_counted(lab: Lab, cable: Cable, before: Row, packets: int) -> tuple[int, int]:
    """The packets sent and lost since an earlier row, once exactly so many are counted and the link is idle."""

    def counted() -> tuple[int, int]:
        row = row_of(lab, cable)
        sent = row["totalSent"] - before["totalSent"]
        if sent != packets or row["state"] != "IDLE":
            raise NotYet(f"it has counted {sent}: {row}")
        return sent, row["totalLost"] - before["totalLost"]

    return wait_until(counted, f"PCOUNT to count {packets} packets", every=0.3)


def samples(lab: Lab, cable: Cable) -> int:
    """How many flows the link's first switch picks by their headers; 0 while it measures all."""
    rules = [rule for rule in lab.net.flows(cable.src.switch) if "table=132," in rule and "tun_id" in rule]
    return len(rules) if all("nw_dst" in rule or "dl_dst" in rule for rule in rules) else 0


def open_alarms(lab: Lab) -> list[Row]:
    return [alarm for alarm in lab.onos.json("backstop-alarms") if alarm["state"] != "CLEARED"]


def leftovers(lab: Lab) -> list[str]:
    entries = itertools.chain.from_iterable(lab.net.tables().values())
    return [entry for entry in entries if "tun_id" in entry or any(colour in entry for colour in COLOURS)]
