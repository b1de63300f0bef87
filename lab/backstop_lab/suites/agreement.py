"""Without ONOS: real packets through an exported Program arrive exactly as the verifier says, under every failure."""

import json
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Sequence

from .. import Cable, Host, Lab, LabError, Layout, Needs, Stream, Switch, check, product, wait_until
from ..options import Options
from ..traffic import frames
from ..traffic.capture import Arrival

NEEDS = Needs(nodes=0)

_BATCH = 100  # Fits a port's queue even where the lab could not deepen it.
_FIRST_PROBE = 1 << 31  # Clear of the numbers that probes take.

Copies = Counter[tuple[str, str]]
"""How many packets of a stream reach a host, by stream name and host id."""


def run(lab: Lab) -> None:
    for scheme in lab.options.scheme or ["frr-multicast"]:
        with tempfile.TemporaryDirectory(dir=lab.folder) as folder:
            lab.say(f"exporting {scheme}")
            file = lab.options.file or NEEDS.network
            product.backstop("export", scheme, file, "--out", folder, "--expect", *_export_options(lab.options))
            lab.figure(f"{scheme}: {compare(lab, Path(folder))}")


def compare(lab: Lab, export: Path) -> str:
    """Loads an export into the switches and fails unless every scenario agrees. Returns a summary."""
    document = json.loads((export / "network.json").read_text())
    layout = Layout(document)
    if (set(layout.cables), set(layout.hosts)) != (set(lab.layout.cables), set(lab.layout.hosts)):
        raise LabError(f"the export in {export} is for another network than the lab's")
    streams = [_stream(layout, entry) for entry in document["streams"]]
    scenarios = json.loads((export / "expected.json").read_text())["scenarios"]
    _load(lab, export)
    lab.say(f"sending {len(streams)} streams through {len(scenarios)} scenarios")

    disagreements: list[str] = []
    deliveries = 0
    for number, scenario in enumerate(scenarios):
        expected: Copies = Counter(
            {(stream, host): count for stream, hosts in scenario["copies"].items() for host, count in hosts.items()}
        )
        _apply(lab, [layout.cables[i] for i in scenario["links"]], [layout.switch(s) for s in scenario["switches"]])
        real = _send_one_each(lab, streams, _FIRST_PROBE + number, scenario["name"])
        deliveries += real.total()
        disagreements += [
            f"{scenario['name']}: {stream} at {host}: the verifier says {expected[stream, host]}, "
            f"Open vSwitch delivered {real[stream, host]}"
            for stream, host in sorted((real - expected) | (expected - real))
        ]
    lab.net.repair()
    check(not disagreements, "\n  ".join([f"{len(disagreements)} disagreements", *disagreements[:20]]))
    check(deliveries, "nothing was delivered, so nothing was compared")
    return f"{len(streams)} streams, {len(scenarios)} scenarios, {deliveries} deliveries, all as the verifier says"


def _export_options(options: Options) -> list[object]:
    settings = [word for setting in options.set for word in ("--set", setting)]
    if options.traffic:
        return ["--traffic", options.traffic, *settings]
    if options.all_pairs:
        return ["--all-pairs", *settings]
    return ["--random", options.random or 8, "--seed", options.seed, *settings]


def _stream(layout: Layout, entry: dict[str, Any]) -> Stream:
    receivers = tuple(map(layout.host, entry["receivers"]))
    return Stream(entry["name"], layout.host(entry["source"]), receivers, entry["destination"], entry.get("udpPort"))


def _load(lab: Lab, export: Path) -> None:
    for switch in lab.layout.switches:
        lab.net.wipe(switch)
        for kind in ("groups", "flows"):
            try:
                lab.net.ovs.ofctl(f"add-{kind}", switch, export / f"{switch.id}.{kind}")
            except LabError as error:
                check(False, f"Open vSwitch refuses the {kind} of {switch}: {error}")


def _apply(lab: Lab, cables: Sequence[Cable], switches: Sequence[Switch]) -> None:
    """Makes these the only failures, with no state left from earlier packets."""
    before = lab.net.down_cables()
    lab.net.repair()
    lab.net.fail(*cables, *switches)
    lab.net.wait_noticed({switch for cable in before | lab.net.down_cables() for switch in cable.switches})
    lab.net.ovs.appctl("dpctl/flush-conntrack")


def _send_one_each(lab: Lab, streams: Sequence[Stream], probe: int, scenario: str) -> Copies:
    copies: Copies = Counter()

    def count(host: Host, arrival: Arrival) -> None:
        plain = arrival.offset == frames.PLAIN_OFFSET and arrival.vlan is None
        copies[streams[arrival.stream].name, host.id if plain else f"{host.id} with a tag left on"] += 1

    lab.capture.listeners[probe] = count
    for first in range(0, len(streams), _BATCH):
        for index, stream in enumerate(streams[first : first + _BATCH], first):
            if stream.source.switch not in lab.net.failed:
                lab.capture.taps[stream.source].send(frames.head(stream, probe, index) + bytes(4))
        wait_until(lab.net.is_quiet, f"packets to stop circling under {scenario}", timeout=10, every=0.005)
    lab.capture.read()
    del lab.capture.listeners[probe]
    return copies
