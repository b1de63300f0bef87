"""Without ONOS: live-live's exported rules lose no full-size packet when any link or switch fails with its ports up."""

import json
import random
from contextlib import ExitStack

from .. import Cable, Lab, Needs, Stream, check, product, wait_until

NEEDS = Needs(nodes=0)

_RECEIVERS = 5


def run(lab: Lab) -> None:
    streams = _streams(lab)
    _load(lab, streams)
    failures: dict[str, list[Cable]] = {"nothing": [], **{f"link {cable}": [cable] for cable in lab.layout.cables}}
    failures |= {f"switch {switch}": lab.layout.cables_at(switch) for switch in lab.layout.switches}
    due = swallowed = 0
    for name, cables in failures.items():
        with ExitStack() as stack:
            losses = [stack.enter_context(lab.net.silence(cable)) for cable in cables]
            # One packet, so that the count of duplicates is that of its copies.
            with lab.send(*streams, rate=30, count=1) as probe:
                probe.wait_sent()
                wait_until(lab.net.is_quiet, "the last copies", timeout=10, every=0.005)
            report = probe.report()
            owed = [r for r in report.receptions if r.host in lab.net.reachable(r.stream.source)]
            faults = [str(r) for r in owed if r.lost or r.duplicated > 1 or not (cables or r.duplicated)]
            check(not faults, f"when {name} fails silently: {'; '.join(faults[:8])}")
            check(not report.strays and not report.altered, f"when {name} fails silently: {report}")
            due += len(owed)
            swallowed += sum(loss.dropped() for loss in losses)
    check(swallowed, "the failures swallowed no packet, so they tested nothing")
    lab.figure(
        f"{len(streams)} streams, {len(failures) - 1} silent failures that swallowed {swallowed} copies: "
        f"0 of {due} full-size deliveries lost, at most two copies each"
    )


def _streams(lab: Lab) -> list[Stream]:
    """From every host an IPv4 or Ethernet group, and a demand."""
    draw = random.Random(lab.options.seed)
    streams = []
    for n, source in enumerate(lab.layout.hosts, 1):
        others = [host for host in lab.layout.hosts if host != source]
        receivers = draw.sample(others, min(_RECEIVERS, len(others)))
        if n % 2:
            streams.append(lab.group(f"g{n}", f"239.5.{n >> 8}.{n & 255}", source, receivers))
        else:
            address = f"01:0c:cd:04:{n >> 8:02x}:{n & 255:02x}"
            streams.append(lab.group(f"g{n}", address, source, receivers, ethType="sv", vlan=7))
        streams.append(lab.demand(f"d{n}", source, draw.choice(others)))
    return streams


def _load(lab: Lab, streams: list[Stream]) -> None:
    traffic, export = lab.folder / "silent.json", lab.folder / "silent"
    groups, demands = ([s.declaration() for s in streams if s.is_group == kind] for kind in (True, False))
    traffic.write_text(json.dumps({"groups": groups, "demands": demands}))
    product.backstop("export", "live-live", lab.options.file or NEEDS.network, "--traffic", traffic, "--out", export)
    for switch in lab.layout.switches:
        lab.net.wipe(switch)
        lab.net.ovs.ofctl("add-flows", switch, export / f"{switch.id}.flows")
