"""PCOUNT: exact counts in frames that do not grow, lossy links left and retaken, paths, and no harm on clean links."""

import itertools
import statistics
import time
from collections import Counter
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any, Iterator, Sequence

from .. import Cable, Lab, Needs, Probe, Stream, check, wait_until
from ..checks import NotYet
from ..layout import DEFAULT_MTU
from ..traffic import frames
from ..traffic.capture import arrivals, tap
from ..traffic.probe import Mark

GROUP_SCHEMES = ("frr-multicast", "multicast-recovery")
DEMAND_SCHEMES = ("detour-planning", "disaster-resilience")
NEEDS = Needs(apps=["pcount", *GROUP_SCHEMES, *DEMAND_SCHEMES], driver="ovs")

APP = "org.backstop.pcount"
SETTINGS = "org.backstop.pcount.PcountComponent"
POLLER = "org.onosproject.provider.of.flow.impl.OpenFlowRuleProvider"
POLL_S = 1
COLOURS = ("dl_vlan=4090", "dl_vlan=4091")
MARKS_A_LABEL = "set_field:02:b5:e0:1"
FRAGMENTS = 0xFFFFFFFF
"""In the place of a probe's number."""
Row = dict[str, Any]


def run(lab: Lab) -> None:
    logged = len(lab.onos.log())
    lab.configure(holdDownMs=300)
    lab.configure(POLLER, flowPollFrequency=POLL_S)
    lab.configure(SETTINGS, holdDownMs=1000, maxHoldDownMs=1000)
    # The switches' own default, under which they do not look past one VLAN tag.
    lab.net.ovs.vsctl("set", "Open_vSwitch", ".", "other_config:vlan-limit=1")
    for part in (exact_counts, detour, added_headers, stateful_path, detection, inference, clean_links):
        lab.say(part.__name__.replace("_", " "))
        lab.onos.shell("backstop-unwatch --all")
        lab.withdraw()
        lab.intents.clear()
        lab.settle()
        part(lab)
    check(not lab.onos.errors(logged), f"Backstop logged errors: {lab.onos.errors(logged)[:3]}")


def exact_counts(lab: Lab) -> None:
    """Streams of every kind and an intent share one lossy link, on which only the intent's frames grow."""
    cable = lab.layout.cables[0]
    a, b = cable.switches
    streams = [lab.group(f"g{i}", f"239.4.0.{i + 1}", a, [b], scheme=name) for i, name in enumerate(GROUP_SCHEMES)]
    streams.append(replace(lab.demand("tagged", a, b, 6001, scheme=DEMAND_SCHEMES[0]), vlan=10))
    streams.append(lab.group("ipv6", "ff3e::8000:1", a, [b], scheme=GROUP_SCHEMES[1], sourcePrefix="fd00::/64"))
    streams += substation(lab, cable)
    intent = lab.demand("intent", a, b, 6002)
    lab.declare(*streams)
    lab.intents.add(intent)
    lab.settle("PROTECTED")
    streams.append(intent)
    check(lab.intents.route(intent) == [cable], f"the intent does not use {cable}")
    watch(lab, f"--threshold 1 {a.device} {b.device}")
    for percent in (1, 5, 10):
        with growth_on(lab, cable, streams) as growth:
            sent, lost = count_exactly(lab, cable, streams, percent, count=500)
        check(growth == {s.name: {4 if s is intent else 0} for s in streams}, f"on {cable} frames grew by {growth}")
        lab.figure(f"{percent:2}% loss: {lost} of {sent} packets lost and reported; bytes added {growth}")

    before = row_of(lab, cable)
    wait_counted(lab, cable, before, sum(send_fragments(lab, cable, stream) for stream in streams[:4]))

    watch(lab, f"--threshold 1 -k 1 {a.device} {b.device}")
    wait_until(lambda: samples(lab, cable) == 1, "one flow to be chosen")
    before = row_of(lab, cable)
    lab.burst(*streams, count=100, rate=125).check_clean("one flow measured")
    wait_counted(lab, cable, before, 100)


def detour(lab: Lab) -> None:
    """Frames that have failed over are counted under their label, on the link that they now take."""
    # Set early, because core hears of a setting up to a second after ONOS shows it.
    lab.configure(replanDelayMs=60_000)
    cable = lab.layout.cables[0]
    streams = substation(lab, cable)
    lab.declare(*streams)
    lab.settle("PROTECTED")
    watch(lab, "--threshold 1 --all")
    with lab.send(*streams, rate=100) as probe:
        lab.outage(probe, cable).check_clean(f"{cable} failed", allow_loss=True)
    wait_until(lambda: cable not in lab.route(streams[0]), "Backstop to know the detour")
    backup = lab.route(streams[0])[0]
    # Frames pass uncounted until both ends have the rules for the detour's label.
    with lab.send(*streams, rate=100) as probe:
        wait_until(lambda: row_of(lab, backup)["sent"], "a window of the detour")
        probe.report().check_clean("on the detour")
    check(any(MARKS_A_LABEL in rule for rule in lab.net.flows(backup.src.switch)), "no rule colours a label")
    wait_until(lambda: row_of(lab, backup)["state"] == "IDLE", "the detour to be idle")
    check(row_of(lab, backup)["totalLost"] == 0, f"the failure was counted as loss: {row_of(lab, backup)}")
    with growth_on(lab, backup, streams) as growth:
        sent, lost = count_exactly(lab, backup, streams, 5, count=200)
    check(growth == {stream.name: {0} for stream in streams}, f"on {backup} frames grew by {growth}")
    lab.figure(f"on a detour: {lost} of {sent} packets lost and reported; bytes added {growth}")
    lab.net.repair()
    lab.configure(replanDelayMs=200)


def added_headers(lab: Lab) -> None:
    """Under MPLS a tagged frame's colour is a label, which it gets only where the link has room."""
    cable = lab.layout.cables[0]
    a, b = cable.switches
    tagged = substation(lab, cable)
    streams = [*tagged, lab.group("untagged", "239.4.0.1", a, [b], scheme=GROUP_SCHEMES[0])]
    lab.configure(encapsulation="mpls", linkMtu=DEFAULT_MTU)
    lab.declare(*streams)
    lab.settle()
    watch(lab, f"--threshold 1 {a.device} {b.device}")
    before = row_of(lab, cable)
    check("2 flows pass unmeasured" in (before["note"] or ""), f"the operator is not told what is left out: {before}")
    lab.burst(*streams, count=100, rate=200).check_clean("no room for a label")
    wait_counted(lab, cable, before, 100)

    usual = lab.net.link_mtu
    lab.net.set_mtu(DEFAULT_MTU + 8)
    lab.configure(linkMtu=DEFAULT_MTU + 8)
    lab.settle("PROTECTED")
    wait_until(lambda: row_of(lab, cable)["state"] == "IDLE" and not row_of(lab, cable)["note"], "room for labels")
    with growth_on(lab, cable, streams) as growth:
        sent, lost = count_exactly(lab, cable, streams, 5, count=200)
    check(growth == {stream.name: {4} for stream in streams}, f"on {cable} frames grew by {growth}")
    lab.figure(f"under MPLS: {lost} of {sent} packets lost and reported; bytes added {growth}")
    lab.configure(encapsulation="auto", linkMtu=usual)
    lab.settle()
    lab.net.set_mtu(usual)


def stateful_path(lab: Lab) -> None:
    """A path's colour survives a switch in which conntrack looks at the packet, VLAN tag and all."""
    pairs = itertools.product(lab.layout.switches[2:8], repeat=2)
    demands = [
        lab.demand(f"d{i}", a, b, 6003, scheme=DEMAND_SCHEMES[0], vlan=7) for i, (a, b) in enumerate(pairs) if a != b
    ]
    lab.declare(*demands)
    lab.settle("PROTECTED")
    stream = next((demand for demand in demands if remembers_in_transit(lab, demand)), None)
    if stream is None:
        print("Skipped: no demand of this network passes a switch that remembers failures")
        return
    lab.withdraw(*(demand for demand in demands if demand is not stream))
    lab.settle("PROTECTED")
    route = lab.route(stream)
    watch(lab, f"--threshold 1 {route[0].src.switch.device} {route[-1].dst.switch.device}")
    with growth_on(lab, route[-1], [stream]) as growth:
        lab.burst(stream, count=600, rate=150).check_clean("a watched path")
    row = wait_until(lambda: [r for r in lab.onos.json("backstop-loss") if r["totalSent"] == 600], "600 packets")[0]
    check(row["totalLost"] == 0 and growth == {stream.name: {0}}, f"frames grew by {growth}, and the path has {row}")
    lookups = [
        rule
        for cable in route[1:]
        for rule in lab.net.flows(cable.src.switch, counters=True)
        if "tun_id" in rule and "ct(" in rule and "n_packets=0," not in rule
    ]
    check(bool(lookups), "no coloured packet went through conntrack")
    lab.figure(f"a path of {len(route)} links: 0 of 600 lost, through {len(lookups)} rules with conntrack")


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
    stream = lab.group("tree", "01:0c:cd:01:00:02", source, others, scheme=GROUP_SCHEMES[0], ethType="goose", vlan=0)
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


def substation(lab: Lab, cable: Cable) -> list[Stream]:
    """Priority-tagged GOOSE, and sampled values on a VLAN, from one end of the cable to the other."""
    a, b = cable.switches
    return [
        lab.group("goose", "01:0c:cd:01:00:01", a, [b], scheme=GROUP_SCHEMES[0], ethType="goose", vlan=0),
        lab.group("sv", "01:0c:cd:04:00:01", a, [b], scheme=GROUP_SCHEMES[0], ethType="sv", vlan=7),
    ]


def remembers_in_transit(lab: Lab, demand: Stream) -> bool:
    """Whether a switch of the demand's route, other than the first, looks its packets up in conntrack."""
    detours = lab.onos.json(f"backstop-detours {demand.name}")
    return any(row["bounceEndedBy"] == "switch" and 0 < (row["hopsBack"] or 0) < hop for hop, row in enumerate(detours))


def count_exactly(lab: Lab, cable: Cable, streams: Sequence[Stream], percent: int, count: int) -> tuple[int, int]:
    """Sends full-size packets while the cable loses some. Returns how many were sent and lost, once all agree."""
    before = row_of(lab, cable)
    with lab.net.lose(cable, percent) as loss:
        report = lab.burst(*streams, count=count, rate=100)
    report.check_clean(f"{percent}% loss", allow_loss=True)
    sent, lost = wait_counted(lab, cable, before, count * len(streams))
    check(lost == loss.dropped() == report.lost, f"PCOUNT counts {lost} lost, the link {loss.dropped()}: {report}")
    return sent, lost


@contextmanager
def growth_on(lab: Lab, cable: Cable, streams: Sequence[Stream]) -> Iterator[dict[str, set[int]]]:
    """Captures a full-size probe of these streams on the cable, and then holds the bytes that their frames gained."""
    sizes = [len(frames.packet(stream.headers(), lab.net.host_mtu, b"")) for stream in streams]
    growth: dict[str, set[int]] = {stream.name: set() for stream in streams}
    with closing(tap(cable.dst.interface)) as wire:
        yield growth
        for seen in arrivals(wire):
            growth[streams[seen.stream].name].add(len(seen.frame) - sizes[seen.stream])


def send_fragments(lab: Lab, cable: Cable, stream: Stream) -> int:
    """Sends one datagram in fragments, which must cross the cable at their size and arrive unchanged. Counts them."""
    sent = frames.datagram(stream.headers(), lab.net.host_mtu, frames.signature(FRAGMENTS, 0, 0), 1)
    arrived: list[bytes] = []
    lab.capture.listeners[FRAGMENTS] = lambda _, arrival: arrived.append(arrival.frame)
    with closing(tap(cable.dst.interface)) as wire:
        for frame in sent:
            lab.capture.taps[stream.source].send(frame)
        wait_until(lambda: Counter(arrived) == Counter(sent), f"the fragments of {stream} to arrive as they were sent")
        sizes = sorted(len(seen.frame) for seen in arrivals(wire))
    del lab.capture.listeners[FRAGMENTS]
    check(sizes == sorted(map(len, sent)), f"on {cable} the fragments of {stream} have {sizes} bytes")
    return len(sent)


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
