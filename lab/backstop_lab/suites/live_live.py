"""live-live on real ONOS: no packet is lost to any failure. Also hosts with two ports, under every scheme."""

import struct
import time
from contextlib import ExitStack

from .. import Cable, Host, Lab, Needs, Probe, Report, Stream, Switch, check, wait_until
from ..benchmark.contenders import LIVE, SCHEMES
from ..traffic import frames
from ..traffic.capture import captured, tap

NEEDS = Needs(apps=list(SCHEMES))

_FLAPS = 10
_PACKETS = 9000
_COMPONENT = "org.backstop.live.LiveComponent"
_ENDING = b"before a trailer"
_PRP_TRAILER = struct.Struct("!HHH")


def run(lab: Lab) -> None:
    lab.configure(holdDownMs=500, drainMs=100)
    # So that two links can fail without cutting anybody off.
    source, *receivers = sorted(lab.layout.hosts, key=lambda host: -len(lab.layout.cables_at(host.switch)))[:3]
    stream = lab.group("live", "239.5.0.1", source, receivers[:1], scheme=LIVE)
    lab.declare(stream)
    lab.settle("PROTECTED")
    _with_onos_running(lab, stream)
    _with_onos_stopped(lab, stream)
    lab.withdraw()
    _twins(lab, source, receivers[0])
    _two_ports(lab, source, *receivers)


def _check_lossless(report: Report, when: str) -> None:
    faults = [str(r) for r in report.receptions if r.lost or not r.sent or r.duplicated > r.received]
    check(not faults and not report.strays and not report.altered, f"{when}: {report}")


def _ways(lab: Lab, stream: Stream) -> list[list[Cable]]:
    """The cables of the two ways to the stream's first receiver."""
    row = lab.onos.json(f"backstop-ways {stream.name}")[0]
    paths = [row[key].split(" > ") for key in ("first", "second")]
    return [[lab.layout.cable(*pair) for pair in zip(path, path[1:])] for path in paths]


def _with_onos_running(lab: Lab, stream: Stream) -> None:
    lab.say("a failure, a second one on the other way, both repairs, and a silent failure")
    with lab.send(stream) as probe:
        probe.wait_flowing(packets=50)
        broken, good = _ways(lab, stream)
        for cable in (broken[0], good[-1]):
            lab.net.fail(cable)
            lab.settle()
            probe.wait_flowing(packets=50)
            check(all(cable not in way for way in _ways(lab, stream)), f"a way still uses {cable}")
        for cable in (broken[0], good[-1]):
            lab.net.repair(cable)
            lab.settle()
        lab.settle("PROTECTED")
        with lab.net.silence(_ways(lab, stream)[0][0]) as loss:
            probe.wait_flowing(packets=300)
        check(loss.dropped(), "the silent link carried no copy")
    report = probe.report()
    _check_lossless(report, "with ONOS running")
    lab.figure(f"ONOS running, two failures, both repairs and a silent failure: {report}")


def _with_onos_stopped(lab: Lab, stream: Stream) -> None:
    lab.say("links going down and up with ONOS stopped")
    lab.settle("PROTECTED")
    ways = _ways(lab, stream)
    with lab.onos.stopped(), lab.send(stream) as probe:
        for flap in range(_FLAPS):
            way = ways[flap % 2]
            _flap(lab, probe, way[flap // 2 % len(way)])
        wait_until(lambda: probe.mark().sent >= _PACKETS, "the last packets to be sent")
    report = probe.report()
    _check_lossless(report, "with ONOS stopped")
    check(report.duplicated < report.receptions[0].received, "every packet came twice, so no failure hit a way")
    lab.figure(f"ONOS stopped, {_FLAPS} links down and up: {report}")


def _flap(lab: Lab, probe: Probe, cable: Cable) -> None:
    with lab.net.failing(cable):
        time.sleep(0.4)
    wait_until(lambda: probe.crossing(cable, packets=3), f"{cable} to carry its copy again", timeout=10)
    time.sleep(0.2)


def _twins(lab: Lab, source: Host, receiver: Host) -> None:
    lab.say("twins")
    red = lab.group("red", "239.5.1.1", source, [receiver], scheme=LIVE)
    blue = lab.group("blue", "239.5.1.2", source, [receiver], scheme=LIVE, twin="red")
    lab.declare(red, blue)
    lab.settle("PROTECTED")
    lab.burst(red, blue).check_clean("twins")
    with lab.net.silence(lab.route(red)[-1]):
        report = lab.burst(red, blue)
    check(report.of(red).lost, "the silent link did not carry the first twin")
    report.of(blue).check_clean("the other twin's way is silent")
    lab.withdraw()


def _second_switch(lab: Lab, host: Host, taken: list[Host]) -> Switch:
    return next(s for s in reversed(lab.layout.switches) if s not in [h.switch for h in (host, *taken)])


def _check_copies(lab: Lab, stream: Stream, lans: list[int], due: list[int], when: str) -> None:
    """Sends a full-size frame with PRP's trailer on some of the sender's two ports, and sees which copies arrive."""
    size, receiver = lab.net.host_mtu, stream.receivers[0]
    packet = frames.packet(stream.headers(), size - _PRP_TRAILER.size, _ENDING)
    sent = [packet + _PRP_TRAILER.pack(1, lan << 12 | size, 0x88FB) for lan in (0xA, 0xB)]
    ports = lab.capture.taps, lab.capture.second_taps
    arrived: list[bytes] = []
    with ExitStack() as stack:
        with lab.net.inside(receiver):
            taps = [stack.enter_context(tap(own[receiver].getsockname()[0])) for own in ports]

        def read() -> int:
            arrived.extend(frame for handle in taps for _, frame in captured(handle) if _ENDING in frame)
            return len(arrived)

        for lan in lans:
            ports[lan][stream.source].send(sent[lan])
        wait_until(lambda: read() >= len(due), f"{when}: {len(due)} copies", timeout=10)
        lab.net.ovs.wait_turns(10)
        read()
    check(sorted(arrived) == [sent[lan] for lan in due], f"{when}: frames ending in {[f[-8:] for f in arrived]} came")


def _sender_with_two_ports(lab: Lab, sender: Host, receiver: Host) -> None:
    stream = lab.group("bond", "239.5.3.1", sender, [receiver], scheme=LIVE)
    lab.declare(stream)
    wait_until(lambda: "sendOnBothPorts" in str(lab.settle()["streams"]), "status to ask how the sender sends")
    lab.settle("EXPOSED")
    lab.configure(_COMPONENT, sendOnEitherPort=sender.ip)
    lab.settle("PROTECTED")
    for lan in (0, 1):
        _check_copies(lab, stream, [lan], [lan, lan], f"a sender on port {lan} alone")
    lab.configure(_COMPONENT, sendOnEitherPort="none")
    lab.settle("EXPOSED")
    lab.configure(_COMPONENT, sendOnBothPorts=sender.ip)
    lab.settle("PROTECTED")
    _check_copies(lab, stream, [0, 1], [0, 1], "a PRP sender")
    lab.figure("a sender with two ports: two copies from either port or one from each, PRP's trailer byte for byte")
    lab.withdraw()


def _two_ports(lab: Lab, source: Host, receiver: Host, sender: Host) -> None:
    lab.say("hosts with two ports")
    lab.add_port(receiver, _second_switch(lab, receiver, [source, sender]))
    spare = lab.layout.host(lab.net.second_ports[receiver].switch)
    lab.add_port(sender, _second_switch(lab, sender, [source, receiver, spare]))
    streams = [
        (
            lab.group(name, f"239.5.2.{n}", source, [receiver], scheme=name)
            if groups
            else lab.demand(name, source, receiver, 6000 + n, scheme=name)
        )
        for n, (name, groups) in enumerate(SCHEMES.items(), 1)
    ]
    prp = lab.group("prp", "01:0c:cd:04:00:01", sender, [receiver], scheme=LIVE, ethType="sv")
    _sender_with_two_ports(lab, sender, receiver)
    lab.declare(*streams, prp)
    wait_until(lambda: lab.onos.json("backstop-stream prp")["deliveries"][1:], "the sender's second port to be known")
    for role, host in (("receiver", receiver), ("sender", sender)):
        lab.settle("PROTECTED")
        first = min(host.switch, lab.net.second_ports[host].switch, key=lambda switch: switch.dpid)
        sent = [*streams, prp] if host == receiver else [prp]
        with lab.send(*sent, rate=200) as probe:
            report = lab.outage(probe, first)
        states = {stream["name"]: stream["state"] for stream in lab.settle()["streams"]}
        for stream in sent:
            part, when = report.of(stream), f"the {role}'s first switch fails"
            if stream.keys["scheme"] == LIVE:
                _check_lossless(part, when)
            else:
                part.check_clean(when, allow_loss=True)
            check(states[stream.name] == "EXPOSED", f"{when}, and {stream} is {states[stream.name]}")
            lab.figure(f"{when}: {part}")
        lab.net.repair()
