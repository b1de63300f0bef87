"""Without ONOS: real packets through an exported Program arrive exactly as the verifier says, under every failure."""

import itertools
import json
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from .. import Cable, Host, Lab, LabError, Layout, Needs, Switch, check, product, wait_until
from ..traffic import frames, kinds
from ..traffic.capture import Arrival
from ..traffic.headers import Headers

NEEDS = Needs(nodes=0)

_BATCH = 30  # Fits a port's queue even where the lab could not deepen it.
_FORMS = {"copies": "small", "fullSize": "full-size with TTL 1", "fragments": "fragmented"}
"""The packets that a scenario of expected.json speaks of, by their keys there."""
_probes = itertools.count(1 << 31)  # Clear of the numbers that probes take.

Copies = Counter[tuple[str, str]]
"""How many packets reach a host, by the sample's title and the host's id."""


class Sample(NamedTuple):
    """The headers of one packet of a stream."""

    stream: str
    title: str
    source: Host
    receivers: list[Host]
    headers: Headers


def run(lab: Lab) -> None:
    for scheme in lab.options.scheme or ["frr-multicast"]:
        with tempfile.TemporaryDirectory(dir=lab.folder) as folder:
            lab.say(f"exporting {scheme}")
            file = lab.options.file or NEEDS.network
            product.backstop("export", scheme, file, "--out", folder, "--expect", *_export_options(lab))
            lab.figure(f"{scheme}: {compare(lab, Path(folder))}")


def compare(lab: Lab, export: Path) -> str:
    """Loads an export into the switches and fails unless every scenario agrees. Returns a summary."""
    document = json.loads((export / "network.json").read_text())
    layout = Layout(document)
    if (set(layout.cables), set(layout.hosts)) != (set(lab.layout.cables), set(lab.layout.hosts)):
        raise LabError(f"the export in {export} is for another network than the lab's")
    samples = [sample for entry in document["streams"] for sample in _samples(layout, entry)]
    scenarios = json.loads((export / "expected.json").read_text())["scenarios"]
    lab.net.set_mtu(document["linkMtu"], document["hostMtu"])
    _load(lab, export)
    lab.say(f"sending {len(document['streams'])} streams through {len(scenarios)} scenarios")

    disagreements: list[str] = []
    due: Counter[tuple[bool, str]] = Counter()
    delivered: Counter[tuple[bool, str]] = Counter()
    for scenario in scenarios:
        _apply(lab, [layout.cables[i] for i in scenario["links"]], [layout.switch(s) for s in scenario["switches"]])
        reachable = {source: lab.net.reachable(source) for source in {sample.source for sample in samples}}
        for form, words in _FORMS.items():
            sent = [sample for sample in samples if sample.stream in scenario.get(form, {})]
            expected = _expected(scenario.get(form, {}), sent)
            # When a packet is too large for a link, Open vSwitch drops the rest of its batch with it.
            batch = _BATCH if expected == _expected(scenario["copies"], sent) else 1
            real = _send(lab, sent, form, batch, scenario["name"])
            disagreements += [
                f"{scenario['name']}: {title}, {words}, at {host}: the verifier says {expected[title, host]}, "
                f"Open vSwitch delivered {real[title, host]}"
                for title, host in sorted((real - expected) | (expected - real))
            ]
            owed = [(s.title, host.id) for s in sent for host in s.receivers if host in reachable[s.source]]
            due[len(scenario["links"]) > 1, words] += len(owed)
            delivered[len(scenario["links"]) > 1, words] += sum(real[delivery] > 0 for delivery in owed)
    lab.net.repair()
    check(not disagreements, "\n  ".join([f"{len(disagreements)} disagreements", *disagreements[:20]]))
    check(delivered.total(), "nothing was delivered, so nothing was compared")
    lines = [f"{len(document['streams'])} streams, {len(scenarios)} scenarios, all as the verifier says"]
    for several in sorted({several for several, _ in due}):
        counts = ", ".join(f"{delivered[several, w]} of {due[several, w]} {w}" for w in _FORMS.values())
        lines.append(f"delivered where a path remains, {'two links down' if several else 'single failures'}: {counts}")
    return "\n  ".join(lines)


def _export_options(lab: Lab) -> list[object]:
    options = lab.options
    words: list[object] = ["--seed", options.seed]
    for key, value in (dict(linkMtu=str(options.link_mtu)) | dict(s.partition("=")[::2] for s in options.set)).items():
        words += ["--set", f"{key}={value}"]
    if options.link_pairs:
        words += ["--link-pairs", options.link_pairs]
    if options.all_pairs:
        return [*words, "--all-pairs"]
    if options.random:
        return [*words, "--random", options.random]
    if options.traffic:
        return [*words, "--traffic", options.traffic]
    file = lab.folder / "every-kind.json"
    file.write_text(json.dumps(kinds.every_kind(lab.layout, options.seed)))
    return [*words, "--traffic", file]


def _samples(layout: Layout, entry: dict[str, Any]) -> list[Sample]:
    """One for a stream, or two if it is on VLAN 0, which takes untagged and priority-tagged frames alike."""
    name, headers = entry["name"], Headers.from_sample(entry["sample"])
    sample = Sample(name, name, layout.host(entry["source"]), list(map(layout.host, entry["receivers"])), headers)
    if headers.vlan != 0:
        return [sample]
    return [sample, sample._replace(title=f"{name} (untagged)", headers=replace(headers, vlan=None))]


def _expected(copies: dict[str, dict[str, int]], samples: Sequence[Sample]) -> Copies:
    return Counter({(s.title, host): count for s in samples for host, count in copies.get(s.stream, {}).items()})


def _load(lab: Lab, export: Path) -> None:
    for switch in lab.layout.switches:
        lab.net.wipe(switch)
        for kind in ("groups", "flows"):
            try:
                lab.net.ovs.ofctl(f"add-{kind}", switch, export / f"{switch.id}.{kind}")
            except LabError as error:
                check(False, f"Open vSwitch refuses the {kind} of {switch}: {error}")


def _apply(lab: Lab, cables: Sequence[Cable], switches: Sequence[Switch]) -> None:
    """Makes these the only failures."""
    before = lab.net.down_cables()
    lab.net.repair()
    lab.net.fail(*cables, *switches)
    lab.net.wait_noticed({switch for cable in before | lab.net.down_cables() for switch in cable.switches})


def _frames(headers: Headers, form: str, mtu: int, probe: int, index: int) -> list[bytes]:
    signature = frames.signature(probe, index, 0)
    if form == "fragments":
        return frames.datagram(headers, mtu, signature, identification=(probe * 251 + index) & 0xFFFF)
    if form == "fullSize":
        return [frames.packet(headers, mtu, signature, ttl=1)]
    return [frames.packet(headers, frames.SMALL, signature)]


def _send(lab: Lab, samples: Sequence[Sample], form: str, batch: int, scenario: str) -> Copies:
    """Sends a packet of each sample to switches that remember nothing, and counts its copies at every host."""
    probe = next(_probes)
    sent = [_frames(sample.headers, form, lab.net.host_mtu, probe, index) for index, sample in enumerate(samples)]
    arrived: dict[tuple[int, Host], Counter[bytes]] = {}

    def keep(host: Host, arrival: Arrival) -> None:
        arrived.setdefault((arrival.stream, host), Counter())[arrival.frame] += 1

    lab.net.ovs.appctl("dpctl/flush-conntrack")
    lab.capture.listeners[probe] = keep
    for first in range(0, len(samples), batch):
        for sample, pieces in zip(samples[first : first + batch], sent[first:]):
            if sample.source.switch not in lab.net.failed:
                for piece in pieces:
                    lab.capture.taps[sample.source].send(piece)
        wait_until(lab.net.is_quiet, f"packets to stop circling under {scenario}", timeout=10, every=0.005)
    lab.capture.read()
    del lab.capture.listeners[probe]

    copies: Copies = Counter()
    for (index, host), seen in arrived.items():
        counts = [seen.pop(piece, 0) for piece in sent[index]]
        # A receiver needs every fragment; at any other host one is too many.
        whole = min(counts) > 0 or host not in samples[index].receivers
        copies[samples[index].title, host.id] = max(counts) if whole else 0
        copies[samples[index].title, f"{host.id} with changed bytes"] = seen.total()
    return copies
