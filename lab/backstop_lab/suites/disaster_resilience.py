"""Real streams survive a regional failure, with ONOS running and stopped, under both strategies."""

import statistics
import time
from contextlib import ExitStack

from .. import CheckFailed, Lab, Needs, check, wait_until
from ._disasters import COMPONENT, SCHEME, WATCHED, Disaster, hardest_disaster, random_demands

NEEDS = Needs(apps=["disaster-resilience"])

FLOOD_RATE = 3000


def run(lab: Lab) -> None:
    streams = random_demands(lab)
    lab.configure(holdDownMs=300)
    lab.configure(COMPONENT, strategy="rim-walk")
    lab.declare(*streams)
    lab.settle("PROTECTED", timeout=180)
    lab.burst(*streams, count=10, rate=50).check_clean("no failure")
    rules_survive_polling(lab)

    disaster = hardest_disaster(lab, streams, "switches")
    without_controller(lab, disaster)
    against_intents(lab, disaster)

    lab.say("changing to the paper's strategy")
    with lab.send(*streams[:WATCHED], rate=50) as probe:
        probe.wait_flowing()
        lab.configure(COMPONENT, strategy="paper")
        wait_until(
            lambda: any("CONTROLLER" in group for group in lab.net.groups(streams[0].source.switch)),
            "the paper's groups",
        )
        lab.settle("PROTECTED", timeout=180)
    probe.report().check_clean("changing the strategy")
    rules_survive_polling(lab)
    disaster = hardest_disaster(lab, streams, "controller")
    without_controller(lab, disaster)
    splicing(lab, disaster)

    lab.withdraw()
    lab.settle()
    check(not lab.onos.errors(), f"Backstop logged errors: {lab.onos.errors()[:3]}")


def rules_survive_polling(lab: Lab) -> None:
    """A rule that ONOS reads back differently from how it wrote it never becomes ADDED."""

    def all_added() -> bool:
        flows = lab.onos.rest.get(f"flows/application/org.backstop.{SCHEME}")["flows"]
        return bool(flows) and all(flow["state"] == "ADDED" and flow["life"] > 0 for flow in flows)

    wait_until(all_added, "ONOS to read every rule back from its switch", timeout=90, every=2)


def mend(lab: Lab) -> None:
    lab.say("repairing")
    lab.net.repair()
    lab.settle("PROTECTED", timeout=180)


def without_controller(lab: Lab, disaster: Disaster) -> None:
    """With ONOS frozen, exactly the streams arrive of which the verifier says so. When it is back, all do."""
    alone = [stream for stream, outcome in disaster.outcomes.items() if outcome == "switches"]
    stuck = disaster.streams("controller")
    doomed = [stream for stream in disaster.outcomes if stream.receivers[0].switch in disaster.switches]
    hosts = len(lab.onos.rest.get("hosts")["hosts"])
    lab.say(f"the disaster strikes with ONOS stopped; {len(alone)} streams should recover")
    with ExitStack() as flood:
        with lab.onos.stopped():
            with lab.send(*alone, rate=50) as probe:
                lab.outage(probe, *disaster.elements).check_clean("ONOS stopped", allow_loss=True)
            report = lab.burst(*alone, *stuck, *doomed, count=5, rate=50)
            report.of(*alone).check_clean("after the disaster, with ONOS stopped")
            report.check_clean("packets that cannot arrive", allow_loss=True)
            check(not any(r.received for r in report.of(*stuck).receptions), f"the verifier expected loss: {report}")
            wait_until(lab.net.is_quiet, "the packets without a receiver to end")
            if stuck:
                # Under the paper's strategy these pile up as punts, and go on until ONOS has spliced.
                probe = flood.enter_context(lab.send(*stuck, rate=FLOOD_RATE / len(stuck)))
                time.sleep(1)
        if stuck:
            began = time.monotonic()
            lab.status()
            lab.figure(
                f"waking to {FLOOD_RATE} stuck packets/s, the shell answered in {time.monotonic() - began:.2f} s"
            )
            probe.wait_flowing(timeout=60)
    lab.say("ONOS is back")
    lab.settle(timeout=180)
    lab.burst(*alone, *stuck, count=5, rate=50).check_clean("after ONOS came back")
    mend(lab)
    check(len(lab.onos.rest.get("hosts")["hosts"]) == hosts, "ONOS learnt hosts from punted packets")
    lab.figure(f"{disaster.name}, ONOS stopped: {len(alone)} streams recovered and {len(stuck)} did not, as verified")


def against_intents(lab: Lab, disaster: Disaster) -> None:
    """The same disaster hits our streams and intents between the same hosts, at the same moment."""
    candidates = disaster.streams("switches")
    rivals = {s: lab.demand(f"intent-{s.name}", s.source, s.receivers[0], 7001) for s in candidates}
    ours: list[float] = []
    theirs: list[float] = []
    for _ in range(7 if lab.full else 2):
        lab.say("the disaster strikes our streams and intents, with ONOS running")
        lab.intents.add(*rivals.values())
        hit = [s for s in candidates if set(lab.intents.route(rivals[s])) & set(disaster.cables)][:3]
        others = [rivals[stream] for stream in hit]
        with lab.send(*(hit or candidates), *others, rate=500) as probe:
            probe.wait_flowing(*(hit or candidates), packets=5)
            before = probe.mark()
            lab.net.fail(*disaster.elements)
            probe.wait_flowing(*(hit or candidates), packets=20, timeout=60)
            try:
                probe.wait_flowing(packets=20, timeout=15)
            except CheckFailed:
                # That is ONOS's failure and not ours. Its outage counts as the time that was waited.
                lab.figure("an intent had not recovered from the disaster after 15 s")
            report = probe.report(since=before)
        report.of(*candidates).check_clean("ONOS running", allow_loss=True)
        ours += [reception.gap_ms for reception in report.of(*hit).receptions]
        theirs += [reception.gap_ms for reception in report.of(*others).receptions]
        lab.say(f"outages so far, in ms: ours {[round(gap) for gap in ours]}, intents {[round(gap) for gap in theirs]}")
        lab.intents.clear()
        with lab.send(*candidates, rate=50) as probe:
            lab.settle(timeout=180)
            mend(lab)
        probe.report().check_clean("new plans and the repair")
    if theirs:
        median, rival = statistics.median(ours), statistics.median(theirs)
        lab.figure(f"median outage of {len(ours)}: {median:.1f} ms, intents {rival:.1f} ms, ratio {median / rival:.3f}")


def splicing(lab: Lab, disaster: Disaster) -> None:
    """The controller splices what meets a second failure, and undoes it on repair."""
    stuck = disaster.streams("controller")[:3]
    before = [lab.route(stream) for stream in stuck]
    lab.say("the disaster strikes with ONOS running")
    with lab.send(*stuck, rate=500) as probe:
        report = lab.outage(probe, *disaster.elements, timeout=60)
    report.check_clean("splicing", allow_loss=True)
    lab.figure(f"paper's strategy, second failure, ONOS running: outage {report.gap_ms:.1f} ms")
    lab.settle(timeout=180)
    mend(lab)
    check([lab.route(stream) for stream in stuck] == before, "the streams did not return to their primary paths")
    lab.burst(*stuck, count=5, rate=50).check_clean("after the repair")
